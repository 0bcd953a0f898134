using System.Globalization;

namespace Ludo.Dev.Tests;

/// <summary>
/// An application under <c>ludo run</c> that counts what is done to it, in files that outlive a reload.
/// </summary>
public sealed class Wall : IAsyncLifetime, IDisposable
{
    public const string Template = "app/views/Pages/index.html";

    public DevRun Run { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Run.Files["App.csproj"] = DevRun.ProjectWith(
            ["Ludo.Data", "Ludo.Mail"],
            "YamlDotNet",
            "Microsoft.EntityFrameworkCore.Sqlite",
            "MailKit",
            "System.CommandLine"
        );
        Run.Files["conf/application.conf"] =
            "application.log=WARN\nhttp.path=/wall\ndb=fs\nmail.smtp.from=wall@example.org";
        Run.Files["conf/routes"] = """
            GET /               Pages.index
            POST /posts         Pages.post
            GET /chart          Pages.chart
            GET /invite         Pages.invite
            DELETE /cut         Pages.cut
            GET /count/{name}   Pages.count
            GET /notes/{action} Notes.{action}
            GET /public/        staticDir:public
            GET /htmx.js        staticFile:node_modules/htmx.org/dist/htmx.min.js
            """;
        Run.Files["db/evolutions/1.sql"] = "-- !Ups\nCREATE TABLE note (body text);";
        Run.Files["public/site.css"] = "";
        Run.Files["public/.well-known/security.txt"] = "";
        Run.Files["node_modules/htmx.org/dist/htmx.min.js"] = "// htmx";
        Run.Files["app/views/Mails/invite.html"] =
            """#{params string home /}<a href="${home}" target="_self">Come</a>""";
        Run.Files[Template] = """
            <script src="@{'/node_modules/htmx.org/dist/htmx.min.js'}"></script>
            <a href="@{'/public/.well-known/security.txt'}"></a>
            <h1>Wall</h1>
            <form method="post" action="@{Pages.post()}">
              <input name="author"> <textarea name="text"></textarea> <input type="checkbox" name="pin">
              <input type="radio" name="colour" value="red" checked> <input type="radio" name="colour" value="blue">
              <select name="size" onchange="if (performance.getEntriesByType('navigation')[0].type == 'reload') form.submit()">
                <option>S</option><option>L</option>
              </select>
              <button>Post it</button>
            </form>
            """;
        Run.Files["app/Pages.cs"] = """
            public sealed class Pages(Ludo.Mail.IMailer mailer) : Controller
            {
                public IResult Index() => Views.Pages.Index();

                public IResult Post() => Counted("posts", "<h1>Posted</h1>");

                public IResult Chart(bool again = false)
                {
                    File.WriteAllText("public/chart.svg", $"{Guid.NewGuid()}");
                    var script = again ? "<script>setInterval(() => fetch('chart'), 300)</script>" : "";
                    return Counted("charts", $"<link rel=stylesheet href=public/site.css><h1>Chart</h1>{script}");
                }

                public IResult Cut()
                {
                    var page = Counted("cuts", "");
                    var connection = Request.HttpContext.Features.Get<Microsoft.AspNetCore.Connections.Features.IConnectionSocketFeature>()!;
                    connection.Socket.Shutdown(System.Net.Sockets.SocketShutdown.Both);
                    return page;
                }

                public async Task<IResult> Invite()
                {
                    await mailer.Send(new() { To = ["ada@example.org"], Subject = "Invitation", Body = Views.Mails.Invite($"http://{Request.Host}/wall/") });
                    return Text("");
                }

                public IResult Count(string name) => Text($"{(File.Exists(name) ? new FileInfo(name).Length : 0)}");

                private IResult Counted(string name, string html)
                {
                    File.AppendAllText(name, ".");
                    return Html(html);
                }
            }
            """;
        Run.Files["app/views/Notes/list.html"] = """
            #{params IQueryable<string> notes /}
            #{list 1..3}
              ${notes.Count()}
            #{/list}
            """;
        Run.Files["app/Notes.cs"] = """
            using System.Data.Common;
            using Microsoft.EntityFrameworkCore;
            using Microsoft.EntityFrameworkCore.Diagnostics;

            public sealed class Notes(WallDb db) : Controller
            {
                private IQueryable<string> All => db.Database.SqlQueryRaw<string>("SELECT body AS Value FROM note WHERE body <> '<b>'");

                public async Task<IResult> Awaited()
                {
                    await All.ToListAsync();
                    for (var n = 0; n < 4; n++)
                        await All.AnyAsync(body => body.Length == n);
                    return Ok();
                }

                public IResult Listed() => Views.Notes.List(All);

                public IResult Written()
                {
                    foreach (var sql in Enumerable.Range(0, 210).Prepend(0).Select(n => $"DELETE FROM note WHERE body = '{n}'"))
                        db.Database.ExecuteSqlRaw(sql);
                    return Ok();
                }

                public IResult Broken() => Text($"{db.Database.ExecuteSqlRaw("DELETE FROM absent")}");
            }

            public sealed class WallDb(DbContextOptions<WallDb> options) : DbContext(options)
            {
                protected override void OnConfiguring(DbContextOptionsBuilder options) => options.AddInterceptors(new SlowToOpen());
            }

            // Opening a connection to a server takes a while, and the query then goes on without its caller's stack.
            public sealed class SlowToOpen : DbConnectionInterceptor
            {
                public override async Task ConnectionOpenedAsync(DbConnection connection, ConnectionEndEventData data, CancellationToken cancellation = default) =>
                    await Task.Delay(20, cancellation);
            }
            """;
        await Run.Start();
    }

    /// <summary>Saves a template.</summary>
    public void Touch() => Run.Save(Template, Run.Files[Template] + "\n");

    public async Task<int> Count(string name) =>
        int.Parse((await Run.Get("/wall/count/" + name)).Body, CultureInfo.InvariantCulture);

    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    public void Dispose() => Run.Dispose();
}

/// <summary>The tests that share one <see cref="Wall"/>.</summary>
[CollectionDefinition(nameof(Wall))]
public sealed class WallTests : ICollectionFixture<Wall>;
