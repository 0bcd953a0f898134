namespace Ludo;

/// <summary>
/// Play's formatting extensions for dates. A pattern may be .NET's or Java's; without one, it is the language's
/// <c>date.format</c>.
/// </summary>
/// <remarks>
/// The machine's time zone plays no part. A <see cref="DateTime"/> of unspecified kind is shown as it is, and is taken
/// for UTC where a zone is named.
/// </remarks>
public static class DateFormatting
{
    /// <summary>Formats in the page's language and time zone, unless others are named.</summary>
    public static Formatted<DateTimeOffset> Format(
        this DateTimeOffset time,
        string? pattern = null,
        string? language = null,
        string? zone = null
    ) =>
        new(
            zone is null ? time : TimeZoneInfo.ConvertTimeBySystemTimeZoneId(time, zone),
            pattern is null ? null : JavaPatterns.Date(pattern),
            language
        )
        {
            Convert = zone is null ? CurrentTimeZone.Convert : null,
        };

    /// <inheritdoc cref="Format(DateTimeOffset, string, string, string)"/>
    public static Formatted<DateTimeOffset> Format(
        this DateTime time,
        string? pattern = null,
        string? language = null,
        string? zone = null
    ) => UnlessWallClock(time, Instant(time).Format(pattern, language, zone));

    /// <summary>Formats in the page's language unless another is named.</summary>
    public static Formatted<DateOnly> Format(this DateOnly date, string? pattern = null, string? language = null) =>
        new(date, pattern is null ? null : JavaPatterns.Date(pattern), language);

    /// <summary>Formats in the page's language unless another is named.</summary>
    public static Formatted<TimeOnly> Format(this TimeOnly time, string pattern = "HH:mm", string? language = null) =>
        new(time, JavaPatterns.Date(pattern), language);

    /// <summary>Formats milliseconds since 1970 as a date.</summary>
    public static Formatted<DateTimeOffset> AsDate(
        this long milliseconds,
        string? pattern = null,
        string? language = null,
        string? zone = null
    ) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).Format(pattern, language, zone);

    /// <summary>
    /// How long ago it was by the application's clock, such as <c>3 hours ago</c>. A time in the future gives nothing.
    /// </summary>
    /// <param name="time">The time.</param>
    /// <param name="stopAtMonth">Whether to give the date itself from 30 days on.</param>
    public static Formatted<DateTimeOffset> Since(this DateTimeOffset time, bool stopAtMonth = false) =>
        new(time, stopAtMonth ? "since.format" : null, describe: Ago) { Convert = CurrentTimeZone.Convert };

    /// <inheritdoc cref="Since(DateTimeOffset, bool)"/>
    public static Formatted<DateTimeOffset> Since(this DateTime time, bool stopAtMonth = false) =>
        UnlessWallClock(time, Instant(time).Since(stopAtMonth));

    private static Formatted<DateTimeOffset> UnlessWallClock(DateTime time, Formatted<DateTimeOffset> converted) =>
        time.Kind == DateTimeKind.Unspecified ? converted with { Convert = null } : converted;

    private static DateTimeOffset Instant(DateTime time) =>
        time.Kind == DateTimeKind.Local ? new(time) : new(time, TimeSpan.Zero);

    private static string Ago(DateTimeOffset time, string? oldPatternKey, IFormatProvider provider)
    {
        var elapsed =
            (provider.GetFormat(typeof(TimeProvider)) as TimeProvider ?? TimeProvider.System).GetUtcNow() - time;
        if (elapsed < TimeSpan.Zero)
            return "";
        var messages = Messages.Of(provider);
        if (elapsed.Days >= 30 && oldPatternKey is not null)
            return time.ToString(JavaPatterns.Date(messages[oldPatternKey]), provider);
        var (count, unit) = elapsed switch
        {
            { Days: >= 365 } => (elapsed.Days / 365, "year"),
            { Days: >= 30 } => (elapsed.Days / 30, "month"),
            { Days: > 0 } => (elapsed.Days, "day"),
            { Hours: > 0 } => (elapsed.Hours, "hour"),
            { Minutes: > 0 } => (elapsed.Minutes, "minute"),
            _ => (elapsed.Seconds, "second"),
        };
        return messages[$"since.{unit}s", count, count.Pluralize()];
    }
}
