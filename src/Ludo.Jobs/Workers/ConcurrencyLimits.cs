using static Ludo.Jobs.QueueSession;

namespace Ludo.Jobs;

/// <summary>The SQL that limits how many jobs with one key run at once. It runs in a transaction.</summary>
/// <remarks>
/// A job that finds its key's places taken is blocked, and each job that ends makes the next one ready again. One lock
/// orders both, so that no job is blocked just after the last one with its key has ended.
/// </remarks>
internal static class ConcurrencyLimits
{
    private const int BatchSize = 1000;

    public static void Lock(QueueSession session) =>
        session.Defer($"INSERT INTO ludo_queue_locks VALUES ('limits') {session.Dialect.KeepExistingClause("name")}");

    /// <summary>Those of some jobs that may start now.</summary>
    public static async Task<List<ClaimedJob>> Admit(QueueSession session, List<ClaimedJob> jobs)
    {
        var keys = jobs.Select(job => job.LimitKey).OfType<string>().Distinct().ToList();
        if (keys.Count == 0)
            return jobs;

        Lock(session);
        var counts = await session.Query(
            "SELECT limit_key, count(*) FROM ludo_queue WHERE limit_key IN "
                + $"({string.Join(", ", keys.Select(Quote))}) AND state = '{States.Running}' GROUP BY limit_key",
            row => KeyValuePair.Create(row.GetString(0), row.Count(1))
        );
        var running = new Dictionary<string, int>(counts);
        List<ClaimedJob> admitted = [];
        foreach (var job in jobs)
        {
            if (job.LimitKey is { } key)
            {
                if (running.GetValueOrDefault(key) >= job.Limit)
                    continue;
                running[key] = running.GetValueOrDefault(key) + 1;
            }

            admitted.Add(job);
        }

        return admitted;
    }

    /// <summary>
    /// Blocks jobs that were not admitted, and others with their keys, which would only be claimed in vain.
    /// </summary>
    public static async Task Block(QueueSession session, List<ClaimedJob> refused)
    {
        foreach (var alike in refused.GroupBy(job => (job.LimitKey, job.Limit)))
        {
            var others = await session.QueryIds(
                $"SELECT id FROM ludo_queue WHERE limit_key = {Quote(alike.Key.LimitKey!)} "
                    + $"AND state = '{States.Ready}' "
                    + $"AND limit_count <= {Number(alike.Key.Limit)} {session.TakeUnlocked(BatchSize)}"
            );
            var ids = others.Union(alike.Select(job => job.Id));
            session.Defer(
                $"UPDATE ludo_queue SET state = '{States.Blocked}', deadline = due WHERE id IN ({List(ids)})"
            );
        }
    }

    /// <summary>
    /// Makes the next job of each key ready, once for each time that it is listed, and returns their queues.
    /// </summary>
    /// <remarks>The caller holds the lock.</remarks>
    public static async Task<List<string>> Unblock(QueueSession session, IEnumerable<string> keys)
    {
        List<string> queues = [];
        foreach (var (key, count) in keys.CountBy(key => key))
        {
            var next = await session.Query(
                $"""
                SELECT id, queue FROM ludo_queue
                WHERE limit_key = {Quote(key)} AND state = '{States.Blocked}' AND {Claims.NotPaused("ludo_queue.queue")}
                ORDER BY priority, due, id {session.TakeUnlocked(count)}
                """,
                row => (Id: row.Id(0), Queue: row.GetString(1))
            );
            if (next.Count == 0)
                continue;
            session.Defer(
                $"UPDATE ludo_queue SET state = {Leases.WaitingState} WHERE id IN ({List(next.Select(job => job.Id))})"
            );
            queues.AddRange(next.Select(job => job.Queue));
        }

        return queues;
    }

    /// <summary>
    /// The keys that have a blocked job and a free place, as after a crash, a pause or a discarded job.
    /// </summary>
    /// <remarks>Each is listed once for each free place. It needs no transaction.</remarks>
    public static async Task<List<string>> FindStalled(QueueSession session)
    {
        var keys = await session.Query(
            $"""
            SELECT b.limit_key, b.places - (
                SELECT count(*) FROM ludo_queue r WHERE r.limit_key = b.limit_key AND r.state = '{States.Running}')
            FROM (SELECT limit_key, min(limit_count) AS places FROM ludo_queue
                WHERE state = '{States.Blocked}' GROUP BY limit_key) b
            """,
            row => (Key: row.GetString(0), Free: row.Count(1))
        );
        return
        [
            .. keys.Where(key => key.Free > 0).SelectMany(key => Enumerable.Repeat(key.Key, key.Free)).Take(BatchSize),
        ];
    }

    private static string Quote(string hash) => $"'{hash}'";
}
