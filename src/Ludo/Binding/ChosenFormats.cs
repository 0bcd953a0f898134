using System.ComponentModel;
using System.Globalization;

namespace Ludo.CompilerServices;

/// <summary>The pattern of an <c>[As]</c>, as a type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPattern
{
    /// <summary>As it was written.</summary>
    static abstract string Text { get; }
}

/// <summary>A date or time in the pattern of an <c>[As]</c>, and in no other.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PatternFormat<T, TPattern> : IValueFormat<T>
    where T : IFormattable
    where TPattern : IPattern
{
    private static readonly string Pattern = DatePatterns.FromJava(TPattern.Text);
    private static readonly bool IsAlwaysUtc = DatePatterns.NamesUtc(Pattern);
    private static readonly bool HasOffset = DatePatterns.HasOffset(Pattern);

    static bool IValueFormat<T>.IsInstant => typeof(T) == typeof(DateTime) || typeof(T) == typeof(DateTimeOffset);

    static bool IValueFormat<T>.LacksOffset(ReadOnlySpan<char> text) =>
        !IsAlwaysUtc
        && DatePatterns.TryRead<DateTime>(text, Pattern, CultureInfo.InvariantCulture, out var time)
        && time.Kind == DateTimeKind.Unspecified;

    static DateTime IValueFormat<T>.Truncate(DateTime time)
    {
        var text = time.ToString(Pattern, CultureInfo.InvariantCulture);
        return DatePatterns.TryRead<DateTime>(text, Pattern, CultureInfo.InvariantCulture, out var read) ? read : time;
    }

    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) =>
        new(
            typeof(T) == typeof(TimeOnly) ? "validation.time" : "validation.date",
            DatePatterns.Sample<T>().ToString(Pattern, CultureInfo.InvariantCulture)
        );

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        DatePatterns.TryRead(text, Pattern, CultureInfo.InvariantCulture, out value);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) =>
        AsWritten(value).ToString(Pattern, CultureInfo.InvariantCulture);

    // A pattern with no offset is written in the zone that it will be read in.
    private static IFormattable AsWritten(T value)
    {
        if (!HasOffset && !IsAlwaysUtc && CurrentTimeZone.TryConvert(value, out var shown))
            return shown;

        return value switch
        {
            DateTimeOffset instant => instant.ToUniversalTime(),
            DateTime { Kind: DateTimeKind.Local } local => local.ToUniversalTime(),
            // For a value of unspecified kind, "z" would write the machine's offset.
            DateTime time when Pattern.Contains('z') => DateTime.SpecifyKind(time, DateTimeKind.Utc),
            _ => value,
        };
    }
}

/// <summary>A date and time that is <c>[WallClock]</c>: spelt as in another format, and never converted.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct WallClockFormat<TFormat> : IValueFormat<DateTime>
    where TFormat : IValueFormat<DateTime>
{
    static bool IValueFormat<DateTime>.FollowsLanguage => TFormat.FollowsLanguage;

    static Expectation IValueFormat<DateTime>.Expected(ReadOnlySpan<char> text) =>
        TFormat.FollowsLanguage ? new("validation.dateTime", "2031-04-25T14:30") : TFormat.Expected(text);

    static bool IValueFormat<DateTime>.TryRead(ReadOnlySpan<char> text, out DateTime value) =>
        TFormat.TryRead(text, out value);

    static ReadOnlySpan<char> IValueFormat<DateTime>.Write(DateTime value, Span<char> scratch) =>
        TFormat.Write(DateTime.SpecifyKind(value, DateTimeKind.Unspecified), scratch);
}

/// <summary>Whatever an application's own binder reads.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct BinderFormat<T, TBinder> : IValueFormat<T>
    where TBinder : IBinder<T>
{
    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) => new("validation.invalid");

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        TBinder.TryRead(text.ToString(), out value!);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => TBinder.Write(value);
}

/// <summary>An absolute or a relative address.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct UriFormat : IValueFormat<Uri>
{
    static Expectation IValueFormat<Uri>.Expected(ReadOnlySpan<char> text) => new("validation.url");

    static bool IValueFormat<Uri>.TryRead(ReadOnlySpan<char> text, out Uri value) =>
        Uri.TryCreate(text.ToString(), UriKind.RelativeOrAbsolute, out value!);

    static ReadOnlySpan<char> IValueFormat<Uri>.Write(Uri value, Span<char> scratch) => value.OriginalString;
}
