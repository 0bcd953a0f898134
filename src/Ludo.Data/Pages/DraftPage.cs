using System.Text;
using Ludo.Data.Dialects;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary>In dev, shows how the model differs from the scripts, and writes the draft when asked.</summary>
/// <remarks>The answers about renames and drops are in the query, so the page keeps no state.</remarks>
/// <param name="request">A request that may use dev pages.</param>
/// <param name="back">The page of the application to return to.</param>
/// <param name="databases">The application's databases.</param>
/// <param name="drafter">Makes and writes drafts.</param>
/// <param name="startup">Holds requests until a new script has been applied.</param>
internal sealed class DraftPage(
    HttpRequest request,
    string back,
    Databases databases,
    Drafter drafter,
    DatabaseStartup startup
)
{
    private readonly StringBuilder body = new();
    private readonly DraftChoices choices = ReadChoices(request.Query);

    private IEnumerable<Database> Candidates =>
        databases.All.Where(database =>
            drafter.HasModel(database)
            && ScriptLoader.IsEnabled(database)
            && (request.Query["database"] is not [var name] || name == database.Name)
        );

    public IResult Show() => Show(notice: null);

    public IResult Write()
    {
        if (Candidates.FirstOrDefault() is { } database)
        {
            using var session = drafter.Open(database);
            var drafts = Draft(session);
            if (request.Query["draft"] == drafts.Fingerprint && drafts.Leftovers.Count == 0)
            {
                drafter.Write(session, drafts, startup.Report);
                startup.NoteNewScript();
                return Results.Redirect(back);
            }
        }

        return Show("Nothing was written, since the model or the scripts have changed. This is how they stand now.");
    }

    private static DraftChoices ReadChoices(IQueryCollection query)
    {
        var choices = DraftChoices.From(query["rename"].OfType<string>(), query["drop"].OfType<string>());
        choices.Keeps.UnionWith(query["keep"].OfType<string>());
        return choices;
    }

    private DraftSet Draft(DraftSession session)
    {
        var drafts = session.Draft(new DialectChoice(session).Ready, choices);
        drafts.Validate(choices);
        return drafts;
    }

    private IResult Show(string? notice)
    {
        var status = notice is null ? StatusCodes.Status200OK : StatusCodes.Status409Conflict;
        foreach (var database in Candidates)
        {
            using var session = drafter.Open(database);
            var drafts = Draft(session);
            if (drafts.IsEmpty && drafts.Leftovers.Count == 0)
                continue;

            var title = $"The model of database '{database.Name}' has changed";
            Add("h1", title);
            Add("p", notice);
            if (drafts.Leftovers is [var leftover, ..])
                AddQuestion(database, leftover);
            else
                AddDraft(database, drafts);
            return DevPage.Html(title, body.ToString(), status);
        }

        const string Covered = "The scripts cover the model";
        Add("h1", Covered);
        Add("p", notice);
        Add("p", "There is nothing to draft or to apply.");
        AddHtml($"""<p><a href="{HtmlEncode(back)}">Back to the application</a></p>""");
        return DevPage.Html(Covered, body.ToString(), status);
    }

    private void AddQuestion(Database database, Leftover leftover)
    {
        void Answer(string label, string key, string value)
        {
            var href = Link(database, "", "", new KeyValuePair<string, string?>(key, value));
            AddHtml($"""<li><a href="{HtmlEncode(href)}">{HtmlEncode(label)}</a></li>""");
        }

        Add("p", $"{leftover.Statement} What has become of it? You will see the script before anything is changed.");
        AddHtml("<ul>");
        foreach (var name in leftover.NewNames)
            Answer($"It was renamed to {name}", "rename", new Rename(leftover.Name, name).ToString());
        Answer($"Drop it, with its {(leftover.IsTable ? "rows" : "values")}", "drop", leftover.Name);
        Answer("Keep it, outside the model", "keep", leftover.Name);
        AddHtml("</ul>");
    }

    private void AddDraft(Database database, DraftSet drafts)
    {
        AddHtml("<ul>");
        foreach (var difference in drafts.Collect(draft => draft.Findings.Differences.Select(each => each.Text)))
            Add("li", difference);
        foreach (var rename in choices.Renames)
            Add("li", $"{rename.Old} was renamed to {rename.New}.");
        AddHtml("</ul>");
        foreach (var warning in drafts.Collect(draft => draft.Warnings))
            AddHtml($"<p><strong>{HtmlEncode(warning)}</strong></p>");

        var action = Link(database, "/draft", drafts.Fingerprint);
        AddHtml(
            $"""<form method="post" action="{HtmlEncode(action)}"><p><button>Write this script</button></p></form>"""
        );
        Add("p", "That does what 'ludo evolutions new' does. You can edit the script before you apply it.");
        foreach (var draft in drafts.All)
        {
            Add("h2", $"For {draft.Dialect.Name}");
            Add("pre", draft.Text);
        }
    }

    private string Link(
        Database database,
        string path,
        string fingerprint,
        params KeyValuePair<string, string?>[] answer
    )
    {
        KeyValuePair<string, string?>[] query =
        [
            new("draft", fingerprint),
            new("database", database.Name),
            .. choices.Renames.Select(rename => new KeyValuePair<string, string?>("rename", rename.ToString())),
            .. choices.Drops.Select(name => new KeyValuePair<string, string?>("drop", name)),
            .. choices.Keeps.Select(name => new KeyValuePair<string, string?>("keep", name)),
            .. answer,
            new("back", back),
        ];
        return $"{request.PathBase}{EvolutionsPage.Prefix}{path}{QueryString.Create(query)}";
    }

    private void AddHtml(string html) => body.Append(html);

    private void Add(string element, string? text)
    {
        if (text is not null)
            AddHtml($"<{element}>{HtmlEncode(text)}</{element}>");
    }
}
