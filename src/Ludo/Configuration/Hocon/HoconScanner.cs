using System.Globalization;
using System.Text;

namespace Ludo;

/// <summary>Reads the words, strings and keys of a HOCON file.</summary>
/// <param name="file">The file.</param>
/// <param name="note">Added to each error, to say why the file is taken for HOCON.</param>
internal sealed class HoconScanner(ConfFile file, string note)
{
    private const string NotBare = "$\"{}[]:=,+#`^?!@*&\\";

    private readonly string text = file.Text;

    public int Position { get; set; }

    public bool AtEnd => Position >= text.Length;

    /// <summary>The next character. The end of the file reads as the end of a line.</summary>
    public char Next => AtEnd ? '\n' : text[Position];

    public ConfLocation Location => file.At(Position);

    public bool AtComment => Next == '#' || LookingAt("//");

    public bool AtBareText => !IsSpace(Next) && !NotBare.Contains(Next) && !LookingAt("//");

    public bool LookingAt(string expected) => text.AsSpan(Position).StartsWith(expected, StringComparison.Ordinal);

    public bool Take(string expected)
    {
        if (!LookingAt(expected))
            return false;
        Position += expected.Length;
        return true;
    }

    public LudoException Error(string description, ConfLocation? at = null) =>
        (at ?? Location).Error(ConfDiagnostics.Syntax, description + note);

    public string ReadBlanks()
    {
        var start = Position;
        while (Next != '\n' && IsSpace(Next))
            Position++;
        return text[start..Position];
    }

    /// <summary>Skips spaces, comments and line ends.</summary>
    public void SkipLines()
    {
        while (!AtEnd && (IsSpace(Next) || AtComment))
        {
            if (!AtComment)
                Position++;
            else
                while (Next != '\n')
                    Position++;
        }
    }

    public string ReadBare()
    {
        var start = Position;
        while (AtBareText || AtExponentSign(start))
            Position++;
        return text[start..Position];
    }

    public string ReadTripleQuoted()
    {
        var end = text.IndexOf("\"\"\"", Position + 3, StringComparison.Ordinal);
        if (end < 0)
            throw Error("This text is never closed. End it with \"\"\".");
        while (end + 3 < text.Length && text[end + 3] == '"')
            end++;
        var read = text[(Position + 3)..end];
        Position = end + 3;
        return read;
    }

    public string ReadQuoted()
    {
        var opening = Location;
        var read = new StringBuilder();
        for (Position++; Next != '"'; Position++)
        {
            if (Next == '\n')
                throw Error(
                    "This quote is not closed on its line. Add the closing \", or use \"\"\" for several lines.",
                    opening
                );
            read.Append(Next == '\\' ? ReadEscape() : Next);
        }

        Position++;
        return read.ToString();
    }

    /// <summary>Reads <c>a.b."c.d"</c>, and the spaces after it.</summary>
    public List<string> ReadPath()
    {
        var start = Location;
        var parts = new List<string>();
        var part = new StringBuilder();
        var hasText = false;
        var gap = "";
        void EndPart()
        {
            if (!hasText)
                throw Error(
                    "A key, or a part of one between dots, is missing here. "
                        + "Write key = value, with unusual characters in quotes.",
                    start
                );
            parts.Add(part.ToString());
            part.Clear();
            hasText = false;
        }

        for (; Next == '"' || AtBareText; gap = ReadBlanks())
        {
            part.Append(gap);
            var quoted = Next == '"';
            foreach (var (index, piece) in (quoted ? [ReadQuoted()] : ReadBare().Split('.')).Index())
            {
                if (index > 0)
                    EndPart();
                part.Append(piece);
                hasText |= quoted || piece.Length > 0;
            }
        }

        EndPart();
        return parts;
    }

    private char ReadEscape()
    {
        var backslash = Location;
        Position++;
        if ("\"\\/bfnrt".IndexOf(Next) is >= 0 and var index)
            return "\"\\/\b\f\n\r\t"[index];
        if (
            Next != 'u'
            || Position + 5 > text.Length
            || !ushort.TryParse(
                text.AsSpan(Position + 1, 4),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
        )
        {
            throw Error(@"This backslash starts no escape. Write \\ for a backslash, or use / in a path.", backslash);
        }

        Position += 4;
        return (char)code;
    }

    // The plus of 1e+6 is the only one that bare text can hold.
    private bool AtExponentSign(int start) =>
        Next == '+'
        && Position - start is > 1 and < 32
        && text[Position - 1] is 'e' or 'E'
        && double.TryParse(
            text.AsSpan(start, Position - start - 1),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out _
        );

    private static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';
}
