using System.Text;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary>In dev, answers every request while a database waits for its evolutions, and runs them when asked.</summary>
internal sealed class EvolutionsPage(DatabaseStartup startup, Evolutions evolutions, LudoEnvironment environment)
{
    private const string Prefix = "/@evolutions";

    public Task Serve(HttpContext http, RequestDelegate next)
    {
        var isOwn = http.Request.Path.StartsWithSegments(Prefix, StringComparison.Ordinal, out var rest);
        if (!isOwn && startup.IsReady) return next(http);
        var refusal = DevPage.Refuse(http);
        if (isOwn && refusal is not null) return refusal.ExecuteAsync(http);

        IResult? result;
        try
        {
            result = (startup.Waiting(), isOwn && HttpMethods.IsPost(http.Request.Method) ? rest.Value : null) switch
            {
                (null, _) => isOwn ? Back(http.Request) : null,
                _ when refusal is not null => Unavailable(),
                (var plan, "/apply" or "/resolve" or "/accept") => Change(plan, http.Request, rest.Value![1..]),
                (var plan, _) => Offer(plan, http.Request, isOwn),
            };
        }
        catch (LudoException mistake)
        {
            if (HttpMethods.IsPost(http.Request.Method) && isOwn) startup.Warn(mistake.Message);
            result = refusal is null ? Failed(mistake, http.Request, isOwn) : Unavailable();
        }

        return result is null ? next(http) : result.ExecuteAsync(http);
    }

    private static IResult Unavailable() => Results.Text(
        "A database needs its evolutions. Open this page on the machine that runs it, or run 'ludo evolutions'.",
        statusCode: StatusCodes.Status503ServiceUnavailable);

    // The page that the developer was on the way to, if it is one of this application's.
    private static string Destination(HttpRequest request, bool isOwn)
    {
        if (!isOwn && HttpMethods.IsGet(request.Method)) return $"{request.PathBase}{request.Path}{request.QueryString}";
        return isOwn && request.Query["back"].ToString() is ['/', not ('/' or '\\'), ..] back && back.All(c => c is > ' ' and < '\x7F')
            ? back
            : $"{request.PathBase}/";
    }

    private static IResult Back(HttpRequest request) => Results.Redirect(Destination(request, isOwn: true));

    // ludo run follows this link after a save, when the page that has it answered a POST.
    private static string LookAgain(HttpRequest request, bool isOwn)
    {
        var href = $"{request.PathBase}{Prefix}?back={Uri.EscapeDataString(Destination(request, isOwn))}";
        return $"""<p><a href="{HtmlEncode(href)}" data-ludo-refresh>Look again</a></p>""";
    }

    private IResult Failed(LudoException mistake, HttpRequest request, bool isOwn)
    {
        var place = mistake.File is null ? "" : $"{mistake.File}({mistake.Line},{mistake.Column}): ";
        var excerpt = mistake.File is null ? "" : ScriptExcerpt.Html(Path.Combine(environment.RootPath, mistake.File), mistake.Line);
        return DevPage.Html(
            "The evolution failed",
            $"""
            <p class="quiet"><code>{HtmlEncode(place)}error {mistake.Id}</code></p>
            <h1>The evolution failed</h1>
            <p>{HtmlEncode(mistake.Description)}</p>
            {excerpt}{LookAgain(request, isOwn)}
            """,
            StatusCodes.Status500InternalServerError);
    }

    private static IResult Offer(Plan plan, HttpRequest request, bool isOwn, string? notice = null)
    {
        string Button(string verb, string label, string extra = "")
        {
            var action = $"{request.PathBase}{Prefix}/{verb}?plan={plan.Fingerprint}{extra}&back={Uri.EscapeDataString(Destination(request, isOwn))}";
            return $"""<form method="post" action="{HtmlEncode(action)}"><p><button>{label}</button></p></form>""";
        }

        var title = $"Database '{plan.Database.Name}' {(plan.Unfinished is null ? "needs evolution" : "is inconsistent")}";
        var body = new StringBuilder($"<h1>{HtmlEncode(title)}</h1>");
        void Paragraph(string text) => body.Append("<p>").Append(HtmlEncode(text)).Append("</p>");
        void Listing(string heading, Step step) => body.Append("<h2>").Append(HtmlEncode(heading)).Append("</h2>")
            .Append(step.IsUp ? "<pre>" : """<pre class="marked">""").Append(HtmlEncode(step.Listing)).Append("</pre>");

        if (notice is not null) Paragraph(notice);
        if (plan.UnfinishedStep is { } half)
        {
            Paragraph(plan.Inconsistency);
            body.Append("<p>Finish the script by hand or undo what it did, for example on <a href=\"").Append(HtmlEncode(request.PathBase + DatabasePage.Path))
                .Append("\">the database page</a>. Then say which. Neither button runs any of it.</p>");
            Listing($"Revision {half.Revision.Number}", half);
            body.Append(Button("resolve", "Mark it resolved")).Append(Button("resolve", "Mark it undone", "&undone=true"));
        }
        else
        {
            Paragraph(plan.Summary);
            if (plan.HasDowns)
            {
                Paragraph(plan.Conflict + " To keep your data, restore the scripts as they were and put the change in a new one.");
                var backup = plan.Database is SqliteDatabase ? "The file is backed up first." : "No backup is made.";
                body.Append("<p><strong>The Downs below may destroy data.</strong> ").Append(backup).Append("</p>");
            }

            foreach (var step in plan.Steps) Listing(step.Title, step);
            body.Append(Button("apply", plan.HasDowns ? "Apply, with the Downs" : "Apply"));
            if (plan.Edited.Count > 0)
            {
                Paragraph("If the database already is as the edited scripts say, as after a repair by hand, nothing needs to run.");
                body.Append(Button("accept", "Keep the data, and mark the edits as applied"));
            }
        }

        if (notice is not null) body.Append(LookAgain(request, isOwn));
        return DevPage.Html(title, body.ToString(), notice is null ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status409Conflict);
    }

    private IResult Change(Plan waiting, HttpRequest request, string verb)
    {
        using var evolver = evolutions.Open(waiting.Database, waiting.Scripts, startup.Report);
        var plan = evolver.Lock();
        if (plan.IsUpToDate) return Back(request);
        var fits = plan.Unfinished is not null ? verb == "resolve" : verb == "apply" || (verb == "accept" && plan.Edited.Count > 0);
        if (!fits || (request.Query["plan"] is [var seen] && seen != plan.Fingerprint))
        {
            return Offer(plan, request, isOwn: true, "Nothing was run, since the scripts or the database have changed. This is how they stand now.");
        }

        if (verb == "resolve") evolver.Resolve(plan, wasUndone: request.Query.ContainsKey("undone"));
        else if (verb == "accept") evolver.AcceptEdits(plan);
        else evolver.Apply(plan);
        return Back(request);
    }
}
