using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Formats a value of each type, and escapes it for its context in a page.</summary>
/// <remarks>For a struct, the JIT folds the type tests and boxes nothing.</remarks>
internal static partial class ValueWriter
{
    /// <summary>Whether the output ends in what a value could complete to <c>&lt;/script</c> or a comment.</summary>
    public static bool EndsInTagStart(Page page) =>
        page.Buffer.Written is [.., (byte)'<'] or [.., (byte)'<', (byte)'/'];

    // The escaping is a constant in generated code, so inlining leaves only the call that it needs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteString(Page page, Escaping escaping, string? value)
    {
        if (escaping is Escaping.Html or Escaping.Attribute || (escaping == Escaping.UrlStart && value is ['/', ..]))
            HtmlEscaper.Write(ref page.Buffer, value);
        else if (value is null && IsWholeValue(escaping))
            page.Literal("null"u8);
        else
            WriteText(page, escaping, value);
    }

    public static void WriteText(Page page, Escaping escaping, ReadOnlySpan<char> value)
    {
        var start = page.Buffer.Length;
        switch (escaping)
        {
            case Escaping.Html or Escaping.Attribute:
                HtmlEscaper.Write(ref page.Buffer, value);
                break;
            case Escaping.UrlStart:
                HtmlEscaper.Write(ref page.Buffer, value);
                UrlSchemes.Neutralise(ref page.Buffer, start);
                break;
            case Escaping.Comment:
                Escaper.Xml.Write(
                    ref page.Buffer,
                    value.Contains("--", StringComparison.Ordinal) ? Dashes().Replace(value.ToString(), "- ") : value
                );
                if (value is [.., '-' or '!'])
                    page.Literal(" "u8);
                break;
            case Escaping.None:
            case Escaping.Css when CssColour().IsMatch(value):
                page.Buffer.Append(value);
                break;
            case Escaping.ScriptString when value is [var first, ..] && char.IsAscii(first) && EndsInTagStart(page):
                // After the template's own "<", the value could finish "</script" or "<!--".
                page.Buffer.Append(Escaper.Unicode(first));
                Escaper.ScriptString.Write(ref page.Buffer, value[1..]);
                break;
            case Escaping.ScriptPattern when value.IsEmpty:
                // Two slashes with nothing between them would start a comment.
                page.Literal("(?:)"u8);
                break;
            case Escaping.ScriptValue or Escaping.HandlerValue:
                var quote = escaping == Escaping.HandlerValue ? "&quot;"u8 : "\""u8;
                page.Literal(quote);
                (page.Format == "json" ? Escaper.JsonString : Escaper.ScriptString).Write(ref page.Buffer, value);
                page.Literal(quote);
                break;
            case Escaping.HandlerObject:
                page.Write(ScriptText.IsJsonObject(value) ? Escaping.Attribute : Escaping.HandlerValue, value);
                break;
            case Escaping.HandlerName:
                page.Write(ScriptText.IsPropertyPath(value) ? Escaping.Attribute : Escaping.HandlerValue, value);
                break;
            case Escaping.CsvField:
                page.Csv.Write(ref page.Buffer, value);
                break;
            case Escaping.CsvQuoted:
                CsvFields.WriteQuoted(ref page.Buffer, value);
                break;
            default:
                EscaperFor(escaping).Write(ref page.Buffer, value);
                break;
        }
    }

    private static Escaper EscaperFor(Escaping escaping) =>
        escaping switch
        {
            Escaping.Css => Escaper.Css,
            Escaping.ScriptString => Escaper.ScriptString,
            Escaping.ScriptPattern => Escaper.ScriptPattern,
            Escaping.JsonString => Escaper.JsonString,
            Escaping.Xml => Escaper.Xml,
            Escaping.XmlAttribute => Escaper.XmlAttribute,
            Escaping.CData => Escaper.CData,
            _ => throw new ArgumentOutOfRangeException(nameof(escaping)),
        };

    private static Escaping BodyEscaping(string format) =>
        format switch
        {
            "html" => Escaping.Html,
            "xml" => Escaping.Xml,
            "json" => Escaping.ScriptValue,
            "csv" => Escaping.CsvField,
            "js" => Escaping.ScriptString,
            _ => Escaping.None,
        };

    private static bool IsWholeValue(Escaping escaping) => escaping is Escaping.ScriptValue or Escaping.HandlerValue;

    private static bool IsLocalized(Escaping escaping) => escaping is Escaping.Html or Escaping.None;

    public static string? DefaultPattern<T>(Page page, T value, Escaping escaping) =>
        value switch
        {
            DateOnly => IsLocalized(escaping) ? page.Messages.DatePattern : Messages.IsoDate,
            TimeOnly => "HH:mm:ss",
            DateTime or DateTimeOffset => IsLocalized(escaping)
                ? page.Messages.DatePattern + " HH:mm:ss"
                : "yyyy-MM-ddTHH:mm:ssK",
            _ => null,
        };

