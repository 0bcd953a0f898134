using System.Globalization;
using static Ludo.Dev.ReportWriter;

namespace Ludo.Dev;

/// <summary><c>/@requests</c>: the recent requests, newest first, each with its parameters and its SQL.</summary>
internal static class RequestPages
{
    public const string Path = "/@requests";

    private const string Styles = """
        <style>
        .request { border: 1px solid var(--line); border-radius: .5rem; margin: .4rem 0; background: var(--panel) }
        .request > summary {
          display: flex; flex-wrap: wrap; gap: .1rem 1rem; margin: 0; padding: .45rem .9rem; border-radius: .5rem;
          font: .85rem/1.6 ui-monospace, monospace;
        }
        .request > summary b { flex: 1; min-width: 12rem; color: var(--ink); overflow-wrap: anywhere }
        .request > summary b ~ span { min-width: 5rem; text-align: right }
        .request > div { padding: 0 .9rem .5rem }
        .request strong { color: var(--accent) }
        .request pre { white-space: pre-wrap; overflow-wrap: anywhere }
        </style>
        """;

    /// <summary>A link to the page, for the other dev pages.</summary>
    public static string Link(HttpContext http) =>
        $"<a href=\"{Escape($"{RoutePages.PrefixOf(http)}{Path}")}\">Recent requests</a>";

    public static Report List(HttpContext http, List<RecordedRequest> requests)
    {
        var page = new ReportWriter($"the last {RequestFolder.MaxRequests}", "Requests").Markup(Styles);
        if (requests.Count == 0)
            page.Paragraph("There has been no request yet.", "quiet");
        foreach (var request in requests)
            Write(page, request, isOpen: ReferenceEquals(request, requests[0]));

        var routes = Escape($"{RoutePages.PrefixOf(http)}{RoutePages.Path}");
        return page.Markup($"<p><a href=\"{routes}\">Routes</a></p>").Finish();
    }

    private static void Write(ReportWriter page, RecordedRequest request, bool isOpen)
    {
        var repeats = request.Queries.Where(query => request.TimesRead(query) > 1).ToList();
        page.Markup($"<details class=\"request\"{(isOpen ? " open" : "")}>");
        WriteSummary(page, request, hasRepeats: repeats.Count > 0);
        page.Markup("<div>");

        foreach (var same in repeats.GroupBy(query => query.Sql))
            page.Paragraph(Advice([.. same]));
        string[] route = ["route", request.Route.Length > 0 ? request.Route : "none of conf/routes"];
        page.Table([route, .. request.Parameters]);
        foreach (var query in request.Queries)
            page.Label(Caption(query)).Output(query.Sql, repeats.Contains(query) ? "marked" : "");

        var unlisted = request.QueryCount - request.Queries.Sum(query => query.Count);
        if (unlisted > 0)
            page.Paragraph($"{unlisted} more are not listed.", "quiet");
        page.Markup("</div></details>");
    }

    private static void WriteSummary(ReportWriter page, RecordedRequest request, bool hasRepeats)
    {
        var time = request.StartedAt.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        var target = $"{request.Method} {request.Path}";
        var flag = hasRepeats ? "N+1" : "";
        string[] facts =
        [
            request.QueryCount == 1 ? "1 query" : $"{request.QueryCount} queries",
            $"{request.Status}",
            Milliseconds(request.Duration) + (request.HasEnded ? "" : " so far"),
        ];

        var spans = string.Concat(facts.Select(fact => $"<span>{fact}</span>"));
        page.Add(
            $"<summary{(hasRepeats ? " class=\"marked\"" : "")}>"
                + $"<span>{time}</span><b>{Escape(target)}</b><strong>{flag}</strong>{spans}</summary>",
            $"\n{time}  {target}  {string.Join("  ", facts)}  {flag}".TrimEnd() + "\n"
        );
    }

    private static string Advice(List<RecordedQuery> same)
    {
        var sources = same.Select(query => query.Source).Where(source => source.Length > 0).ToList();
        var place = sources.Count > 0 ? $", at {string.Join(" and ", sources)}" : "";
        return $"The same query ran {same.Sum(query => query.Count)} times{place}. "
            + "Ask for all those rows in one query, such as with Include, Select or Contains.";
    }

    private static string Caption(RecordedQuery query)
    {
        string[] parts =
        [
            query.Source,
            query.Count > 1 ? $"{query.Count} times" : "",
            Milliseconds(query.Duration),
            query.HasFailed ? "failed" : "",
        ];
        return string.Join(", ", parts.Where(part => part.Length > 0));
    }

    private static string Milliseconds(TimeSpan duration) =>
        string.Create(CultureInfo.InvariantCulture, $"{duration.TotalMilliseconds:0.0} ms");
}
