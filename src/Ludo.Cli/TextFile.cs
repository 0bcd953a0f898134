using System.Text;
using System.Text.RegularExpressions;

namespace Ludo.Cli;

/// <summary>A user's file, edited in memory. It keeps its encoding, and new lines end as its own do.</summary>
internal sealed partial class TextFile
{
    private readonly Encoding encoding;

    /// <param name="path">The file's name in messages.</param>
    /// <param name="bytes">Its content.</param>
    /// <param name="defaultNewLine">The line end to use if it has none.</param>
    public TextFile(string path, byte[] bytes, string defaultNewLine = "\n")
    {
        Path = path;
        Text = TextDecoding.Characters(bytes);
        NewLine = LineEnd().Match(Text) is { Success: true } first ? first.Value : defaultNewLine;
        encoding = Encodings().FirstOrDefault(candidate => candidate.GetBytes(Text).AsSpan().SequenceEqual(bytes))
            ?? throw new LudoException(CliDiagnostics.FileError, "The file mixes encodings. Save it as UTF-8.", path);
    }

    public string Path { get; }

    /// <summary>Every character, with the byte order mark if there is one.</summary>
    public string Text { get; private set; }

    public string NewLine { get; }

    /// <summary>One level of indentation: a tab if the file uses those, else some spaces.</summary>
    public string IndentUnit(int spaces) =>
        Text.Contains(NewLine + "\t", StringComparison.Ordinal) ? "\t" : new(' ', spaces);

    /// <summary>Where the line that holds a position starts.</summary>
    public int LineStart(int position)
    {
        var start = Text.AsSpan(0, position).LastIndexOfAny('\n', '\r') + 1;
        return start == 0 && Text.StartsWith('\uFEFF') ? 1 : start;
    }

    /// <summary>The blanks at the start of the line that holds a position.</summary>
    public string IndentAt(int position) => string.Concat(Text[LineStart(position)..].TakeWhile(c => c is ' ' or '\t'));

    public void Insert(int position, string text) => Replace(position, 0, text);

    public void Replace(int position, int length, string text) =>
        Text = Text[..position] + text.ReplaceLineEndings(NewLine) + Text[(position + length)..];

    /// <summary>Adds lines at the end, after an empty one.</summary>
    public void Append(string lines)
    {
        var gap = TextDecoding.Normalize(Text) switch
        {
            "" or [.., '\n', '\n'] => "",
            [.., '\n'] => "\n",
            _ => "\n\n",
        };

        // A DOS end-of-file mark has to stay last.
        Insert(Text.TrimEnd('\u001A').Length, $"{gap}{lines}\n");
    }

    /// <exception cref="LudoException">The file's encoding lacks a character that was added.</exception>
    public byte[] ToBytes()
    {
        var bytes = encoding.GetBytes(Text);
        if (encoding.GetString(bytes) == Text)
            return bytes;
        throw new LudoException(
            CliDiagnostics.FileError,
            $"The file is in {encoding.WebName}, which lacks a letter of the new text. Save it as UTF-8.",
            Path
        );
    }

    private static IEnumerable<Encoding> Encodings()
    {
        yield return Encoding.UTF8;
        yield return Encoding.Unicode;
        yield return Encoding.BigEndianUnicode;
        yield return Encoding.UTF32;
        yield return new UTF32Encoding(bigEndian: true, byteOrderMark: false);
        yield return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    [GeneratedRegex(@"\r\n?|\n")]
    private static partial Regex LineEnd();
}
