using Quartz;

namespace Ludo.Jobs;

/// <summary>The one Quartz job. Its name and <see cref="DataKey"/> are stored, so neither may change.</summary>
internal sealed class Dispatcher(StoredJobRunner runner) : IJob
{
    public const string DataKey = "job";

    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        new(runner.Run(StoredJob.Parse(context.MergedJobDataMap.GetString(DataKey)!)));
}
