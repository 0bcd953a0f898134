using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>What the conf asks of this node's worker.</summary>
internal sealed class WorkerSettings
{
    private const int HeartbeatsPerLease = 3;

    private readonly Dictionary<string, int> concurrency = [];
    private readonly int defaultConcurrency;

    /// <exception cref="LudoException">A value is wrong.</exception>
    public WorkerSettings(IConfiguration config)
    {
        IsEnabled = JobSettings.Workers.Read(config);
        Queues = JobSettings.Queues.Read(config);
        CheckIn = JobSettings.CheckIn.Read(config);
        Poll = JobSettings.Poll.Read(config);
        KeepFinished = JobSettings.KeepFinished.Read(config);
        defaultConcurrency = JobSettings.Pool.Read(config);
        foreach (var queue in config.GetSection("jobs:concurrency").GetChildren())
        {
            var key = $"jobs.concurrency.{queue.Key}";
            var count = config.GetNumber(key, defaultConcurrency);
            concurrency[queue.Key.ToLowerInvariant()] =
                count > 0 ? count : throw config.Invalid(key, "Write 1 or more.");
        }
    }

    /// <summary>Whether this node runs queued and scheduled jobs.</summary>
    public bool IsEnabled { get; }

    /// <summary>The queues that it takes jobs from. None means all.</summary>
    public IReadOnlyList<string> Queues { get; }

    public TimeSpan CheckIn { get; }

    /// <summary>How long a claim lasts without a heartbeat.</summary>
    public TimeSpan Lease => CheckIn * HeartbeatsPerLease;

    public TimeSpan Poll { get; }

    public TimeSpan KeepFinished { get; }

    public bool Serves(string queue) => Queues.Count == 0 || Queues.Contains(queue);

    public int ConcurrencyOf(string queue) => concurrency.GetValueOrDefault(queue, defaultConcurrency);
}
