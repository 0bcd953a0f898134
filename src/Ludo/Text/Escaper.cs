using System.Buffers;
using System.Globalization;

namespace Ludo;

/// <summary>
/// One language's rule for keeping text as text: which characters are special, and what stands in for each.
/// </summary>
internal sealed class Escaper
{
    private const string LineSeparators = "\u2028\u2029";

    private static readonly string Controls = Ascii(char.IsControl);
    private static readonly string NotInXml = Ascii(c => c < ' ' && c is not ('\t' or '\n' or '\r')) + "\uFFFE\uFFFF";

    public static readonly Escaper Html = new(HtmlEscaper.Characters, Entity);

    public static readonly Escaper Xml = new("&<>\"'\r" + NotInXml, XmlEntity);

    // A parser turns a literal tab or line break in an attribute into a space.
    public static readonly Escaper XmlAttribute = new("&<>\"'\r\n\t" + NotInXml, XmlEntity);

    // Each bracket or '>' ends the section and starts another, so no "]]>" can form, even with the text around the
    // value.
    public static readonly Escaper CData = new("]>" + NotInXml, c => c switch
        {
            ']' => "]]]><![CDATA[",
            '>' => "]]><![CDATA[>",
            _ => "\uFFFD",
        });

    // Nothing that HTML reads is left, so the same rule serves a script element and an attribute.
    public static readonly Escaper ScriptString = new("\\\"'`${}<>&" + Controls + LineSeparators, Backslash);

    public static readonly Escaper ScriptPattern = new(
        Ascii(c => !char.IsAsciiLetterOrDigit(c)) + LineSeparators,
        Unicode
    );

    public static readonly Escaper JsonString = new("\\\"" + Controls + LineSeparators, c =>
        c == '"' ? "\\\"" : Backslash(c)
    );

    // In JSON these occur only inside strings, where an escape means the same.
    public static readonly Escaper JsonInScript = new("<>&'" + LineSeparators, Unicode);

    public static readonly Escaper Css = new(
        Ascii(c => !char.IsAsciiLetterOrDigit(c) && !" #%.,-_+/?=".Contains(c)),
        c => $"\\{(int)c:X} "
    );

    public static readonly Escaper CsvQuoted = new("\"", _ => "\"\"");

    private readonly SearchValues<char> special;
    private readonly string[] asciiReplacements = new string[128];
    private readonly Func<char, string> replace;

    private Escaper(string characters, Func<char, string> replace)
    {
        special = SearchValues.Create(characters);
        this.replace = replace;
        foreach (var c in characters.Where(char.IsAscii))
            asciiReplacements[c] = replace(c);
    }

    public static string Unicode(char c) => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture);

    public void Write(ref OutputBuffer output, scoped ReadOnlySpan<char> text)
    {
        while (text.IndexOfAny(special) is >= 0 and var next)
        {
            output.Append(text[..next]);
            output.Append(char.IsAscii(text[next]) ? asciiReplacements[text[next]] : replace(text[next]));
            text = text[(next + 1)..];
        }

        output.Append(text);
    }

    public string Escape(string? text)
    {
        if (!text.AsSpan().ContainsAny(special))
            return text ?? "";
        var output = new OutputBuffer();
        Write(ref output, text);
        var escaped = output.Cut(0);
        output.Release();
        return escaped;
    }

    private static string Ascii(Func<char, bool> wanted) =>
        string.Concat(Enumerable.Range(0, 128).Select(code => (char)code).Where(wanted));

    private static string Entity(char c) =>
        c switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            _ => $"&#{(int)c};",
        };

    private static string XmlEntity(char c) =>
        c switch
        {
            '\'' => "&apos;",
            _ when NotInXml.Contains(c) => "\uFFFD",
            _ => Entity(c),
        };

    private static string Backslash(char c) =>
        c switch
        {
            '\\' => @"\\",
            '\n' => @"\n",
            '\r' => @"\r",
            '\t' => @"\t",
            _ => Unicode(c),
        };
}
