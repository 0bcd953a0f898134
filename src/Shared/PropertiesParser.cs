using System.Globalization;
using System.Text;

#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>One entry of a properties file. Offsets are into the file's text.</summary>
/// <param name="Key">The key, with its escapes read.</param>
/// <param name="Value">The value, trimmed, with its escapes read and its continuation lines joined.</param>
/// <param name="KeyStart">Where the key starts.</param>
/// <param name="ValueStart">Where the value starts.</param>
/// <param name="End">Where the entry's last line ends.</param>
/// <param name="BadEscape">Where a <c>\u</c> lacks its four digits, or -1.</param>
internal sealed record Property(string Key, string Value, int KeyStart, int ValueStart, int End, int BadEscape);

/// <summary>Reads Java's properties grammar from text with LF line ends. It gives no meaning to any key.</summary>
internal sealed class PropertiesParser
{
    private readonly string text;
    private int position;
    private int badEscape;

    private PropertiesParser(string text) => this.text = text;

    private bool AtLineEnd => position >= text.Length || text[position] == '\n';

    /// <summary>Every entry in the order written, repeated keys too.</summary>
    public static List<Property> Parse(string text)
    {
        var parser = new PropertiesParser(text);
        var entries = new List<Property>();
        for (; parser.position < text.Length; parser.position++)
        {
            parser.SkipBlanks();
            if (parser.AtLineEnd)
                continue;
            if (text[parser.position] is not ('#' or '!'))
                entries.Add(parser.ReadEntry());
            while (!parser.AtLineEnd)
                parser.position++;
        }

        return entries;
    }

    private Property ReadEntry()
    {
        badEscape = -1;
        var keyStart = position;
        var key = Read(c => c is '=' or ':' || IsBlank(c));
        SkipBlanks();
        if (!AtLineEnd && text[position] is '=' or ':')
            position++;
        SkipBlanks();
        var valueStart = position;
        var value = Read(_ => false);
        return new Property(key, value, keyStart, valueStart, position, badEscape);
    }

    private string Read(Func<char, bool> isEnd)
    {
        var read = new StringBuilder();
        var kept = 0;
        while (!AtLineEnd && !isEnd(text[position]))
        {
            var c = text[position++];
            if (c == '\\' && AtLineEnd)
            {
                position = Math.Min(position + 1, text.Length);
                SkipBlanks();
                continue;
            }

            read.Append(c == '\\' ? ReadEscape() : c);
            if (!IsBlank(c))
                kept = read.Length;
        }

        return read.ToString(0, kept);
    }

    private char ReadEscape()
    {
        var c = text[position++];
        if (c != 'u')
            return c switch
            {
                't' => '\t',
                'n' => '\n',
                'r' => '\r',
                'f' => '\f',
                _ => c,
            };
        var digits = text.Substring(position, Math.Min(4, text.Length - position));
        if (
            digits.Length == 4
            && ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
        )
        {
            position += 4;
            return (char)code;
        }

        if (badEscape < 0)
            badEscape = position - 2;
        return c;
    }

    private void SkipBlanks()
    {
        while (!AtLineEnd && IsBlank(text[position]))
            position++;
    }

    // Text pasted from a web page brings non-breaking and zero-width spaces, and joined files bring byte order marks.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';
}
