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

    public static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    private static ReadOnlySpan<byte> Separators => ",;\t\n"u8;

    public void Open(ref OutputBuffer output)
    {
        if (!IsOpen)
            start = FieldStart(output.Written);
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
            && FieldStart(before) == before.Length
        )
            output.Append("'"u8);
        Escaper.CsvQuoted.Write(ref output, text);
    }

    // A byte order mark is no part of the first field.
    private static int FieldStart(ReadOnlySpan<byte> written) =>
        Math.Max(written.LastIndexOfAny(Separators) + 1, written.StartsWith(ByteOrderMark) ? ByteOrderMark.Length : 0);

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
}
