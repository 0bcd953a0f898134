using Quartz;

namespace Ludo.Libs;

/// <summary>Durations and cron expressions, read as jobs read them.</summary>
public static class Time
{
    /// <summary>Reads a duration such as <c>500ms</c>, <c>10mn</c> or <c>1h30mn</c>.</summary>
    /// <exception cref="FormatException">The text is not one.</exception>
    public static TimeSpan ParseDuration(string text) => Duration.Parse(text);

    /// <summary>The first time after a moment that a cron expression names; null when there is none left.</summary>
    /// <param name="cron">
    /// Second, minute, hour, day, month, weekday and an optional year, as <c>0 30 4 ? * MON-FRI</c>.
    /// </param>
    /// <param name="after">The moment, such as <c>time.GetUtcNow()</c>.</param>
    /// <param name="zone">Whose clocks are meant; by default UTC.</param>
    /// <exception cref="FormatException">The text is not a cron expression.</exception>
    public static DateTimeOffset? NextCron(string cron, DateTimeOffset after, TimeZoneInfo? zone = null)
    {
        try
        {
            return new CronExpression(cron, zone ?? TimeZoneInfo.Utc).GetNextValidTimeAfter(after);
        }
        catch (FormatException error)
        {
            throw new FormatException(
                $"'{cron}' is not a cron expression: {error.Message.TrimEnd('.')}. Write one such as 0 0 12 * * ?.",
                error
            );
        }
    }

    /// <summary>
    /// The time between the next two times after a moment that a cron expression names; null when there are not two
    /// left.
    /// </summary>
    /// <inheritdoc cref="NextCron"/>
    public static TimeSpan? CronInterval(string cron, DateTimeOffset after, TimeZoneInfo? zone = null) =>
        NextCron(cron, after, zone) is { } first ? NextCron(cron, first, zone) - first : null;
}
