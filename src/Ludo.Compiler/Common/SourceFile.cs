namespace Ludo.Compiler;

/// <summary>A routes file, template or other text of the application, with LF line ends.</summary>
/// <param name="Path">Where the file is, for diagnostics and <c>#line</c>.</param>
/// <param name="Name">Its path inside the project, with forward slashes: <c>conf/routes</c>.</param>
/// <param name="Text">Its content.</param>
internal sealed record SourceFile(string Path, string Name, string Text)
{
    private int[]? lineStarts;

    /// <summary>Whether the file is not Unicode, and is taken for Windows-1252.</summary>
    public bool IsEncodingGuessed { get; init; }

    /// <summary>The place of a part of <see cref="Text"/>.</summary>
    public SourceSpan Span(int start, int length)
    {
        var (line, column) = Position(start);
        var (endLine, endColumn) = Position(start + length);
        return new SourceSpan(Path, line, column, endLine, endColumn);
    }

    public bool Equals(SourceFile? other) =>
        other is not null
        && Path == other.Path
        && Name == other.Name
        && Text == other.Text
        && IsEncodingGuessed == other.IsEncodingGuessed;

    public override int GetHashCode() => Path.GetHashCode();

    private (int Line, int Column) Position(int offset)
    {
        lineStarts ??= [0, .. Enumerable.Range(1, Text.Length).Where(i => Text[i - 1] == '\n')];
        var found = Array.BinarySearch(lineStarts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + 1, offset - lineStarts[line] + 1);
    }
}
