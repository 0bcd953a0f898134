namespace Ludo.Jobs;

/// <summary>What a poll finds. It reads only the ends of indexes, so it is quick however many jobs there are.</summary>
/// <param name="UntilDue">How long until a delayed job is due, which may be past. Null if there is none.</param>
/// <param name="HasExpiredLease">Whether a running job has outlasted its lease.</param>
/// <param name="HasSuspect">Whether a job is waiting to run alone.</param>
/// <param name="HasBlocked">Whether a job is waiting for others with its key.</param>
/// <param name="HasOldJobs">Whether a job has been finished for longer than it is kept.</param>
internal sealed record QueueSurvey(
    TimeSpan? UntilDue,
    bool HasExpiredLease,
    bool HasSuspect,
    bool HasBlocked,
    bool HasOldJobs
)
{
    public static async Task<QueueSurvey> Read(QueueSession session, TimeSpan keepFinished)
    {
        static string Earliest(string state) => $"(SELECT min(deadline) FROM ludo_queue WHERE state = '{state}')";

        string[] states =
        [
            States.Scheduled,
            States.Retrying,
            States.Running,
            States.Suspect,
            States.Blocked,
            States.Finished,
            States.Cancelled,
        ];
        var rows = await session.Query(
            $"SELECT {session.Clock.LeaseNow}, {session.Clock.Now}, {string.Join(", ", states.Select(Earliest))}",
            row =>
                (
                    LeaseNow: row.Number(0)!.Value,
                    Now: row.Moment(1)!.Value,
                    Earliest: states.Index().ToDictionary(state => state.Item, state => row.Moment(state.Index + 2))
                )
        );
        var (leaseNow, now, earliest) = rows.Single();
        session.Clock.Observe(leaseNow);

        DateTimeOffset? First(params string[] among) => among.Min(state => earliest[state]);
        return new QueueSurvey(
            First(States.Scheduled, States.Retrying) - now,
            earliest[States.Running] < QueueClock.ToMoment(leaseNow),
            earliest[States.Suspect] is not null,
            earliest[States.Blocked] is not null,
            now - First(States.Finished, States.Cancelled) >= keepFinished
        );
    }

    /// <summary>The queues that have a ready job. It jumps from one name to the next in the index.</summary>
    public static async Task<List<string>> ReadReadyQueues(QueueSession session)
    {
        List<string> queues = [];
        while (true)
        {
            var after = queues.Count == 0 ? "" : " AND queue > @p0";
            var next = await session.Query(
                $"SELECT queue FROM ludo_queue WHERE state = '{States.Ready}'{after} "
                    + $"ORDER BY queue {session.Dialect.LimitClause(1, offset: 0)}",
                row => row.GetString(0),
                [.. queues.TakeLast(1)]
            );
            if (next.Count == 0)
                return queues;
            queues.Add(next[0]);
        }
    }

    /// <summary>A job that is waiting to run alone, in a queue that this node serves and that is not paused.</summary>
    public static async Task<Guid?> FindSuspect(QueueSession session, WorkerSettings settings)
    {
        var suspects = await session.Query(
            $"SELECT id, queue FROM ludo_queue WHERE state = '{States.Suspect}' "
                + $"AND {Claims.NotPaused("ludo_queue.queue")}",
            row => (Id: row.Id(0), Queue: row.GetString(1))
        );
        return suspects.Where(job => settings.Serves(job.Queue)).Select(job => (Guid?)job.Id).FirstOrDefault();
    }
}
