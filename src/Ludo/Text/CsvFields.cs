using System.Buffers;

namespace Ludo;

/// <summary>Keeps values inside their CSV field, and keeps a spreadsheet from reading them as formulas.</summary>
/// <remarks>
/// Whether an unquoted field needs quotes is known only at its end, so it stays open until the template's next
/// separator.
/// </remarks>
internal struct CsvFields
{
    private static readonly SearchValues<byte> NeedQuotes = SearchValues.Create(",;\t\n\r\""u8);

    private int start;

    public bool IsOpen { get; private set; }

    private static ReadOnlySpan<byte> Separators => ",;\t\n"u8;

    public void Open(ref OutputBuffer output)
    {
        if (!IsOpen)
            start = output.Written.LastIndexOfAny(Separators) + 1;
        IsOpen = true;
    }

    public void Write(ref OutputBuffer output, scoped ReadOnlySpan<char> text)
    {
        Open(ref output);
        if (IsFormula(text) && output.Written[start..].TrimStart((byte)' ').IsEmpty)
            output.Append("'"u8);
        output.Append(text);
    }

    public void Close(ref OutputBuffer output)
    {
        if (!IsOpen)
            return;
        IsOpen = false;
        if (!output.Written[start..].ContainsAny(NeedQuotes))
            return;
        var field = output.Cut(start);
        output.Append("\""u8);
        Escaper.CsvQuoted.Write(ref output, field);
        output.Append("\""u8);
    }

    public static void WriteQuoted(ref OutputBuffer output, scoped ReadOnlySpan<char> text)
    {
        if (
            IsFormula(text)
            && output.Written.TrimEnd((byte)' ') is [.. var before, (byte)'"']
            && (before.IsEmpty || Separators.Contains(before[^1]))
        )
            output.Append("'"u8);
        Escaper.CsvQuoted.Write(ref output, text);
    }

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
}
