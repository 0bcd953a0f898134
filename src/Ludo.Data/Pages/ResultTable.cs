using System.Data.Common;
using System.Globalization;
using System.Text;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary>Shows the rows of any query.</summary>
internal static class ResultTable
{
    private const int MaxCellLength = 1000;

    public static string RowCount(long count) =>
        count == 1 ? "1 row" : string.Create(CultureInfo.InvariantCulture, $"{count:N0} rows");

    public static string Error(string text) => $"""<pre class="marked" role="alert">{HtmlEncode(text)}</pre>""";

    public static string Html(DbDataReader reader, int maxRows)
    {
        var columns = Enumerable.Range(0, reader.FieldCount).ToList();
        var html = new StringBuilder("""<div class="scroll" tabindex="0"><table><tr>""");
        html.AppendJoin("", columns.Select(column => $"<th>{HtmlEncode(reader.GetName(column))}</th>")).Append("</tr>");
        var count = 0;
        while (reader.Read())
        {
            count++;
            if (count > maxRows)
                break;
            html.Append("<tr>").AppendJoin("", columns.Select(column => Cell(reader, column))).Append("</tr>");
        }

        html.Append("</table></div>");
        return count > maxRows
            ? $"""{html}<p class="quiet">These are the first {RowCount(maxRows)}.</p>"""
            : html.ToString();
    }

    private static string Cell(DbDataReader reader, int column)
    {
        if (reader.IsDBNull(column))
            return """<td class="quiet">NULL</td>""";
        try
        {
            var text = Text(reader.GetValue(column));
            var shown = HtmlEncode(text.Length > MaxCellLength ? text[..MaxCellLength] + "…" : text);
            return text.Length > 40 ? $"""<td title="{shown}">{shown}</td>""" : $"<td>{shown}</td>";
        }
        catch (Exception failure) when (failure is InvalidCastException or OverflowException)
        {
            // .NET has no type for it.
            return $"""<td class="quiet">{HtmlEncode(reader.GetDataTypeName(column))}</td>""";
        }
    }

    private static string Text(object? value) =>
        value switch
        {
            byte[] bytes => string.Create(CultureInfo.InvariantCulture, $"{bytes.Length:N0} bytes"),
            Array items => $"{{{string.Join(", ", items.Cast<object?>().Select(Text))}}}",
            DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
