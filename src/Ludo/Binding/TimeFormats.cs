using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>An ISO 8601 date.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct DateFormat : IValueFormat<DateOnly>
{
    static string IValueFormat<DateOnly>.Expected => "a date such as 2031-04-05";

    static bool IValueFormat<DateOnly>.TryRead(ReadOnlySpan<char> text, out DateOnly value) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out value);

    static ReadOnlySpan<char> IValueFormat<DateOnly>.Write(DateOnly value, Span<char> scratch) => ValueFormats.Write(value, scratch, "yyyy-MM-dd");
}

/// <summary>An ISO 8601 time of day.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TimeFormat : IValueFormat<TimeOnly>
{
    private static readonly string[] Patterns = ["HH:mm:ss.FFFFFFF", "HH:mm"];

    static string IValueFormat<TimeOnly>.Expected => "a time such as 14:30";

    static bool IValueFormat<TimeOnly>.TryRead(ReadOnlySpan<char> text, out TimeOnly value) =>
        TimeOnly.TryParseExact(text, Patterns, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out value);

    static ReadOnlySpan<char> IValueFormat<TimeOnly>.Write(TimeOnly value, Span<char> scratch) => ValueFormats.Write(value, scratch, Patterns[0]);
}

/// <summary>An ISO 8601 date and time. One with an offset becomes UTC, and the server's zone plays no part.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct DateTimeFormat : IValueFormat<DateTime>
{
    internal static readonly string[] Patterns = ["yyyy-MM-ddTHH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK", "yyyy-MM-dd"];

    static string IValueFormat<DateTime>.Expected => "a date and time such as 2031-04-05T14:30:00Z";

    static bool IValueFormat<DateTime>.TryRead(ReadOnlySpan<char> text, out DateTime value) =>
        DateTime.TryParseExact(text, Patterns, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces, out value);

    static ReadOnlySpan<char> IValueFormat<DateTime>.Write(DateTime value, Span<char> scratch) => ValueFormats.Write(value, scratch, Patterns[0]);
}

/// <summary>An ISO 8601 instant. One without an offset is UTC.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct InstantFormat : IValueFormat<DateTimeOffset>
{
    static string IValueFormat<DateTimeOffset>.Expected => "a date and time such as 2031-04-05T14:30:00Z";

    static bool IValueFormat<DateTimeOffset>.TryRead(ReadOnlySpan<char> text, out DateTimeOffset value) => DateTimeOffset.TryParseExact(
        text, DateTimeFormat.Patterns, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces, out value);

    static ReadOnlySpan<char> IValueFormat<DateTimeOffset>.Write(DateTimeOffset value, Span<char> scratch) =>
        ValueFormats.Write(value, scratch, DateTimeFormat.Patterns[0]);
}
