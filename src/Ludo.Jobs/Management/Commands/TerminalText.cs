using System.Globalization;

namespace Ludo.Jobs;

/// <summary>Writes lines that may hold a visitor's text, which must not control the terminal.</summary>
internal sealed class TerminalText(TextWriter writer)
{
    public static string Clean(string text) => string.Concat(text.Select(c => IsControl(c) ? ' ' : c));

    public void Line(string text = "") => writer.WriteLine(Clean(text));

    /// <summary>Writes text of several lines, each indented.</summary>
    public void Block(string text)
    {
        foreach (var line in text.ReplaceLineEndings("\n").Split('\n'))
            Line($"    {line}");
    }

    /// <summary>Writes rows in aligned columns.</summary>
    public void Table(IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in rows)
            Line(string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
    }

    // Format characters include those that reverse the direction of text.
    private static bool IsControl(char c) =>
        char.GetUnicodeCategory(c)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
}
