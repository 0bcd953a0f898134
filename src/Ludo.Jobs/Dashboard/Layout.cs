using System.Globalization;
using Ludo.Extensibility;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs;

/// <summary>The frame, the addresses and the small parts that the dashboard's pages share.</summary>
internal sealed class Layout(HttpContext http, PathString root)
{
    private const string NoticeKey = "ludo-jobs";

    private static readonly Markup Styles = $$"""
        <style>
        body { max-width: 80rem; padding-top: 1.25rem }
        nav, .bar { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem; margin: .75rem 0 }
        header nav { gap: 1.5rem; margin-bottom: 1.5rem; border-bottom: 1px solid var(--line) }
        nav a { color: inherit; text-decoration: none }
        header a { padding: .5rem 0; border-bottom: 2px solid transparent }
        header a[aria-current] { border-color: var(--accent); font-weight: 600 }
        main nav a { padding: .25rem .8rem; border: 1px solid var(--line); border-radius: 1rem }
        main nav a[aria-current] { border-color: var(--accent); background: var(--mark); font-weight: 600 }
        button.plain { padding: .25rem .8rem; border: 1px solid var(--quiet); background: none; color: inherit }
        button.plain { font: .85rem/1.6 system-ui, sans-serif }
        label input, label select { max-width: 70vw; padding: .25rem .5rem }
        input[type=checkbox] { width: 1.1rem; height: 1.1rem }
        th, td { padding: .5rem .8rem; vertical-align: baseline; white-space: nowrap }
        tbody tr > * { border-top: 1px solid var(--line) }
        .facts tr:first-child > * { border-top: 0 }
        .facts td, td.wide { width: 100%; min-width: 16rem; white-space: normal; overflow-wrap: anywhere }
        [role=status], .warning { padding: .6rem 1rem; border-radius: .5rem; background: var(--mark) }
        [role=status] { border-left: 4px solid var(--accent) }
        pre, li { white-space: pre-wrap; overflow-wrap: anywhere }
        </style>
        """;

    private readonly DateTimeOffset now = http.RequestServices.GetRequiredService<JobStore>().Clock.Estimate;

    public string Home => http.Request.PathBase.Add(root).ToUriComponent();

    /// <summary>A page with no menu, for someone who has not been let in.</summary>
    public static IResult Refusal(string reason, int status) =>
        DevPage.Html("Forbidden", Markup.Of($"<main><h1>Forbidden</h1><p>{reason}</p></main>").ToString(), status);

    public static string Label(JobChange change, JobState state) =>
        change == JobChange.Retry && state is (JobState.Scheduled or JobState.Finished)
            ? "Run"
            : CultureInfo.InvariantCulture.TextInfo.ToTitleCase(change.Name);

    /// <summary>A button for each change that applies to a state.</summary>
    public static IEnumerable<Markup> Buttons(JobState state, string field, string suffix) =>
        from change in JobChange.All
        where change.States.Contains(state)
        let label = $"{Label(change, state)} {suffix}"
        select Markup.Of($"""<button class="plain" name="{field}" value="{change.Name}">{label}</button>""");

    public static IEnumerable<Markup> Hidden(IEnumerable<KeyValuePair<string, string?>> fields) =>
        from field in fields
        where field.Value is not null
        select Markup.Of($"""<input type="hidden" name="{field.Key}" value="{field.Value}">""");

    public static Markup Link(string url, string text, bool isCurrent = false)
    {
        var current = Markup.If(isCurrent, $" aria-current=\"page\"");
        return $"""<a href="{url}"{current}>{text}</a>""";
    }

    /// <summary>A table in a box that scrolls on a narrow screen, also by keyboard.</summary>
    public static Markup Table(string name, IEnumerable<string> headings, IEnumerable<Markup> rows)
    {
        var cells = headings.Select(heading => Markup.Of($"""<th scope="col">{heading}</th>"""));
        return $"""
            <div class="scroll" role="region" aria-label="{name}" tabindex="0">
            <table><thead><tr>{cells}</tr></thead><tbody>{rows}</tbody></table>
            </div>
            """;
    }

    public string Url(string page, IEnumerable<KeyValuePair<string, string?>>? fields = null) =>
        $"{Home}/{page}{QueryString.Create((fields ?? []).Where(field => field.Value is not null))}";

    public string ListUrl(JobChoice choice) => Url("jobs", choice.Fields);

    /// <summary>How long ago a moment was, or how far ahead it is.</summary>
    public Markup Time(DateTimeOffset? moment)
    {
        if (moment is not { } known)
            return $"-";
        var length = JobText.Length((known - now).Duration());
        var text = known > now ? $"in {length}" : $"{length} ago";
        var exact = JobText.Moment(known);
        return $"""<time datetime="{exact}" title="{exact}">{text}</time>""";
    }

    /// <summary>Sends the browser on, so that reloading repeats nothing. The next page shows the notice.</summary>
    public IResult Redirect(string url, string? notice = null)
    {
        if (notice is not null)
            http.GetFlash()[NoticeKey] = notice;
        http.Response.Headers.Location = url;
        return TypedResults.StatusCode(StatusCodes.Status303SeeOther);
    }

    public IResult Message(string title, string text, int status) => Page(title, null, $"<p>{text}</p>", status);

    public IResult Page(string title, Section? section, Markup body, int status = StatusCodes.Status200OK)
    {
        var notice = http.GetFlash()[NoticeKey];
        var noticeBox = Markup.If(notice is not null, $"""<p role="status">{notice}</p>""");
        var menu = Enum.GetValues<Section>().Select(entry => Link(UrlOf(entry), $"{entry}", entry == section));
        Markup page = $"""
            {Styles}
            <header><nav aria-label="Dashboard">{menu}</nav></header>
            <main>
            {noticeBox}
            <h1>{title}</h1>
            {body}
            </main>
            """;
        return DevPage.Html($"{title} · Jobs", page.ToString(), status);
    }

    private string UrlOf(Section section) =>
        section switch
        {
            Section.Jobs => ListUrl(new JobChoice(JobState.Failed)),
            Section.Schedules => Url("schedules"),
            Section.Workers => Url("workers"),
            _ => Home,
        };
}
