using Ludo.Configuration;

namespace Ludo.Jobs;

/// <summary>The conf keys of jobs.</summary>
internal static class JobSettings
{
    public static readonly Setting<int> Pool = Setting
        .Number("jobs.pool", 10, "the threads that run jobs")
        .Positive()
        .WithAliases("play.jobs.pool");

    public static readonly Setting<int> Retries = Setting
        .Number("jobs.retries", 15, "how often a queued job is tried again")
        .Must(static value => value >= 0, "It cannot be negative.");

    public static readonly Setting<TimeSpan> RetryAfter = Setting.Duration(
        "jobs.retryAfter",
        "5s",
        "the wait before the first retry. It doubles each time, up to an hour"
    );

    public static readonly Setting<TimeSpan> StopTimeout = Setting.Duration(
        "jobs.stopTimeout",
        "20s",
        "how long a stop waits for running jobs"
    );

    public static readonly Setting<TimeSpan> CheckIn = Setting.Duration(
        "jobs.checkIn",
        "7500ms",
        "how often a node tells the others that it is alive"
    );

    public static IEnumerable<Setting> All =>
        [
            Pool,
            Retries,
            RetryAfter,
            StopTimeout,
            Setting.Text("jobs.timeZone", "UTC", "the zone of cron expressions"),
            CheckIn,
            Setting.Text("cron.NAME", "the schedule of a job that names this key, or `never`"),
        ];
}
