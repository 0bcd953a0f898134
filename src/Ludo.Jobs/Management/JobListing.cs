using System.Data.Common;

namespace Ludo.Jobs;

/// <summary>The SQL that lists and counts jobs.</summary>
internal static class JobListing
{
    private const string Columns =
        "id, type, data, state, queue, priority, enqueued, due, started, deadline, failures, errors, worker";

    public static async Task<IReadOnlyList<QueuedJob>> Read(
        QueueSession session,
        JobFilter filter,
        JobClasses classes,
        int skip,
        int take
    )
    {
        var order = filter.State switch
        {
            JobState.Waiting => "queue, priority, due, id",
            JobState.Scheduled or JobState.Retrying => "deadline, id",
            JobState.Running => "started, id",
            null => "id DESC",
            _ => "deadline DESC, id DESC",
        };
        var condition = JobCondition.Of(filter, classes, States.All);
        return await session.Query(
            $"SELECT {Columns} FROM ludo_queue WHERE {condition.Sql} "
                + $"ORDER BY {order} {session.Dialect.LimitClause(take, skip)}",
            ReadJob,
            condition.Values
        );
    }

    public static async Task<long> Count(QueueSession session, JobFilter filter, JobClasses classes)
    {
        var condition = JobCondition.Of(filter, classes, States.All);
        var counts = await session.Query(
            $"SELECT count(*) FROM ludo_queue WHERE {condition.Sql}",
            row => row.Number(0),
            condition.Values
        );
        return counts.Single()!.Value;
    }

    private static QueuedJob ReadJob(DbDataReader row)
    {
        var state = States.ToPublic(row.GetString(3));
        return new QueuedJob
        {
            Id = row.Id(0),
            Type = row.GetString(1),
            Arguments = row.GetString(2),
            State = state,
            Queue = row.GetString(4),
            Priority = row.Count(5),
            EnqueuedAt = row.Moment(6)!.Value,
            DueAt = row.Moment(7)!.Value,
            StartedAt = row.Moment(8),
            EndedAt = state is JobState.Finished or JobState.Failed or JobState.Cancelled ? row.Moment(9) : null,
            Failures = row.Count(10),
            Errors = JobErrors.Read(row.Text(11)),
            WorkerId = row.Text(12),
        };
    }
}
