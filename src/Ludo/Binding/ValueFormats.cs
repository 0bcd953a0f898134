using System.ComponentModel;
using System.Globalization;
using System.Numerics;

namespace Ludo.CompilerServices;

/// <summary>
/// How values of one type are spelt in a URL or a form. What is written reads back the same, in every culture.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IValueFormat<T>
{
    /// <summary>
    /// Whether it is a date that may also be written in the <c>date.format</c> of the request's language.
    /// </summary>
    static virtual bool FollowsLanguage => false;

    /// <summary>Whether its values are instants, which are read and shown in the request's time zone.</summary>
    internal static virtual bool IsInstant => false;

    /// <summary>Whether it is a type of the application's, or of a library's, that is <c>IParsable</c>.</summary>
    internal static virtual bool ParsesItself => false;

    /// <summary>Whether the text of an instant leaves open which zone it is in.</summary>
    internal static virtual bool LacksOffset(ReadOnlySpan<char> text) => false;

    /// <summary>A wall-clock time without the parts that a form's field leaves out.</summary>
    internal static virtual DateTime Truncate(DateTime time) =>
        time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMillisecond));

    /// <summary>What should have been sent in place of a text that could not be read.</summary>
    static abstract Expectation Expected(ReadOnlySpan<char> text);

    /// <summary>Reads decoded text.</summary>
    static abstract bool TryRead(ReadOnlySpan<char> text, out T value);

    /// <summary>Spells a value, in <paramref name="scratch"/> if it fits there.</summary>
    static abstract ReadOnlySpan<char> Write(T value, Span<char> scratch);
}

/// <summary>The message for a value that is wrong: its key, and its arguments after the field's label.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Expectation(string Key, params object?[] Arguments);

internal static class ValueFormats
{
    public const int ScratchLength = 48;

    public static ReadOnlySpan<char> Write<T>(T value, Span<char> scratch, string? format = null)
        where T : ISpanFormattable =>
        value.TryFormat(scratch, out var length, format, CultureInfo.InvariantCulture)
            ? scratch[..length]
            : value.ToString(format, CultureInfo.InvariantCulture);
}

/// <summary>Text, as it is.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TextFormat : IValueFormat<string>
{
    static Expectation IValueFormat<string>.Expected(ReadOnlySpan<char> text) => new("validation.invalid");

    static bool IValueFormat<string>.TryRead(ReadOnlySpan<char> text, out string value)
    {
        value = text.ToString();
        return true;
    }

    static ReadOnlySpan<char> IValueFormat<string>.Write(string value, Span<char> scratch) => value;
}

/// <summary>The words that browsers and people use for yes and no.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct FlagFormat : IValueFormat<bool>
{
    static Expectation IValueFormat<bool>.Expected(ReadOnlySpan<char> text) => new("validation.boolean");

    static bool IValueFormat<bool>.TryRead(ReadOnlySpan<char> text, out bool value) => TryRead(text, out value);

    internal static bool IsTrue(string text) => TryRead(text, out var value) && value;

    private static bool TryRead(ReadOnlySpan<char> text, out bool value)
    {
        Span<char> lower = stackalloc char[5];
        ReadOnlySpan<char> word = lower[..Math.Max(0, text.ToLowerInvariant(lower))];
        value = word is "true" or "on" or "yes" or "1";
        return value || word is "false" or "off" or "no" or "0";
    }

    static ReadOnlySpan<char> IValueFormat<bool>.Write(bool value, Span<char> scratch) => value ? "true" : "false";
}

/// <summary>Digits with an optional sign.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct IntegerFormat<T> : IValueFormat<T>
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) =>
        text.Trim().TrimStart("+-") is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9')
            ? new("validation.integerRange", T.MinValue, T.MaxValue)
            : new("validation.integer");

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        T.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out value);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => ValueFormats.Write(value, scratch);
}

/// <summary>A number with a point and no separator of thousands, as an HTML number field sends it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct NumberFormat<T> : IValueFormat<T>
    where T : struct, INumber<T>
{
    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('0', '9')
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? new("validation.outOfRange")
            : new("validation.number");

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && T.IsFinite(value);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => ValueFormats.Write(value, scratch);
}

/// <summary>An enum's name in any case; several with commas for <see cref="FlagsAttribute"/>. Never a number.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct EnumFormat<T> : IValueFormat<T>
    where T : struct, Enum
{
    private static readonly bool IsFlags = FlagSets.IsFlags(typeof(T));

    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) =>
        new("validation.choice", string.Join(", ", Enum.GetNames<T>()));

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value)
    {
        value = default;
        var isName = text.TrimStart() is [var first, ..] && (char.IsLetter(first) || first == '_');
        return (IsFlags ? isName || text is "0" : isName && !text.Contains(','))
            && (Enum.TryParse(text, ignoreCase: false, out value) || Enum.TryParse(text, ignoreCase: true, out value));
    }

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) => value.ToString();
}

/// <summary>Any type that parses itself. It is written with <c>ToString</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct ParsableFormat<T> : IValueFormat<T>
    where T : IParsable<T>
{
    static bool IValueFormat<T>.ParsesItself => true;

    static Expectation IValueFormat<T>.Expected(ReadOnlySpan<char> text) => new("validation.type", typeof(T).Name);

    static bool IValueFormat<T>.TryRead(ReadOnlySpan<char> text, out T value) =>
        T.TryParse(text.ToString(), CultureInfo.InvariantCulture, out value!);

    static ReadOnlySpan<char> IValueFormat<T>.Write(T value, Span<char> scratch) =>
        value is IFormattable formattable ? formattable.ToString(null, CultureInfo.InvariantCulture) : value.ToString();
}
