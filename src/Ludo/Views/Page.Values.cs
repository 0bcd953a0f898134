using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Ludo.CompilerServices;

// How a value of each type becomes text in each place. For a struct, the JIT folds the type tests and boxes nothing.
public sealed partial class Page
{
    /// <summary>Writes text.</summary>
    /// <remarks>The place is a constant in generated code, so inlining leaves only the call that it needs.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Escaping place, string? value)
    {
        if (place is Escaping.Html or Escaping.Attribute || (place == Escaping.UrlStart && value is ['/', ..])) HtmlEscaper.Write(ref output, value);
        else if (value is null && IsWholeValue(place)) Literal("null"u8);
        else Write(place, value.AsSpan());
    }

    /// <summary>Writes a value that may be missing.</summary>
    public void Write<T>(Escaping place, T? value) where T : struct
    {
        if (value is { } present) WriteValue(place, present);
        else Write(place, (string?)null);
    }

    /// <summary>Writes any value.</summary>
    public void Write<T>(Escaping place, T value) => WriteValue(place, value);

    /// <summary>Writes an expression that has no type of its own, such as <c>ok ? 1 : "none"</c>.</summary>
    public void Write(Escaping place, object? value) => WriteValue(place, value);

    /// <summary>Writes text.</summary>
    public void Write(Escaping place, ReadOnlySpan<char> value)
    {
        var start = output.Length;
        switch (place)
        {
            case Escaping.Html or Escaping.Attribute:
                HtmlEscaper.Write(ref output, value);
                break;
            case Escaping.UrlStart:
                HtmlEscaper.Write(ref output, value);
                UrlSchemes.Neutralise(ref output, start);
                break;
            case Escaping.Comment:
                Escaper.Xml.Write(ref output, value.Contains("--", StringComparison.Ordinal) ? Dashes().Replace(value.ToString(), "- ") : value);
                if (value is [.., '-' or '!']) Literal(" "u8);
                break;
            case Escaping.None:
            case Escaping.Css when CssColour().IsMatch(value):
                output.Append(value);
                break;
            case Escaping.ScriptString when value is [var first, ..] && char.IsAscii(first) && output.Written is [.., (byte)'<'] or [.., (byte)'<', (byte)'/']:
                // After the template's own "<", the value could finish "</script" or "<!--".
                output.Append(Escaper.Unicode(first));
                Escaper.ScriptString.Write(ref output, value[1..]);
                break;
            case Escaping.ScriptPattern when value.IsEmpty:
                // Two slashes with nothing between them would start a comment.
                Literal("(?:)"u8);
                break;
            case Escaping.ScriptValue or Escaping.HandlerValue:
                var quote = place == Escaping.HandlerValue ? "&quot;"u8 : "\""u8;
                Literal(quote);
                (Format == "json" ? Escaper.JsonString : Escaper.ScriptString).Write(ref output, value);
                Literal(quote);
                break;
            case Escaping.HandlerObject:
                Write(ScriptText.IsJsonObject(value) ? Escaping.Attribute : Escaping.HandlerValue, value);
                break;
            case Escaping.HandlerName:
                Write(ScriptText.IsPropertyPath(value) ? Escaping.Attribute : Escaping.HandlerValue, value);
                break;
            case Escaping.CsvField:
                csv.Write(ref output, value);
                break;
            case Escaping.CsvQuoted:
                CsvFields.WriteQuoted(ref output, value);
                break;
            default:
                EscaperFor(place).Write(ref output, value);
                break;
        }
    }

    private static Escaper EscaperFor(Escaping place) => place switch
    {
        Escaping.Css => Escaper.Css,
        Escaping.ScriptString => Escaper.ScriptString,
        Escaping.ScriptPattern => Escaper.ScriptPattern,
        Escaping.JsonString => Escaper.JsonString,
        Escaping.Xml => Escaper.Xml,
        Escaping.XmlAttribute => Escaper.XmlAttribute,
        Escaping.CData => Escaper.CData,
        _ => throw new ArgumentOutOfRangeException(nameof(place)),
    };

