using System.Globalization;
using System.Net;
using System.Text;

namespace Ludo.Dev;

/// <summary>Writes both forms of a <see cref="Report"/> at once. It escapes all text that it is given.</summary>
internal sealed class ReportWriter
{
    private const int ContextLines = 4;
    private const int MaxLineLength = 300;

    private const string Styles = """
        <style>
        .kind { margin: 0 0 .4rem; color: var(--accent); font: 600 .85rem ui-monospace, monospace }
        .fix { font-size: 1.1rem }
        .place { margin: 1.25rem 0 0; font: 600 .85rem ui-monospace, monospace }
        .place + h2 { margin-top: .3rem } .source + .place { margin-top: 2.25rem }
        .source { padding: .5rem 0; tab-size: 4 }
        .source > span { display: block; width: max-content; min-width: 100%; padding-right: 1rem }
        .source i {
          display: inline-block; width: 3.6rem; padding-right: 1rem;
          color: var(--quiet); font-style: normal; text-align: right; user-select: none;
        }
        .source .marked { box-shadow: inset 3px 0 var(--accent) }
        .source u {
          color: var(--accent); font-weight: 700;
          text-decoration: underline wavy; text-underline-offset: .25em; text-decoration-skip-ink: none;
        }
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

    public ReportWriter Output(string value, string style = "") =>
        Add($"<pre{(style.Length > 0 ? $" class=\"{style}\"" : "")}>{Escape(value)}</pre>", $"\n{value}\n");

    public ReportWriter Folded(string summary, string value) =>
        Add($"<details><summary>{Escape(summary)}</summary><pre>{Escape(value)}</pre></details>", $"\n{value}\n");

    /// <summary>Markup for the browser alone.</summary>
    public ReportWriter Markup(string value) => Add(value, "");

    public ReportWriter Table(IReadOnlyList<string[]> rows, int marked = -1)
    {
        if (rows.Count == 0)
            return this;
        var widths = rows[0].Select((_, column) => Math.Min(60, rows.Max(row => row[column].Length))).ToList();
        html.Append("<div class=\"scroll\"><table>");
        foreach (var (index, row) in rows.Index())
        {
            var isMarked = index == marked;
            var cells = string.Concat(row.Select(cell => $"<td>{Escape(cell)}</td>"));
            var line = string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();
            Add($"<tr{(isMarked ? " class=\"marked\"" : "")}>{cells}</tr>", $"{(isMarked ? '>' : ' ')} {line}\n");
        }

        return Markup("</table></div>");
    }

    public static string Place(string file, int line, int column) =>
        string.Create(CultureInfo.InvariantCulture, $"{file}({line},{Math.Max(column, 1)})");

    /// <summary>A caption with the location of what follows.</summary>
    public ReportWriter Label(string value) => Add($"<p class=\"place\">{Escape(value)}</p>", $"\n{value}\n");

    /// <summary>The lines around a location in a file of the application, with that location marked.</summary>
    public ReportWriter Source(string folder, string file, int line, int column, int length)
    {
        var lines = ReadLines(Path.GetFullPath(file, folder));
        if (line < 1 || line > lines.Length)
            return this;

        html.Append("<pre class=\"source\">");
        var first = Math.Max(1, line - ContextLines);
        var last = Math.Min(lines.Length, line + ContextLines);
        for (var number = first; number <= last; number++)
        {
            var code = lines[number - 1] is { Length: > MaxLineLength } whole
                ? whole[..MaxLineLength] + "…"
                : lines[number - 1];
            var start = Math.Clamp(column - 1, 0, code.Length);
            var end = number == line ? Math.Clamp(start + length, start, code.Length) : start;
            var shown =
                end > start
                    ? $"{Escape(code[..start])}<u>{Escape(code[start..end])}</u>{Escape(code[end..])}"
                    : Escape(code);
            Add(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"<span{(number == line ? " class=\"marked\"" : "")}><i>{number}</i>{shown}</span>"
                ),
                string.Create(CultureInfo.InvariantCulture, $"{(number == line ? '>' : ' ')} {number, 4} | {code}\n")
            );
        }

        return Markup("</pre>");
    }

    /// <summary>Both forms as they are, so the caller escapes the first.</summary>
    public ReportWriter Add(string asHtml, string asText)
    {
        html.Append(asHtml);
        text.Append(asText);
        return this;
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
}
