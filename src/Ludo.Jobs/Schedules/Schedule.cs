using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Quartz;

namespace Ludo.Jobs;

/// <summary>When one job runs: by an interval or by a cron expression.</summary>
/// <param name="Job">The job.</param>
/// <param name="Key">Names the job with this schedule, so that a changed schedule starts afresh in a cluster.</param>
/// <param name="Interval">The time from the end of one run to the next; zero for a cron expression.</param>
/// <param name="Cron">The expression, if it has one.</param>
internal sealed record Schedule(JobDefinition Job, string Key, TimeSpan Interval, CronExpression? Cron)
{
    /// <summary>A job's schedules that are not turned off.</summary>
    /// <exception cref="LudoException">A value in the conf or a time zone is wrong.</exception>
    public static IEnumerable<Schedule> Of(JobDefinition job, IConfiguration config)
    {
        foreach (var attribute in job.Attributes)
        {
            var written = attribute switch
            {
                EveryAttribute every => every.Interval,
                OnAttribute on => on.Cron,
                _ => null,
            };
            if (written is null)
                continue;

            var key = ConfKeyIn(written);
            var text = key is null ? written : config[key]?.Trim();
            LudoException Invalid(string reason) => key is null ? ErrorAt(job, reason) : config.Invalid(key, reason);
            if (string.IsNullOrEmpty(text))
                throw ErrorAt(
                    job,
                    $"{job.Name} takes its schedule from {key}, which is not set. Set it, or write {key}=never."
                );
            if (text.Equals("never", StringComparison.OrdinalIgnoreCase))
                continue;

            yield return attribute is OnAttribute cron
                ? new Schedule(
                    job,
                    $"{job.Name} {text} {cron.TimeZone}",
                    default,
                    ReadCron(text, ZoneOf(job, cron, config), Invalid)
                )
                : new Schedule(job, $"{job.Name} {text}", ReadInterval(text, Invalid), null);
        }
    }

    /// <summary>Its interval or its cron expression, for people.</summary>
    public string Text => Key[Job.Name.Length..].Trim();

    /// <summary>The first run after a moment; null when there is none left.</summary>
    public DateTimeOffset? NextAfter(DateTimeOffset moment) =>
        Cron is null ? moment + Interval : Cron.GetNextValidTimeAfter(moment);

    private static LudoException ErrorAt(JobDefinition job, string reason) =>
        new(JobsDiagnostics.BadSchedule, reason, job.File, job.Line);

    private static string? ConfKeyIn(string written)
    {
        if (written is ['$', '{', .. var key, '}'])
            return key;
        return written.StartsWith("cron.", StringComparison.Ordinal) ? written : null;
    }

    private static TimeSpan ReadInterval(string text, Func<string, LudoException> invalid)
    {
        if (Duration.TryParse(text, out var interval) && interval.TimeSpan > TimeSpan.Zero)
            return interval.TimeSpan;
        throw invalid($"'{text}' is not an interval. Write one such as 30s, 10mn or 1h, or never.");
    }

    private static CronExpression ReadCron(string text, TimeZoneInfo zone, Func<string, LudoException> invalid)
    {
        try
        {
            return new CronExpression(text, zone);
        }
        catch (FormatException error)
        {
            throw invalid(
                $"'{text}' is not a cron expression: {error.Message.TrimEnd('.')}. "
                    + "Write one such as 0 0 12 * * ?, or never."
            );
        }
    }

    private static TimeZoneInfo ZoneOf(JobDefinition job, OnAttribute on, IConfiguration config)
    {
        if ((on.TimeZone ?? config["jobs.timeZone"]) is not { Length: > 0 } name)
            return TimeZoneInfo.Utc;
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
            return zone;
        var reason =
            $"This machine knows no time zone '{name}'. "
            + "Write one such as Europe/Berlin, and check that tzdata is installed.";
        throw on.TimeZone is null ? config.Invalid("jobs.timeZone", reason) : ErrorAt(job, reason);
    }
}
