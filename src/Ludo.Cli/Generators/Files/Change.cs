namespace Ludo.Cli.Generators;

/// <summary>A file that is to be written.</summary>
/// <param name="Path">From the application's folder, with forward slashes.</param>
/// <param name="Original">What it holds now, or null if it is new.</param>
/// <param name="Content">What it is to hold.</param>
/// <param name="IsEdit">Whether the content was made from the original.</param>
internal sealed record Change(string Path, byte[]? Original, byte[] Content, bool IsEdit)
{
    public string Verb =>
        Original is null ? "create"
        : IsEdit ? "edit"
        : "replace";

    /// <summary>All lines of a whole file, and of an edit the ones from the first that differs to the last.</summary>
    public string[] NewLines()
    {
        var lines = LinesOf(Content);
        if (!IsEdit || Original is null)
            return lines;

        var old = LinesOf(Original);
        var sameAtStart = lines.AsSpan().CommonPrefixLength(old);
        var sameAtEnd = Enumerable
            .Reverse(lines[sameAtStart..])
            .Zip(Enumerable.Reverse(old[sameAtStart..]))
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();
        return lines[sameAtStart..^sameAtEnd];
    }

    private static string[] LinesOf(byte[] content) => TextDecoding.Decode(content).TrimEnd('\n').Split('\n');
}
