using System.Text;
using Microsoft.Extensions.DependencyInjection;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary>In dev, handles every request while evolutions wait for approval, and runs them when asked.</summary>
internal sealed class EvolutionsPage(
    DatabaseStartup startup,
    ScriptLoader loader,
    Evolutions evolutions,
    IServiceProvider services
)
{
    public const string Prefix = "/@evolutions";

    public Task Serve(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        var isOwnPath = request.Path.StartsWithSegments(Prefix, StringComparison.Ordinal, out var rest);
        if (!isOwnPath && startup.IsReady)
            return next(http);

        var forbidden = DevPage.Refuse(http);
        if (isOwnPath && forbidden is not null)
            return forbidden.ExecuteAsync(http);

        var postedAction = isOwnPath && HttpMethods.IsPost(request.Method) ? rest.Value ?? "" : null;
        IResult? result;
        try
        {
            var plan = startup.FindPendingPlan();
            if (plan is null)
                result = isOwnPath ? WhenUpToDate(request, postedAction) : null;
            else if (forbidden is not null)
                result = Unavailable();
            else if (postedAction is "/apply" or "/resolve" or "/accept")
                result = RunAction(plan, request, postedAction[1..]);
            else
                result = ShowPlan(plan, request, isOwnPath);
        }
        catch (LudoException error)
        {
            if (postedAction is not null)
                startup.Warn(error.Message);
            result = forbidden is null ? ShowError(error, request, isOwnPath) : Unavailable();
        }

        return result is null ? next(http) : result.ExecuteAsync(http);
    }

    private static IResult Unavailable() =>
        Results.Text(
            "A database needs its evolutions. Open this page on the machine that runs it, or run 'ludo evolutions'.",
            statusCode: StatusCodes.Status503ServiceUnavailable
        );

    // The page that the developer was on the way to, if it is one of this application's.
    private static string Destination(HttpRequest request, bool isOwnPath)
    {
        if (!isOwnPath && HttpMethods.IsGet(request.Method))
            return $"{request.PathBase}{request.Path}{request.QueryString}";
        return
            isOwnPath
            && request.Query["back"].ToString() is ['/', not ('/' or '\\'), ..] back
            && back.All(c => c is > ' ' and < '\x7F')
            ? back
            : $"{request.PathBase}/";
    }

    private static IResult Back(HttpRequest request) => Results.Redirect(Destination(request, isOwnPath: true));

    // ludo run follows this link after a save, when the page that has it answered a POST.
    private static string RefreshLink(HttpRequest request, bool isOwnPath)
    {
        var href = $"{request.PathBase}{Prefix}?back={Uri.EscapeDataString(Destination(request, isOwnPath))}";
        return $"""<p><a href="{HtmlEncode(href)}" data-ludo-refresh>Look again</a></p>""";
    }

    private IResult WhenUpToDate(HttpRequest request, string? postedAction)
    {
        // Other requests were on their way to a page of the application.
        var isForDraft = postedAction == "/draft" || request.Query.ContainsKey("draft") || request.Query.Count == 0;
        if (!isForDraft || postedAction is not (null or "/draft"))
            return Back(request);

        var page = ActivatorUtilities.CreateInstance<DraftPage>(
            services,
            request,
            Destination(request, isOwnPath: true)
        );
        return postedAction is null ? page.Show() : page.Write();
    }

    private IResult ShowError(LudoException error, HttpRequest request, bool isOwnPath)
    {
        var place = error.File is null ? "" : $"{error.File}({error.Line},{error.Column}): ";
        var excerpt = error.File is null ? "" : ScriptExcerpt.Html(loader.FullPathOf(error.File), error.Line);
        return DevPage.Html(
            "The evolution failed",
            $"""
            <p class="quiet"><code>{HtmlEncode(place)}error {error.Id}</code></p>
            <h1>The evolution failed</h1>
            <p>{HtmlEncode(error.Description)}</p>
            {excerpt}{RefreshLink(request, isOwnPath)}
            """,
            StatusCodes.Status500InternalServerError
        );
    }

    private static IResult ShowPlan(Plan plan, HttpRequest request, bool isOwnPath, string? notice = null)
    {
        string Button(string verb, string label, string extra = "")
        {
            var back = Uri.EscapeDataString(Destination(request, isOwnPath));
            var action = $"{request.PathBase}{Prefix}/{verb}?plan={plan.Fingerprint}{extra}&back={back}";
            return $"""<form method="post" action="{HtmlEncode(action)}"><p><button>{label}</button></p></form>""";
        }

        var state = plan.Unfinished is null ? "needs evolution" : "is inconsistent";
        var title = $"Database '{plan.Database.Name}' {state}";
        var body = new StringBuilder($"<h1>{HtmlEncode(title)}</h1>");
        void Paragraph(string text) => body.Append("<p>").Append(HtmlEncode(text)).Append("</p>");
        void Listing(string heading, Step step) =>
            body.Append("<h2>")
                .Append(HtmlEncode(heading))
                .Append("</h2>")
                .Append(step.IsUp ? "<pre>" : """<pre class="marked">""")
                .Append(HtmlEncode(step.Listing))
                .Append("</pre>");

        if (notice is not null)
            Paragraph(notice);
        if (plan.UnfinishedStep is { } unfinished)
        {
            Paragraph(plan.Inconsistency);
            body.Append("<p>Finish the script by hand or undo what it did, for example on <a href=\"")
                .Append(HtmlEncode(request.PathBase + DatabasePage.Path))
                .Append("\">the database page</a>. Then say which. Neither button runs any of it.</p>");
            Listing($"Revision {unfinished.Revision.Number}", unfinished);
            body.Append(Button("resolve", "Mark it resolved"))
                .Append(Button("resolve", "Mark it undone", "&undone=true"));
        }
        else
        {
            Paragraph(plan.Summary);
            if (plan.HasDowns)
            {
                Paragraph(
                    plan.Conflict
                        + " To keep your data, restore the scripts as they were and put the change in a new one."
                );
                var backup = plan.Database.ManagedFile is not null
                    ? "The file is backed up first."
                    : "No backup is made.";
                body.Append("<p><strong>The Downs below may destroy data.</strong> ").Append(backup).Append("</p>");
            }

            var ups = plan.Steps.Where(step => step.IsUp).Select(step => step.Section.Text);
            if (ups.Any(text => text.Contains(SectionBuilder.LossPrefix, StringComparison.Ordinal)))
                body.Append("<p><strong>This loses data, at the lines marked DATA LOSS.</strong></p>");
            foreach (var step in plan.Steps)
                Listing(step.Title, step);
            body.Append(Button("apply", plan.HasDowns ? "Apply, with the Downs" : "Apply"));
            if (plan.Edited.Count > 0)
            {
                Paragraph(
                    "If the database already is as the edited scripts say, "
                        + "as after a repair by hand, nothing needs to run."
                );
                body.Append(Button("accept", "Keep the data, and mark the edits as applied"));
            }
        }

        if (notice is not null)
            body.Append(RefreshLink(request, isOwnPath));
        return DevPage.Html(
            title,
            body.ToString(),
            notice is null ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status409Conflict
        );
    }

    private IResult RunAction(Plan pending, HttpRequest request, string action)
    {
        using var session = evolutions.Open(new DatabaseScripts(pending.Database, [pending.Set]), startup.Report);
        session.Lock();
        var plan = session.ReadPlans().Single();
        if (plan.IsUpToDate)
            return Back(request);

        var isOffered = plan.Unfinished is not null
            ? action == "resolve"
            : action == "apply" || (action == "accept" && plan.Edited.Count > 0);
        var hasChanged = request.Query["plan"] is [var approved] && approved != plan.Fingerprint;
        if (!isOffered || hasChanged)
        {
            return ShowPlan(
                plan,
                request,
                isOwnPath: true,
                "Nothing was run, since the scripts or the database have changed. This is how they stand now."
            );
        }

        if (action == "resolve")
            session.Resolve(plan, wasUndone: request.Query.ContainsKey("undone"));
        else if (action == "accept")
            session.AcceptEdits(plan);
        else
            session.Apply([plan]);
        return Back(request);
    }
}
