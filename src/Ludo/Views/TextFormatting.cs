using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>Play's formatting extensions for text and collections. Each takes null for empty.</summary>
public static partial class TextFormatting
{
    // Latin letters whose mark Unicode does not separate from them.
    private const string Stroked = "øØłŁđĐðÐħĦı";
    private const string Unstroked = "oOlLdDdDhHi";

    /// <summary>Writes the text with no escaping. Never use it on anything that a visitor wrote.</summary>
    public static Markup Raw(this string? text) => new(text);

    /// <summary>The text escaped for HTML. A page does not escape it a second time.</summary>
    public static Markup EscapeHtml(this string? text) => Markup.Escaped(Escaper.Html.Escape(text));

    /// <inheritdoc cref="EscapeHtml"/>
    public static Markup Escape(this string? text) => text.EscapeHtml();

    /// <summary>The text escaped for XML. A page does not escape it a second time.</summary>
    public static Markup EscapeXml(this string? text) => Markup.Escaped(Escaper.Xml.Escape(text), "xml");

    /// <summary>The text escaped for a JavaScript string. A page does not escape it a second time.</summary>
    public static Markup EscapeJavaScript(this string? text) => Markup.Escaped(Escaper.ScriptString.Escape(text), "js");

    /// <summary>The text escaped for HTML, with <c>&lt;br/&gt;</c> for each line break.</summary>
    public static Markup Nl2br(this string? text) =>
        Markup.Escaped(Escaper.Html.Escape(text).ReplaceLineEndings("<br/>"));

    /// <summary>The text escaped for HTML, and filled up to a length with non-breaking spaces.</summary>
    public static Markup Pad(this string? text, int length) =>
        Markup.Escaped(
            Escaper.Html.Escape(text)
                + string.Concat(Enumerable.Repeat("&nbsp;", Math.Max(0, length - (text?.Length ?? 0))))
        );

    /// <summary>The text as a value in a query string, with <c>+</c> for a space.</summary>
    public static string UrlEncode(this string? text) => WebUtility.UrlEncode(text) ?? "";

    /// <summary>The text with a backslash before each quote mark.</summary>
    public static string AddSlashes(this string? text) => (text ?? "").Replace("\"", "\\\"").Replace("'", "\\'");

    /// <summary>The text with every occurrence of a part removed.</summary>
    public static string Cut(this string? text, string part) =>
        part.Length == 0 ? text ?? "" : (text ?? "").Replace(part, "");

    /// <summary>The text with its first letter in upper case.</summary>
    public static string CapFirst(this string? text) =>
        string.IsNullOrEmpty(text) ? "" : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>The text with the first letter after each space in upper case.</summary>
    public static string CapAll(this string? text) => string.Join(' ', (text ?? "").Split(' ').Select(CapFirst));

    /// <summary>The text with the first letter of each word in upper case, also after a hyphen or a bracket.</summary>
    public static string CapitalizeWords(this string? text) =>
        WordStart().Replace(text ?? "", letter => letter.Value.ToUpperInvariant());

    /// <summary><c>red fox</c> as <c>RedFox</c>.</summary>
    public static string CamelCase(this string? text) =>
        string.Concat(NotWord().Split(text.NoAccents()).Select(CapFirst));

    /// <summary>The text with the accents taken off its Latin letters.</summary>
    public static string NoAccents(this string? text)
    {
        if (Ascii.IsValid(text))
            return text ?? "";

        // Normalising throws on half a surrogate pair, which a round trip through UTF-8 replaces.
        var letters = Encoding
            .UTF8.GetString(Encoding.UTF8.GetBytes(text!))
            .Replace('\uFFFE', '\uFFFD')
            .Normalize(NormalizationForm.FormD);
        var plain = new StringBuilder(LatinAccents().Replace(letters, ""));
        for (var i = 0; i < Stroked.Length; i++)
            plain.Replace(Stroked[i], Unstroked[i]);
        return plain
            .Replace("ß", "ss")
            .Replace("æ", "ae")
            .Replace("Æ", "AE")
            .Replace("œ", "oe")
            .Replace("Œ", "OE")
            .ToString()
            .Normalize();
    }

    /// <summary>
    /// <c>Zoë's Café!</c> as <c>zoes-cafe</c>: ASCII letters, digits and underscores, with one dash for each run of
    /// anything else.
    /// </summary>
    public static string Slugify(this string? text, bool lowercase = true)
    {
        var slug = NotWord().Replace(Possessive().Replace(text.NoAccents(), ""), "-").Trim('-');
        return lowercase ? slug.ToLowerInvariant() : slug;
    }

    /// <summary>The items with a separator between them.</summary>
    public static string Join<T>(this IEnumerable<T>? items, string separator) =>
        string.Join(separator, (items ?? []).Select(ItemText));

    private static string? ItemText<T>(T item)
    {
        if (!CurrentTimeZone.TryConvert(item, out var shown))
            return Convert.ToString(item, CultureInfo.InvariantCulture);

        return item is DateTime
            ? shown.DateTime.ToString(CultureInfo.InvariantCulture)
            : shown.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The pairs as HTML attributes, if the condition holds. Values are escaped, and a null one is left out.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A key is no attribute name, or names one that holds code or a style.
    /// </exception>
    public static Markup AsAttr<T>(this IEnumerable<KeyValuePair<string, T>>? attributes, bool condition = true)
    {
        if (!condition || attributes is null)
            return default;
        var output = new OutputBuffer();
        foreach (var (name, value) in attributes)
        {
            if (!PlainAttribute().IsMatch(name))
                throw new ArgumentException(
                    $"AsAttr cannot write the attribute '{name}' safely. Write it in the template itself.",
                    nameof(attributes)
                );
            if (value is null)
                continue;
            output.Append($"{(output.Length > 0 ? " " : "")}{name}=\"");
            var start = output.Length;
            Escaper.Html.Write(ref output, Convert.ToString(value, CultureInfo.InvariantCulture));
            if (UrlAttributes.Contains(name.ToLowerInvariant()))
                UrlSchemes.Neutralise(ref output, start);
            output.Append("\""u8);
        }

        var markup = new Markup(output.Cut(0));
        output.Release();
        return markup;
    }

    [GeneratedRegex(@"(?<![\p{L}\p{M}\p{N}'’])\p{Ll}")]
    private static partial Regex WordStart();

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex NotWord();

    [GeneratedRegex(@"(?<=[A-Za-z])\p{Mn}+")]
    private static partial Regex LatinAccents();

    [GeneratedRegex(@"(?<=[A-Za-z])['’](?=[sS]\b)")]
    private static partial Regex Possessive();

    [GeneratedRegex(
        @"\A(?!on|hx-on|style\z|srcdoc\z)[a-z][a-z0-9_-]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlainAttribute();
}
