namespace Ludo.Jobs;

/// <summary>The entries of the dashboard's menu.</summary>
internal enum Section
{
    Queues,
    Jobs,
    Schedules,
    Workers,
}
