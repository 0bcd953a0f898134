using System.Globalization;

namespace Ludo;

/// <summary>
/// A number or a date with its pattern. It becomes text when a template writes it, in the language of that page.
/// </summary>
/// <remarks>
/// Turned into a string anywhere else, it uses the invariant culture, never the machine's. An instant is in the time
/// zone of the page, or else of the request.
/// </remarks>
public readonly struct Formatted<T> : ISpanFormattable, IUsesPageCulture
    where T : ISpanFormattable
{
    private readonly T value;
    private readonly string? pattern;
    private readonly CultureInfo? language;
    private readonly Func<T, string?, IFormatProvider, string>? describe;

    internal Formatted(
        T value,
        string? pattern,
        string? language = null,
        Func<T, string?, IFormatProvider, string>? describe = null
    )
    {
        this.value = value;
        this.pattern = pattern;
        this.language = language is null ? null : CultureInfo.GetCultureInfo(language.Replace('_', '-'));
        this.describe = describe;
    }

    /// <summary>Converts the value as it is written, since a page may have another time zone than its action.</summary>
    internal Func<T, T>? Convert { get; init; }

    private T Shown => Convert is null ? value : Convert(value);

    /// <summary>The text in the invariant culture, unless a language was given.</summary>
    public static implicit operator string(Formatted<T> formatted) => formatted.ToString();

    /// <summary>The text in the invariant culture, unless a language was given.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>
    /// The text in the provider's language, unless one was given. <paramref name="format"/> is ignored.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        var provider = language ?? formatProvider ?? CultureInfo.InvariantCulture;
        return describe?.Invoke(Shown, pattern, provider) ?? Shown.ToString(Pattern(formatProvider), provider);
    }

    /// <inheritdoc/>
    public bool TryFormat(
        Span<char> destination,
        out int charsWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        if (describe is null)
            return Shown.TryFormat(
                destination,
                out charsWritten,
                Pattern(provider),
                language ?? provider ?? CultureInfo.InvariantCulture
            );
        var text = ToString(null, provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten == text.Length;
    }

    // Only a date goes without a pattern.
    private string Pattern(IFormatProvider? provider) => pattern ?? Messages.Of(provider).DatePattern;
}

/// <summary>
/// Marks a value that takes the page's language even in an attribute or a script, where a bare number does not.
/// </summary>
internal interface IUsesPageCulture;
