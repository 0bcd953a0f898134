using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ludo;

/// <summary>
/// Lays the status out for people, as text or as HTML. It knows no section, so a module's own looks like the rest.
/// </summary>
internal static class StatusLayout
{
    public static string Text(JsonObject report)
    {
        var text = new StringBuilder();
        foreach (var (title, rows, _) in Sections(report))
        {
            text.Append(text.Length == 0 ? "" : "\n").Append(title).Append('\n');
            var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
            foreach (var row in rows)
                text.Append("  ")
                    .Append(string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd())
                    .Append('\n');
        }

        return text.ToString();
    }

    public static string Html(JsonObject report)
    {
        var sections = Sections(report).ToLookup(section => section.HasHeadings, Section);
        return $"""
            <h1>Status</h1>
            <p class="quiet">Since the last reload. Times of actions leave out what they spend in <code>Suspend</code>,
              <code>WaitFor</code>, <code>Delay</code> and open sockets. Also as <a href="@status.json">JSON</a>.</p>
            <div style="display: grid; gap: 0 1.5rem;
              grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr))">
            {string.Concat(sections[false])}
            </div>
            <div style="white-space: nowrap">{string.Concat(sections[true])}</div>
            """;

        static string Section((string Title, List<string[]> Rows, bool HasHeadings) section)
        {
            var title = WebUtility.HtmlEncode(section.Title);
            var rows = section.Rows.Select((row, index) => Row(row, section.HasHeadings && index == 0 ? "th" : "td"));
            var table = $"<table>{string.Concat(rows)}</table>";
            return $"""<section><h2>{title}</h2><div class="scroll">{table}</div></section>""";
        }

        static string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{WebUtility.HtmlEncode(cell)}</{tag}>"))}</tr>";
    }

    private static IEnumerable<(string Title, List<string[]> Rows, bool HasHeadings)> Sections(JsonObject report)
    {
        foreach (var (name, section) in report)
        {
            var title = string.Concat(Words(name).Select((c, index) => index == 0 ? char.ToUpperInvariant(c) : c));
            if (section is JsonObject { Count: > 0 } values)
                yield return (title, [.. values.Select(each => new[] { Label(each.Key), Cell(each) })], false);
            if (section is not JsonArray table || table.OfType<JsonObject>().ToList() is not [_, ..] rows)
                continue;
            var keys = rows.SelectMany(row => row.Select(each => each.Key)).Distinct().ToList();
            yield return (
                title,
                [
                    [.. keys.Select(Label)],
                    .. rows.Select(row => keys.Select(key => Cell(new(key, row[key]))).ToArray()),
                ],
                true
            );
        }
    }

    private static string Words(string key) => JsonNamingPolicy.KebabCaseLower.ConvertName(key).Replace('-', ' ');

    private static string Label(string key) =>
        Words(key).Replace(" bytes", "", StringComparison.Ordinal).Replace(" seconds", "", StringComparison.Ordinal);

    private static string Cell(KeyValuePair<string, JsonNode?> entry)
    {
        var text = entry.Value?.ToString().ReplaceLineEndings(" ") ?? "";
        if (!long.TryParse(text, CultureInfo.InvariantCulture, out var number))
            return text;
        if (entry.Key.EndsWith("Bytes", StringComparison.Ordinal))
            return string.Create(CultureInfo.InvariantCulture, $"{number / 1e6:0.0} MB");
        return entry.Key.EndsWith("Seconds", StringComparison.Ordinal)
            ? $"{(Duration)TimeSpan.FromSeconds(number)}"
            : text;
    }
}