    [GeneratedRegex(@"\A(rgb|hsl)a?\([0-9a-z.,%/ -]*\)\z")]
    private static partial Regex CssColour();

    [GeneratedRegex("-(?=-)")]
    private static partial Regex Dashes();

    public static void WriteValue<T>(Page page, Escaping escaping, T value)
    {
        if (value is Call call)
            page.Write(escaping, page.Links.Relative(call));
        else if (
            value is int or long or decimal or double or float or short or byte or uint or ulong or ushort or sbyte
        )
            WriteNumber(page, escaping, value);
        else if (value is null or string)
            page.Write(escaping, value as string);
        else if (value is bool truth)
            page.Literal(truth ? "true"u8 : "false"u8);
        else if (value is Markup markup)
            WriteMarkup(page, escaping, markup);
        else if (value is JsonText json)
            WriteJson(page, escaping, json);
        else if (value is DateTime or DateTimeOffset)
            WriteDateTime(page, escaping, value);
        else
            WriteFormatted(page, escaping, value);
    }

    // What people read is in their zone. What programs read keeps its offset, and so is the same instant anywhere.
    private static void WriteDateTime<T>(Page page, Escaping escaping, T value)
    {
        var isInstant = value is not DateTime { Kind: DateTimeKind.Unspecified };
        if (isInstant && escaping == Escaping.Attribute && DateTimeInputs.IsAtValue(page.Buffer.Written))
            page.Write(escaping, FormFiller.InputText(value));
        else if (IsLocalized(escaping) && CurrentTimeZone.TryConvert(value, out var shown))
            WriteFormatted(page, escaping, shown);
        else
            WriteFormatted(page, escaping, value);
    }

    public static void WriteNumber<T>(Page page, Escaping escaping, T value)
    {
        if (
            IsWholeValue(escaping)
            && ((value is double wide && !double.IsFinite(wide)) || (value is float narrow && !float.IsFinite(narrow)))
        )
        {
            page.Literal("null"u8);
            return;
        }

        if (escaping == Escaping.CsvField)
            page.Csv.Open(ref page.Buffer);
        var start = page.Buffer.Length;
        var destination = page.Buffer.Reserve(128);

        // Digits alone are the same in every language.
        var culture =
            IsLocalized(escaping) && value is not ((int and >= 0) or (long and >= 0))
                ? page.Messages.Culture
                : CultureInfo.InvariantCulture;

        // The JIT drops the box only if nothing is computed between the cast and the call.
        ((IUtf8SpanFormattable)value!).TryFormat(destination, out var written, default, culture);
        page.Buffer.Length += written;
        if (escaping == Escaping.ScriptPattern)
            page.Write(escaping, page.Buffer.Cut(start));
    }

    private static void WriteFormatted<T>(Page page, Escaping escaping, T value)
    {
        IFormatProvider provider =
            value is IUsesPageCulture || IsLocalized(escaping) ? page : CultureInfo.InvariantCulture;
        var pattern = DefaultPattern(page, value, escaping);
        Span<char> text = stackalloc char[128];
        if (value is ISpanFormattable && ((ISpanFormattable)value).TryFormat(text, out var written, pattern, provider))
        {
            // A formatted negative number starts like a formula, and is none.
            var isNumber =
                escaping is Escaping.CsvField or Escaping.CsvQuoted
                && value is IUsesPageCulture
                && text[..written] is ['-', >= '0' and <= '9', ..];
            if (isNumber && escaping == Escaping.CsvField)
                page.Csv.Open(ref page.Buffer);
            if (isNumber)
                page.Literal("-"u8);
            page.Write(escaping, (ReadOnlySpan<char>)text[(isNumber ? 1 : 0)..written]);
        }
        else
        {
            page.Write(
                escaping,
                value is IFormattable formattable ? formattable.ToString(pattern, provider) : value!.ToString()
            );
        }
    }

    private static void WriteMarkup(Page page, Escaping escaping, Markup markup)
    {
        var text = markup.ToString();
        if (markup.EscapedFor is not { } format || escaping == Escaping.None || escaping == BodyEscaping(format))
            page.Buffer.Append(text);
        else
            page.Write(escaping, format is "html" or "xml" ? WebUtility.HtmlDecode(text) : text);
    }

    private static void WriteJson(Page page, Escaping escaping, JsonText value)
    {
        var json = value.Serialize(page.Services?.Json.Options ?? JsonText.DefaultOptions);
        if (escaping == Escaping.ScriptValue)
            Escaper.JsonInScript.Write(ref page.Buffer, json);
        else if (escaping is Escaping.HandlerValue or Escaping.HandlerObject or Escaping.HandlerName)
            page.Write(Escaping.Attribute, json);
        else
            page.Write(escaping, json);
    }
}
