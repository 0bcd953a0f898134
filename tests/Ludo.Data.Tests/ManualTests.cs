using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data.Tests;

/// <summary>The manual's examples, from the Helpdesk application, with its tables drafted for each database.</summary>
public abstract class ManualTests(IDatabaseServer? server) : Site(server)
{
    private static readonly Lazy<CompiledApp> Helpdesk = new(() =>
    {
        var files = new AppFiles
        {
            ["conf/routes"] = Repository.Read("tests/Helpdesk/conf/routes") + "GET /join/{team} Teams.join",
            ["app/Teams.cs"] = """
                global using Ludo.Data;

                public sealed class Teams : Controller
                {
                    public IResult Join(string team) { Session["team"] = team; return Ok(); }
                }
                """,
        };
        foreach (var path in Repository.Files("tests/Helpdesk/app", "*.cs"))
            files[path["tests/Helpdesk/".Length..]] = Repository.Read(path);
        return files.Compile();
    });

    private delegate Task<Reply> Member(string method, string target);

    protected override CompiledApp App => Helpdesk.Value;

    [Fact]
    public async Task Related_rows_are_saved_loaded_searched_and_protected()
    {
        await using var app = await StartWithModel();
        var send = await JoinWithProject(app, team: 1);
        Query("""INSERT INTO "Tags" ("Name") VALUES ('bug'), ('urgent')""");

        await send("POST", "/tickets?projectId=1&title=Caf%C3%A9&tagIds=1&tagIds=2");

        Assert.Equal("""[{"title":"Café","tags":["bug","urgent"]}]""", Unescape(await send("GET", "/projects/1")));
        Assert.Equal(
            """[{"title":"Café","project":"Site","votes":0}]""",
            Unescape(await send("GET", "/tickets?q=CAFE+site"))
        );
        Assert.Equal("409 Delete its tickets first.", $"{await send("DELETE", "/projects/1")}");
        Assert.Equal("409 Your team has a project of that name.", $"{await send("POST", "/projects?name=Site")}");
    }

    [Theory]
    [InlineData("GET", "/projects/1", "404")]
    [InlineData("POST", "/tickets?projectId=1&title=Mine", "404")]
    [InlineData("PUT", "/tickets/1?title=Mine&version=0", "404")]
    [InlineData("POST", "/tickets/1/votes", "404")]
    [InlineData("GET", "/tickets", "200 []")]
    public async Task One_team_cannot_reach_the_rows_of_another(string method, string target, string expected)
    {
        await using var app = await StartWithModel();
        var first = await JoinWithProject(app, team: 1);
        await first("POST", "/tickets?projectId=1&title=Ours");
        var second = await JoinWithProject(app, team: 2);

        Assert.StartsWith(expected, $"{await second(method, target)}");
        Assert.Equal("Ours 0", Query("""SELECT "Title" || ' ' || "Votes" FROM "Tickets" """));
    }

    [Fact]
    public async Task The_second_of_two_edits_of_one_version_is_refused()
    {
        await using var app = await StartWithModel();
        var send = await JoinWithProject(app, team: 1);
        await send("POST", "/tickets?projectId=1&title=Old");

        Assert.Equal("200 1", $"{await send("PUT", "/tickets/1?title=First&version=0")}");
        Assert.Equal(409, (await send("PUT", "/tickets/1?title=Second&version=0")).Status);
        Assert.Equal("First", Query("""SELECT "Title" FROM "Tickets" """));
    }

    [Fact]
    public async Task Votes_and_claims_that_come_at_once_keep_their_rules()
    {
        await using var app = await StartWithModel();
        var send = await JoinWithProject(app, team: 1);
        var ids = Enumerable.Range(1, 12).ToList();
        foreach (var id in ids)
            await send("POST", $"/tickets?projectId=1&title={id}");

        await Task.WhenAll(ids.Select(_ => send("POST", "/tickets/1/votes")));
        var claims = await Task.WhenAll(ids.Select(id => send("POST", $"/tickets/{id}/claim?name=ada")));

        Assert.Equal("12", Query("""SELECT sum("Votes") FROM "Tickets" """));
        Assert.Equal((3, 9), (claims.Count(reply => reply.Status == 200), claims.Count(reply => reply.Status == 409)));
    }

    private static string Unescape(Reply reply) => System.Text.RegularExpressions.Regex.Unescape(reply.Body);

    private static async Task<Member> JoinWithProject(RunningApp app, int team)
    {
        var cookie = (await app.Get($"/join/{team}"))["Set-Cookie"]!.Split(';')[0];
        Member send = (method, target) => app.Send(method, target, $"Cookie: {cookie}", "Sec-Fetch-Site: same-origin");
        Assert.Equal(200, (await send("POST", "/projects?name=Site")).Status);
        return send;
    }

    public sealed class OnSqlite() : ManualTests(null)
    {
        [Fact]
        public async Task A_context_that_configures_itself_keeps_its_own_provider()
        {
            await using var app = await Start(LudoMode.Test, "--warehouse.connection=Server=127.0.0.1");
            await using var scope = app.Host.Services.CreateAsyncScope();
            var type = app
                .Host.Services.GetRequiredService<Contexts>()
                .All.Single(each => each.Type.Name == "WarehouseDb");

            Assert.True(type.Resolve(scope.ServiceProvider).Database.IsSqlServer());
        }
    }

    public sealed class OnPostgres(PostgresServer server) : ManualTests(server);

    public sealed class OnMySql(MariaDbServer server) : ManualTests(server);
}