    private static Escaping BodyOf(string format) => format switch
    {
        "html" => Escaping.Html,
        "xml" => Escaping.Xml,
        "json" => Escaping.ScriptValue,
        "csv" => Escaping.CsvField,
        "js" => Escaping.ScriptString,
        _ => Escaping.None,
    };

    private static bool IsWholeValue(Escaping place) => place is Escaping.ScriptValue or Escaping.HandlerValue;

    private static bool IsForPeople(Escaping place) => place is Escaping.Html or Escaping.None;

    private string? DefaultPattern<T>(T value, Escaping place) => value switch
    {
        DateOnly => IsForPeople(place) ? Messages.DatePattern : Messages.IsoDate,
        TimeOnly => "HH:mm:ss",
        DateTime or DateTimeOffset => IsForPeople(place) ? Messages.DatePattern + " HH:mm:ss" : "yyyy-MM-ddTHH:mm:ssK",
        _ => null,
    };

    [GeneratedRegex(@"\A(rgb|hsl)a?\([0-9a-z.,%/ -]*\)\z")]
    private static partial Regex CssColour();

    [GeneratedRegex("-(?=-)")]
    private static partial Regex Dashes();

    private void WriteValue<T>(Escaping place, T value)
    {
        if (value is Call call) Write(place, Relative(call));
        else if (value is int or long or decimal or double or float or short or byte or uint or ulong or ushort or sbyte) WriteNumber(place, value);
        else if (value is null or string) Write(place, value as string);
        else if (value is bool truth) Literal(truth ? "true"u8 : "false"u8);
        else if (value is Markup markup) WriteMarkup(place, markup);
        else if (value is JsonText json) WriteJson(place, json);
        else WriteFormatted(place, value);
    }

    private void WriteNumber<T>(Escaping place, T value)
    {
        if (IsWholeValue(place) && ((value is double wide && !double.IsFinite(wide)) || (value is float narrow && !float.IsFinite(narrow))))
        {
            Literal("null"u8);
            return;
        }

        if (place == Escaping.CsvField) csv.Open(ref output);
        var start = output.Length;
        var room = output.Reserve(128);

        // Digits alone are the same in every language.
        var culture = IsForPeople(place) && value is not ((int and >= 0) or (long and >= 0)) ? Culture : CultureInfo.InvariantCulture;

        // The JIT drops the box only if nothing is computed between the cast and the call.
        ((IUtf8SpanFormattable)value!).TryFormat(room, out var written, default, culture);
        output.Length += written;
        if (place == Escaping.ScriptPattern) Write(place, output.Cut(start));
    }

    private void WriteFormatted<T>(Escaping place, T value)
    {
        IFormatProvider provider = value is IFollowsPage || IsForPeople(place) ? this : CultureInfo.InvariantCulture;
        var pattern = DefaultPattern(value, place);
        Span<char> text = stackalloc char[128];
        if (value is ISpanFormattable && ((ISpanFormattable)value).TryFormat(text, out var written, pattern, provider))
        {
            // A formatted negative number starts like a formula, and is none.
            var isNumber = place is Escaping.CsvField or Escaping.CsvQuoted && value is IFollowsPage && text[..written] is ['-', >= '0' and <= '9', ..];
            if (isNumber && place == Escaping.CsvField) csv.Open(ref output);
            if (isNumber) Literal("-"u8);
            Write(place, (ReadOnlySpan<char>)text[(isNumber ? 1 : 0)..written]);
        }
        else
        {
            Write(place, value is IFormattable formattable ? formattable.ToString(pattern, provider) : value!.ToString());
        }
    }

    private void WriteMarkup(Escaping place, Markup markup)
    {
        var text = markup.ToString();
        if (markup.EscapedFor is not { } format || place == Escaping.None || place == BodyOf(format)) output.Append(text);
        else Write(place, format is "html" or "xml" ? WebUtility.HtmlDecode(text) : text);
    }

    private void WriteJson(Escaping place, JsonText value)
    {
        var json = value.Serialize(JsonOptions);
        if (place == Escaping.ScriptValue) Escaper.JsonInScript.Write(ref output, json);
        else if (place is Escaping.HandlerValue or Escaping.HandlerObject or Escaping.HandlerName)
            Write(Escaping.Attribute, json);
        else Write(place, json);
    }
}
