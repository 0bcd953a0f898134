using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text.Json.Nodes;
using Ludo.CompilerServices;
using Ludo.Extensibility;

namespace Ludo.Jobs;

/// <summary>What each job has done on this node since it started, for the status, traces and metrics.</summary>
internal sealed class JobStatus(IEnumerable<JobDefinition> definitions, TimeProvider time, IMeterFactory meters)
    : IStatusSource,
        IDisposable
{
    private readonly Operations operations = new(
        meters,
        "Ludo.Jobs",
        "ludo.job.duration",
        "The time that a job's run takes."
    );
    private readonly Dictionary<Type, JobStatistics> statistics = definitions.ToDictionary(
        job => job.Type,
        job => new JobStatistics(job.Name)
    );
    private readonly ConcurrentDictionary<Schedule, DateTimeOffset?> nextRuns = new();

    public string Name => "jobs";

    public IEnumerable<StatusGraph> Graphs => [new("jobs", "Jobs", ["runs", "failures"])];

    public Operations.Run Begin(JobDefinition job, ActivityContext? origin)
    {
        var stats = statistics[job.Type];
        lock (stats)
        {
            stats.Running++;
            stats.LastRun = time.GetUtcNow();
        }

        return operations.Begin(job.Name, ActivityKind.Internal, new("ludo.job.name", job.Name), origin);
    }

    public void End(JobDefinition job, Operations.Run run, Exception? failure)
    {
        var stats = statistics[job.Type];
        var elapsed = run.End(failure);
        lock (stats)
        {
            stats.Running--;
            stats.Runs++;
            stats.Total += elapsed;
            if (failure is null)
                return;

            stats.Failures++;
            stats.LastFailure = time.GetUtcNow();
        }
    }

    /// <summary>When a job last started on this node.</summary>
    public DateTimeOffset? LastRunOf(JobDefinition job)
    {
        var stats = statistics[job.Type];
        lock (stats)
            return stats.LastRun;
    }

    public DateTimeOffset? NextRunOf(Schedule schedule) => nextRuns.GetValueOrDefault(schedule);

    public void SetNextRun(Schedule schedule, DateTimeOffset? next) => nextRuns[schedule] = next;

    public ValueTask<JsonNode> Read(CancellationToken cancellationToken) =>
        new(
            new JsonArray([
                .. statistics
                    .OrderBy(job => job.Value.Name, StringComparer.Ordinal)
                    .Select(job => Row(job.Key, job.Value)),
            ])
        );

    public void Dispose() => operations.Dispose();

    private static string? Text(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);

    private JsonObject Row(Type job, JobStatistics stats)
    {
        lock (stats)
        {
            return new JsonObject
            {
                ["name"] = stats.Name,
                ["running"] = stats.Running,
                ["runs"] = stats.Runs,
                ["failures"] = stats.Failures,
                ["meanMs"] = Math.Round(stats.Total.TotalMilliseconds / Math.Max(stats.Runs, 1), 3),
                ["lastRun"] = Text(stats.LastRun),
                ["nextRun"] = Text(nextRuns.Where(entry => entry.Key.Job.Type == job).Min(entry => entry.Value)),
                ["lastFailure"] = Text(stats.LastFailure),
            };
        }
    }

    private sealed class JobStatistics(string name)
    {
        public string Name => name;

        public int Running { get; set; }

        public long Runs { get; set; }

        public long Failures { get; set; }

        public TimeSpan Total { get; set; }

        public DateTimeOffset? LastRun { get; set; }

        public DateTimeOffset? LastFailure { get; set; }
    }
}
