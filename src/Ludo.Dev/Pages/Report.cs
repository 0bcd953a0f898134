using System.Globalization;
using System.Net;
using System.Text;

namespace Ludo.Dev;

/// <summary>A finished dev page, as HTML for a browser and as text for any other client.</summary>
internal sealed record Report(string Title, string Html, string Text)
{
    /// <summary>The mistakes in the application's files, if that is what this shows.</summary>
    public IReadOnlyList<Mistake> Causes { get; init; } = [];

    public static Report Read(BinaryReader input) => new(input.ReadString(), input.ReadString(), input.ReadString())
    {
        Causes = Mistake.ReadAll(input),
    };

    public void Write(BinaryWriter output)
    {
        Array.ForEach([Title, Html, Text], output.Write);
        Mistake.WriteAll(output, Causes);
    }

    /// <summary>Sends it. Since it shows source, a request that may not use a dev page gets only the status.</summary>
    public Task Send(HttpContext http, int status)
    {
        var obstacle = DevPage.Obstacle(http);
        if (http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase))
            return DevPage.Html(obstacle is null ? Title : $"{status}", obstacle is null ? Html : $"<h1>{status}</h1><p>{obstacle}</p>", status)
                .ExecuteAsync(http);
        (http.Response.StatusCode, http.Response.ContentType) = (status, null);
        (http.Response.Headers.CacheControl, http.Response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
        return new TextResult(obstacle ?? Text, "text/plain; charset=utf-8").ExecuteAsync(http);
    }
}

/// <summary>Writes both forms of a <see cref="Report"/> at once. All that it is given is text.</summary>
internal sealed class ReportWriter
{
    private const int LinesAround = 4;
    private const int LongestLine = 300;

    private const string Styles = """
        <style>
        .kind { margin: 0 0 .4rem; color: var(--accent); font: 600 .85rem ui-monospace, monospace }
        .fix { font-size: 1.1rem }
        .place { margin: 1.25rem 0 0; font: 600 .85rem ui-monospace, monospace }
        .place + h2 { margin-top: .3rem } .source + .place { margin-top: 2.25rem }
        .source { padding: .5rem 0; tab-size: 4 }
        .source > span { display: block; width: max-content; min-width: 100%; padding-right: 1rem }
        .source i { display: inline-block; width: 3.6rem; padding-right: 1rem; color: var(--quiet); font-style: normal; text-align: right; user-select: none }
        .source .marked { box-shadow: inset 3px 0 var(--accent) }
        .source u { color: var(--accent); font-weight: 700; text-decoration: underline wavy; text-underline-offset: .25em; text-decoration-skip-ink: none }
        td { white-space: nowrap } td:last-child { width: 100% }
        summary { margin-top: 1.5rem; color: var(--quiet); cursor: pointer }
        form { display: flex; flex-wrap: wrap; gap: .5rem; margin: 1rem 0 } form input { flex: 1; min-width: 10rem }
        </style>
        """;

    private readonly string title;
    private readonly StringBuilder html = new(Styles);
    private readonly StringBuilder text = new();

    public ReportWriter(string kind, string title)
    {
        this.title = title;
        Add($"<p class=\"kind\">{Escape(kind)}</p><h1>{Escape(title)}</h1>", $"{kind}\n{title}\n");
    }

    public static string Escape(string? value) => WebUtility.HtmlEncode(value ?? "");

    public ReportWriter Heading(string value) => Add($"<h2>{Escape(value)}</h2>", $"\n{value}\n");

    public ReportWriter Paragraph(string? value, string style = "") =>
        string.IsNullOrEmpty(value) ? this : Add($"<p class=\"{style}\">{Escape(value)}</p>", value + "\n");

    public ReportWriter Output(string value) => Add($"<pre>{Escape(value)}</pre>", $"\n{value}\n");

    public ReportWriter Folded(string summary, string value) =>
        Add($"<details><summary>{Escape(summary)}</summary><pre>{Escape(value)}</pre></details>", $"\n{value}\n");

    /// <summary>Markup for the browser alone.</summary>
    public ReportWriter Markup(string value) => Add(value, "");

    public ReportWriter Table(IReadOnlyList<string[]> rows, int marked = -1)
    {
        if (rows.Count == 0) return this;
        var widths = rows[0].Select((_, column) => Math.Min(60, rows.Max(row => row[column].Length))).ToList();
        html.Append("<div class=\"scroll\"><table>");
        foreach (var (index, row) in rows.Index())
        {
            Add(
                $"<tr{(index == marked ? " class=\"marked\"" : "")}>{string.Concat(row.Select(cell => $"<td>{Escape(cell)}</td>"))}</tr>",
                $"{(index == marked ? '>' : ' ')} {string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()}\n");
        }

        return Markup("</table></div>");
    }

    public static string Place(string file, int line, int column) =>
        string.Create(CultureInfo.InvariantCulture, $"{file}({line},{Math.Max(column, 1)})");

    /// <summary>A line that says where the next thing is.</summary>
    public ReportWriter Label(string value) => Add($"<p class=\"place\">{Escape(value)}</p>", $"\n{value}\n");

    /// <summary>The lines around a place in a file of the application, with that place marked.</summary>
    public ReportWriter Source(string folder, string file, int line, int column, int length)
    {
        var lines = ReadLines(Path.GetFullPath(file, folder));
        if (line < 1 || line > lines.Length) return this;

        html.Append("<pre class=\"source\">");
        for (var number = Math.Max(1, line - LinesAround); number <= Math.Min(lines.Length, line + LinesAround); number++)
        {
            var code = lines[number - 1] is { Length: > LongestLine } whole ? whole[..LongestLine] + "…" : lines[number - 1];
            var start = Math.Clamp(column - 1, 0, code.Length);
            var end = number == line ? Math.Clamp(start + length, start, code.Length) : start;
            var shown = end > start ? $"{Escape(code[..start])}<u>{Escape(code[start..end])}</u>{Escape(code[end..])}" : Escape(code);
            Add(
                string.Create(CultureInfo.InvariantCulture, $"<span{(number == line ? " class=\"marked\"" : "")}><i>{number}</i>{shown}</span>"),
                string.Create(CultureInfo.InvariantCulture, $"{(number == line ? '>' : ' ')} {number,4} | {code}\n"));
        }

        return Markup("</pre>");
    }

    public Report Finish() => new(title, html.ToString(), text.ToString());

    private static string[] ReadLines(string path)
    {
        try
        {
            return TextDecoding.Decode(File.ReadAllBytes(path)).TrimEnd('\n').Split('\n');
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private ReportWriter Add(string asHtml, string asText)
    {
        html.Append(asHtml);
        text.Append(asText);
        return this;
    }
}
