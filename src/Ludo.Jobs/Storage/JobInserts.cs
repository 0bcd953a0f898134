using static Ludo.Jobs.QueueSession;

namespace Ludo.Jobs;

/// <summary>Adds rows to <c>ludo_queue</c>.</summary>
internal static class JobInserts
{
    private const int MaxRows = 200;
    private const int MaxCharacters = 1_000_000;

    private const string Start = """
        INSERT INTO ludo_queue (id, format, state, queue, priority, due, deadline, enqueued, failures,
            unique_key, limit_key, limit_count, trace, type, data, errors) VALUES
        """;

    /// <summary>Returns each job's id, or that of the waiting job that has its unique key.</summary>
    public static async Task<IReadOnlyList<Guid>> Insert(QueueSession session, List<NewJob> jobs)
    {
        foreach (var batch in Batches(jobs.Where(job => job.UniqueKey is null)))
            await InsertBatch(session, batch, ending: "");

        // In the order of their keys, so that two transactions do not lock each other out.
        Dictionary<string, Guid> byKey = [];
        foreach (
            var job in jobs.Where(job => job.UniqueKey is not null)
                .DistinctBy(job => job.UniqueKey)
                .OrderBy(job => job.UniqueKey, StringComparer.Ordinal)
        )
            byKey[job.UniqueKey!] = await InsertUnique(session, job);
        return jobs.ConvertAll(job => job.UniqueKey is null ? job.Id : byKey[job.UniqueKey]);
    }

    /// <summary>Adds the jobs whose ids are not there yet.</summary>
    public static async Task InsertMissing(QueueSession session, IEnumerable<NewJob> jobs)
    {
        foreach (var batch in Batches(jobs.DistinctBy(job => job.Id)))
            await InsertBatch(session, batch, session.Dialect.KeepExistingClause("id"));
    }

    // The waiting job's row stays locked, so it cannot start before this transaction's data is committed.
    private static async Task<Guid> InsertUnique(QueueSession session, NewJob job)
    {
        await InsertBatch(session, [job], session.Dialect.KeepExistingClause("unique_key"));
        var ids = await session.QueryIds($"SELECT id FROM ludo_queue WHERE unique_key = '{job.UniqueKey}'");
        return ids.Single();
    }

    private static IEnumerable<List<NewJob>> Batches(IEnumerable<NewJob> jobs)
    {
        List<NewJob> batch = [];
        var characters = 0;
        foreach (var job in jobs)
        {
            batch.Add(job);
            characters += job.Data.Length;
            if (batch.Count < MaxRows && characters < MaxCharacters)
                continue;
            yield return batch;
            batch = [];
            characters = 0;
        }

        if (batch.Count > 0)
            yield return batch;
    }

    private static Task<int> InsertBatch(QueueSession session, List<NewJob> jobs, string ending)
    {
        // Most rows of a batch share their class and their trace.
        OrderedDictionary<string, string> parameters = [];
        string Parameter(string? text)
        {
            if (text is null)
                return "NULL";
            parameters.TryAdd(text, $"@p{parameters.Count}");
            return parameters[text];
        }

        var now = session.Clock.Now;
        var rows = jobs.Select(job =>
        {
            var due = job.At is { } at ? QueueClock.Literal(at) : $"{now} + {QueueClock.Literal(job.Delay)}";
            var deadline = job.State == States.Ready ? "0" : due;
            return $"('{job.Id:N}', {QueueSchema.Format}, '{job.State}', '{job.Queue}', "
                + $"{Number(job.Priority)}, {due}, {deadline}, "
                + $"{now}, {Number(job.Failures)}, {Quote(job.UniqueKey)}, {Quote(job.LimitKey)}, {Number(job.Limit)}, "
                + $"{Parameter(job.Trace)}, {Parameter(job.Type)}, {Parameter(job.Data)}, {Parameter(job.Errors)})";
        });
        var sql = $"{Start} {string.Join(",\n", rows)} {ending}";
        return session.Execute(sql, [.. parameters.Keys]);
    }

    private static string Quote(string? hash) => hash is null ? "NULL" : $"'{hash}'";
}
