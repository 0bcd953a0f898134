using Ludo.Configuration;

namespace Ludo.Jobs;

/// <summary>The conf keys of jobs.</summary>
internal static class JobSettings
{
    public static readonly Setting<int> Pool = Setting
        .Number("jobs.pool", 10, "the threads that run jobs, and how many of one queue run at once")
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

    public static readonly Setting<TimeSpan> CheckIn = Setting
        .Duration("jobs.checkIn", "7500ms", "how often a node renews its leases. They last three times as long")
        .Positive();

    public static readonly Setting<string> Timeout = Setting
        .Text("jobs.timeout", "1h", "how long one attempt of a queued job may take, or `never`")
        .Must(static text => ParseLimit(text) > TimeSpan.Zero, "Write a duration such as 5mn, or never.");

    public static readonly Setting<bool> Workers = Setting.Flag(
        "jobs.workers",
        true,
        "whether this node runs queued and scheduled jobs"
    );

    public static readonly Setting<IReadOnlyList<string>> Queues = Setting
        .List("jobs.queues", "the queues that this node takes jobs from")
        .WithDefaultText("all")
        .Must(static names => names.All(name => QueueNames.Error(name) is null), QueueNames.Rule);

    public static readonly Setting<TimeSpan> Poll = Setting
        .Duration("jobs.poll", "1s", "how often an idle node looks for work that it has not been told of")
        .Positive();

    public static readonly Setting<TimeSpan> KeepFinished = Setting.Duration(
        "jobs.keepFinished",
        "1d",
        "how long finished and cancelled jobs stay in the table"
    );

    public static readonly Setting<string?> DashboardPolicy = Setting.Text(
        "jobs.dashboard.policy",
        "the authorization policy that opens the dashboard outside dev"
    );

    public static readonly Setting<string> DashboardPath = Setting
        .Text("jobs.dashboard.path", "/@jobs", "where that policy opens it")
        .Must(
            static path => path is ['/', not '/', ..] && path.AsSpan().IndexOfAny("?# ") < 0,
            "Write a path such as /admin/jobs."
        );

    public static IEnumerable<Setting> All =>
        [
            Pool,
            Retries,
            RetryAfter,
            StopTimeout,
            Setting.Text("jobs.timeZone", "UTC", "the zone of cron expressions"),
            CheckIn,
            Timeout,
            Workers,
            Queues,
            Setting
                .Number("jobs.concurrency.NAME", 10, "how many jobs of that queue one node runs at once")
                .WithDefaultText("`jobs.pool`"),
            Poll,
            KeepFinished,
            DashboardPolicy,
            DashboardPath,
            Setting.Text("cron.NAME", "the schedule of a job that names this key, or `never`"),
        ];

    /// <summary>A duration, or <see cref="TimeSpan.MaxValue"/> for "never". Null if the text is neither.</summary>
    public static TimeSpan? ParseLimit(string text)
    {
        if (text.Equals("never", StringComparison.OrdinalIgnoreCase))
            return TimeSpan.MaxValue;
        return Duration.TryParse(text, out var duration) ? duration.TimeSpan : null;
    }
}
