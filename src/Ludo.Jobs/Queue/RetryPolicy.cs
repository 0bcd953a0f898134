using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>How often, and how soon, a queued job that fails is retried.</summary>
internal sealed class RetryPolicy(IConfiguration config)
{
    private static readonly TimeSpan MaxDelay = TimeSpan.FromHours(1);

    private readonly TimeSpan firstDelay = config.GetDuration("jobs.retryAfter", TimeSpan.FromSeconds(5));

    public int Retries { get; } = config.GetNumber("jobs.retries", 15) is >= 0 and var count
        ? count
        : throw config.Invalid("jobs.retries", "It cannot be negative.");

    /// <summary>Exponential back-off, with jitter so that jobs that failed together do not return together.</summary>
    public TimeSpan DelayAfter(int failures)
    {
        var seconds = firstDelay.TotalSeconds * Math.Pow(2, Math.Min(failures - 1, 30));
        var limit = Math.Max(MaxDelay.TotalSeconds, firstDelay.TotalSeconds);
        var jitter = 1 + (Random.Shared.NextDouble() / 4);
        return TimeSpan.FromSeconds(Math.Min(seconds, limit)) * jitter;
    }
}
