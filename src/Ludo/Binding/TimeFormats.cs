using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>An ISO 8601 date. What a month or a week input sends is its first day.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct DateFormat : IValueFormat<DateOnly>
{
    private static readonly string[] Patterns = ["yyyy-MM-dd", "yyyy-MM"];

    static bool IValueFormat<DateOnly>.FollowsLanguage => true;

    static Expectation IValueFormat<DateOnly>.Expected(ReadOnlySpan<char> text) =>
        new("validation.date", DatePatterns.Sample<DateOnly>());

    static bool IValueFormat<DateOnly>.TryRead(ReadOnlySpan<char> text, out DateOnly value) =>
        DateOnly.TryParseExact(text, Patterns, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out value)
        || TryReadWeek(text, out value);

    static ReadOnlySpan<char> IValueFormat<DateOnly>.Write(DateOnly value, Span<char> scratch) =>
        ValueFormats.Write(value, scratch, Patterns[0]);

    private static bool TryReadWeek(ReadOnlySpan<char> text, out DateOnly monday)
    {
        monday = default;
        if (
            text is not [_, _, _, _, '-', 'W', _, _]
            || !int.TryParse(text[..4], NumberStyles.None, CultureInfo.InvariantCulture, out var year)
            || !int.TryParse(text[6..], NumberStyles.None, CultureInfo.InvariantCulture, out var week)
            || year == 0
            || week == 0
            || week > ISOWeek.GetWeeksInYear(year)
        )
        {
            return false;
        }

        monday = ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday);
        return true;
    }
}

/// <summary>An ISO 8601 time of day.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TimeFormat : IValueFormat<TimeOnly>
{
    private static readonly string[] Patterns = ["HH:mm:ss.FFFFFFF", "HH:mm"];

    static Expectation IValueFormat<TimeOnly>.Expected(ReadOnlySpan<char> text) => new("validation.time", "14:30");

    static bool IValueFormat<TimeOnly>.TryRead(ReadOnlySpan<char> text, out TimeOnly value) =>
        TimeOnly.TryParseExact(
            text,
            Patterns,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out value
        );

    static ReadOnlySpan<char> IValueFormat<TimeOnly>.Write(TimeOnly value, Span<char> scratch) =>
        ValueFormats.Write(value, scratch, Patterns[0]);
}

/// <summary>An ISO 8601 date and time. One with an offset becomes UTC, and the server's zone plays no part.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct DateTimeFormat : IValueFormat<DateTime>
{
    /// <summary>What a datetime-local input takes: no offset, and no more than milliseconds.</summary>
    internal const string InputPattern = "yyyy-MM-ddTHH:mm:ss.FFF";

    internal static readonly string[] Patterns =
    [
        "yyyy-MM-ddTHH:mm:ss.FFFFFFFK",
        "yyyy-MM-ddTHH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd",
    ];

    static bool IValueFormat<DateTime>.FollowsLanguage => true;

    static bool IValueFormat<DateTime>.IsInstant => true;

    static bool IValueFormat<DateTime>.LacksOffset(ReadOnlySpan<char> text) => LacksOffset(text);

    static Expectation IValueFormat<DateTime>.Expected(ReadOnlySpan<char> text) =>
        new("validation.dateTime", "2031-04-25T14:30:00Z");

    static bool IValueFormat<DateTime>.TryRead(ReadOnlySpan<char> text, out DateTime value) => TryRead(text, out value);

    static ReadOnlySpan<char> IValueFormat<DateTime>.Write(DateTime value, Span<char> scratch) =>
        ValueFormats.Write(value, scratch, Patterns[0]);

    // A text that is not ISO 8601 was read by the language's date.format, which has no offset.
    internal static bool LacksOffset(ReadOnlySpan<char> text) =>
        !TryRead(text, out var value) || value.Kind == DateTimeKind.Unspecified;

    private static bool TryRead(ReadOnlySpan<char> text, out DateTime value) =>
        DateTime.TryParseExact(
            text,
            Patterns,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces,
            out value
        );
}

/// <summary>An ISO 8601 instant. One without an offset is in the request's time zone.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct InstantFormat : IValueFormat<DateTimeOffset>
{
    static bool IValueFormat<DateTimeOffset>.FollowsLanguage => true;

    static bool IValueFormat<DateTimeOffset>.IsInstant => true;

    static bool IValueFormat<DateTimeOffset>.LacksOffset(ReadOnlySpan<char> text) => DateTimeFormat.LacksOffset(text);

    static Expectation IValueFormat<DateTimeOffset>.Expected(ReadOnlySpan<char> text) =>
        new("validation.dateTime", "2031-04-25T14:30:00Z");

    static bool IValueFormat<DateTimeOffset>.TryRead(ReadOnlySpan<char> text, out DateTimeOffset value) =>
        DateTimeOffset.TryParseExact(
            text,
            DateTimeFormat.Patterns,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces,
            out value
        );

    static ReadOnlySpan<char> IValueFormat<DateTimeOffset>.Write(DateTimeOffset value, Span<char> scratch) =>
        ValueFormats.Write(value, scratch, DateTimeFormat.Patterns[0]);
}
