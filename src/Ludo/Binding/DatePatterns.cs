using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Reads dates and times by a pattern from <c>date.format</c> or <c>[As]</c>.</summary>
internal static partial class DatePatterns
{
    public static readonly DateTimeOffset Example = new(2031, 4, 25, 14, 30, 0, TimeSpan.Zero);

    /// <summary>The pattern for .NET, in which a slash would stand for whatever separator the language has.</summary>
    public static string FromJava(string pattern) =>
        Slash().Replace(JavaPatterns.Date(pattern.Trim()), match => match.Value == "/" ? "'/'" : match.Value);

    /// <summary>Whether a pattern writes the offset from UTC.</summary>
    public static bool HasOffset(string pattern) => Quoted().Replace(pattern, "").AsSpan().ContainsAny('z', 'K');

    /// <summary>Whether a pattern says in fixed text that its times are UTC, as with a quoted Z.</summary>
    public static bool NamesUtc(string pattern) => UtcName().IsMatch(pattern);

    /// <summary>Whether a value that is written with the pattern can be read back with it.</summary>
    public static bool RoundTrips<T>(string pattern)
    {
        try
        {
            return TryRead<T>(
                Sample<T>().ToString(pattern, CultureInfo.InvariantCulture),
                pattern,
                CultureInfo.InvariantCulture,
                out _
            );
        }
        catch (FormatException)
        {
            return false;
        }
    }

    public static IFormattable Sample<T>()
    {
        if (typeof(T) == typeof(DateOnly))
            return DateOnly.FromDateTime(Example.DateTime);

        return typeof(T) == typeof(TimeOnly) ? TimeOnly.FromDateTime(Example.DateTime) : Example;
    }

    /// <summary>Reads a date as the request's language writes it, with or without a time after it.</summary>
    public static bool TryRead<T>(ReadOnlySpan<char> text, Messages language, out T value)
    {
        if (TryRead(text, language.DatePattern, language.Culture, out value))
            return true;

        var hasTime = typeof(T) != typeof(DateOnly);
        return hasTime && TryRead(text, language.DatePattern + " HH:mm", language.Culture, out value);
    }

    public static bool TryRead<T>(ReadOnlySpan<char> text, string pattern, CultureInfo culture, out T value)
    {
        // People leave out the zero of 05/04/2031.
        string[] patterns = [pattern, Padded().Replace(pattern, match => match.Value[..1])];
        const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces;
        const DateTimeStyles ToUtc = Styles | DateTimeStyles.AdjustToUniversal;
        const DateTimeStyles AsUtc = Styles | DateTimeStyles.AssumeUniversal;
        object? read = default(T) switch
        {
            DateOnly => DateOnly.TryParseExact(text, patterns, culture, Styles, out var date) ? date : null,
            TimeOnly => TimeOnly.TryParseExact(text, patterns, culture, Styles, out var time) ? time : null,
            DateTime => DateTime.TryParseExact(text, patterns, culture, ToUtc, out var moment) ? moment : null,
            _ => DateTimeOffset.TryParseExact(text, patterns, culture, AsUtc, out var instant) ? instant : null,
        };
        value = read is T found ? found : default!;
        return read is T;
    }

    [GeneratedRegex(@"'[^']*'|\\.|/")]
    private static partial Regex Slash();

    [GeneratedRegex(@"'[^']*'|""[^""]*""|\\.")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b(Z|UTC|GMT)\b")]
    private static partial Regex UtcName();

    [GeneratedRegex("(?<![a-zA-Z])(dd|MM|HH)(?![a-zA-Z])")]
    private static partial Regex Padded();
}
