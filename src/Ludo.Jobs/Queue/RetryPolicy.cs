using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>How often, and how soon, a queued job that fails is retried.</summary>
internal sealed class RetryPolicy(IConfiguration config)
{
    private static readonly TimeSpan MaxDelay = TimeSpan.FromHours(1);

    private readonly TimeSpan firstDelay = JobSettings.RetryAfter.Read(config);

    public int Retries { get; } = JobSettings.Retries.Read(config);

    /// <summary>Exponential back-off, with jitter so that jobs that failed together do not return together.</summary>
    public TimeSpan DelayAfter(int failures)
    {
        var seconds = firstDelay.TotalSeconds * Math.Pow(2, Math.Min(failures - 1, 30));
        var limit = Math.Max(MaxDelay.TotalSeconds, firstDelay.TotalSeconds);
        var jitter = 1 + (Random.Shared.NextDouble() / 4);
        return TimeSpan.FromSeconds(Math.Min(seconds, limit)) * jitter;
    }
}
