using System.Net;
using System.Text.RegularExpressions;
using Ludo.Cli;

namespace Ludo.Dev.Slips.Tests;

/// <summary>
/// A small application with every kind of file, under <c>ludo run</c>, in which one slip at a time is made.
/// </summary>
public sealed partial class Notebook : IAsyncLifetime, IDisposable
{
    public const string Code = "app/controllers/Notes.cs";
    public const string Model = "app/models/Note.cs";
    public const string Job = "app/jobs/Tidy.cs";
    public const string Template = "app/views/Notes/index.html";
    public const string Layout = "app/views/main.html";
    public const string Tag = "app/views/tags/card.html";
    public const string Routes = "conf/routes";
    public const string Conf = "conf/application.conf";
    public const string MessagesFile = "conf/messages";
    public const string Script = "db/evolutions/1.sql";

    private static readonly Dictionary<string, string> Original = new()
    {
        [Code] = """
            using Microsoft.EntityFrameworkCore;

            namespace App.Controllers;

            public sealed class Notes(NotesDb db, IJobs jobs) : Controller
            {
                public async Task<IResult> Index()
                {
                    var notes = await db.Notes.ToListAsync();
                    return Views.Notes.Index(notes);
                }

                public IResult Show(int id) => Text($"{id}");

                public async Task<IResult> Create(string author, Draft draft)
                {
                    if (author.Length == 0)
                    {
                        return BadRequest();
                    }

                    await Delay("1s");
                    await jobs.Now(new Tidy());
                    return Redirect(Routes.Notes.Show(draft.Text.Length));
                }
            }

            """,
        [Model] = """
            using Microsoft.EntityFrameworkCore;

            public sealed record Draft([Required] string Text);

            public sealed class Note
            {
                public int Id { get; set; }
                public string Text { get; set; } = "";
            }

            public sealed class NotesDb(DbContextOptions<NotesDb> options) : DbContext(options)
            {
                public DbSet<Note> Notes => Set<Note>();
            }

            """,
        [Job] = """
            [Every("1h")]
            public sealed record Tidy : Job
            {
                public Task Run() => Task.CompletedTask;
            }

            """,
        [Template] = """
            #{params List<Note> notes /}
            #{extends 'main.html' /}
            <h1>&{'title'}</h1>
            #{list items:notes, as:'note'}
              #{card note:note /}
            #{/list}
            #{if notes.Count == 0}
              <p>&{'count', notes.Count}</p>
            #{/if}
            <a href="@{Notes.show(1)}">${notes.Capacity}</a>

            """,
        [Layout] = """
            <link rel="stylesheet" href="@{'/public/site.css'}">
            <main>#{doLayout /}</main>

            """,
        [Tag] = """
            #{params Note note /} ${note.Id}
            <p>${note.Text}</p>

            """,
        [Routes] = """
            GET   /             Notes.index
            GET   /notes/{id}   Notes.show
            POST  /notes        Notes.create
            GET   /public/      staticDir:public

            """,
        [Conf] = """
            application.log=WARN
            application.langs=en
            application.session.maxAge=1h
            application.session.secure=false
            http.maxBodySize=10MB
            db.url=sqlite::memory:
            files=${application.path}/files

            """,
        [MessagesFile] = """
            title=Notes
            count={0,plural,one{# note} other{# notes}}
            hello=Hello {0}, from &{title}
            cafe=Caf\u00e9

            """,
        [Script] = """
            -- !Ups
            CREATE TABLE Notes (
                Id integer PRIMARY KEY,
                Text text NOT NULL DEFAULT ''
            );
            CREATE INDEX NotesByText ON Notes (Text);
            INSERT INTO Notes (Text)
                VALUES ('first');

            -- !Downs
            DROP TABLE Notes;

            """,
        ["public/site.css"] = "",
    };

    private readonly DevRun run = new();

    public async ValueTask InitializeAsync()
    {
        run.Files["App.csproj"] = DevRun.ProjectWith(
            ["Ludo.Data", "Ludo.Jobs"],
            "YamlDotNet",
            "Microsoft.EntityFrameworkCore.Sqlite",
            "Quartz",
            "System.CommandLine"
        );
        run.Files["app/Usings.cs"] = "global using Ludo.Jobs;";
        foreach (var (name, text) in Original)
            run.Files[name] = text;
        await run.Start();
        var page = await run.Get("/", "Accept: text/html");
        Assert.Contains("<p>first</p>", page.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("data-warnings", page.Body, StringComparison.Ordinal);
    }

    /// <summary>
    /// Makes a slip, and gives what the page, the terminal and <c>ludo check</c> each say, from their first word on.
    /// </summary>
    public async Task<string[]> Report(string file, params (string Right, string Wrong)[] slips)
    {
        var text = Original[file];
        foreach (var (right, wrong) in slips)
        {
            Assert.Equal(2, text.Split(right).Length);
            text = text.Replace(right, wrong, StringComparison.Ordinal);
        }

        foreach (var (name, original) in Original.Where(pair => run.Files[pair.Key] != pair.Value))
            run.Save(name, original);
        var printed = run.Process.Lines.Count;
        run.Save(file, text);

        var page = await run.Get("/", "Accept: text/html");
        var check = await Check();
        return [FirstOnPage(page.Body), FromFirstMistake(run.Process.Lines.Skip(printed)), FromFirstMistake(check)];
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public void Dispose() => run.Dispose();

    // In this process, because a new one would spend most of its time warming up the compiler. Ludo.Cli.Checkout.Tests
    // runs the real command.
    private async Task<IEnumerable<string>> Check()
    {
        // The check loads the built program, which Windows would then lock against the next build.
        if (OperatingSystem.IsWindows())
        {
            using var process = run.Command("check");
            await process.Exit();
            return process.Lines;
        }

        using var output = new StringWriter();
        var terminal = new Terminal(output, output);
        await CommandLine.Run(
            ["check", run.Files.Root],
            terminal,
            new BundledPackages("absent"),
            CancellationToken.None
        );
        return output.ToString().Split('\n');
    }

    // A page that works has its warnings in a notice.
    private static string FirstOnPage(string html) =>
        WebUtility.HtmlDecode(
            Warnings().Match(html) is { Success: true } notice
                ? notice.Groups[1].Value
                : Markup().Replace(html, " ").Trim()
        );

    // The application's log puts its own prefix before a warning.
    private static string FromFirstMistake(IEnumerable<string> lines) =>
        string.Join('\n', lines.Select(line => Mistake().Match(line).Value).Where(mistake => mistake.Length > 0));

    [GeneratedRegex("data-warnings=\"([^\"]*)\"")]
    private static partial Regex Warnings();

    [GeneratedRegex("<(head|style)>.*?</\\1>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Markup();

    [GeneratedRegex(@"(\S+\(\d+,\d+\): )?(error|warning) [A-Z]+\d+: .*")]
    private static partial Regex Mistake();
}
