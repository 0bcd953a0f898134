using System.Diagnostics;
using Ludo.Extensibility;

namespace Ludo.Dev;

/// <summary>Collects the queries of a request that is being served, up to a limit.</summary>
internal sealed class RunningRequest(long id)
{
    private const int MaxDistinctQueries = 200;
    private const int MaxSqlLength = 8000;

    private readonly Lock gate = new();
    private readonly List<RecordedQuery> queries = [];
    private readonly DateTime startedAt = DateTime.Now;
    private readonly long started = Stopwatch.GetTimestamp();
    private int queryCount;

    /// <summary>Background work that the request started keeps its execution context, and may outlive it.</summary>
    public bool HasEnded { get; set; }

    public void Add(ExecutedQuery query)
    {
        var sql = query.Sql.Length > MaxSqlLength ? query.Sql[..MaxSqlLength] + "…" : query.Sql;
        var source = query.Source ?? "";
        lock (gate)
        {
            queryCount++;
            var index = queries.FindIndex(known => known.Sql == sql && known.Source == source);
            if (index >= 0)
                queries[index] = WithAnotherRun(queries[index], query);
            else if (queries.Count < MaxDistinctQueries)
                queries.Add(new RecordedQuery(sql, source, 1, query.Duration, query.HasFailed));
        }
    }

    /// <summary>What is known of it so far.</summary>
    public RecordedRequest Snapshot(HttpContext http, int status)
    {
        var route = (http.GetEndpoint() as LudoEndpoint)?.Route.Info;
        lock (gate)
        {
            return new RecordedRequest
            {
                Id = id,
                StartedAt = startedAt,
                Duration = Stopwatch.GetElapsedTime(started),
                Method = http.Request.Method,
                Path = MaskedRequest.Path(http),
                Route = route is null ? "" : $"{route.Path}  {route.Action}",
                Status = status,
                HasEnded = HasEnded,
                Parameters = MaskedRequest.Parameters(http),
                Queries = [.. queries],
                QueryCount = queryCount,
            };
        }
    }

    private static RecordedQuery WithAnotherRun(RecordedQuery known, ExecutedQuery run) =>
        known with
        {
            Count = known.Count + 1,
            Duration = known.Duration + run.Duration,
            HasFailed = known.HasFailed || run.HasFailed,
        };
}
