using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Ludo.Production.Tests;

public sealed class StatusTests
{
    private static readonly CompiledApp App = new AppFiles
    {
        ["conf/routes"] =
            "GET /work Pages.work\nGET /wait Pages.wait\nGET /fail Pages.fail\nWS /socket Sockets.idle\nGET /*any Pages.any",
        ["app/views/page.html"] = "#{params Action work /}%{ work(); }%done",
        ["app/Pages.cs"] = """
            using System.Text.Json.Nodes;

            public sealed class Pages(Action<TimeSpan> advance, ICache cache) : Controller
            {
                public IResult Work(int ms) => Views.Page(() => advance(TimeSpan.FromMilliseconds(ms)));
                public IResult Fail() => Views.Page(() => throw new InvalidOperationException());
                public IResult Any(string any) => NotFound();

                public async Task<IResult> Wait()
                {
                    if (IsNew) return Suspend("2s");
                    await Delay("3s");
                    await cache.GetOrCreate("key", () => Task.FromResult(1), "1h");
                    await cache.Get<int>("key");
                    return Work(5);
                }
            }

            public sealed class Sockets : WebSocketController
            {
                public async Task Idle()
                {
                    await Outbound.Send("open");
                    await Inbound.NextEvent();
                }
            }

            public sealed class Kettles : IStatusSource
            {
                public string Name => "kettles";

                public ValueTask<JsonNode> Read(CancellationToken cancellationToken) => new(new JsonObject { ["boiling"] = 2, ["brand"] = "<b>" });
            }

            public sealed class Broken : IStatusSource
            {
                public string Name => "broken";
                public ValueTask<JsonNode> Read(CancellationToken cancellationToken) => throw new IOException("A secret");
            }

            public sealed class Wiring : Module
            {
                public override void ConfigureServices(IServiceCollection services, LudoEnvironment environment, IConfiguration config) =>
                    services.AddSingleton<IStatusSource, Kettles>().AddSingleton<IStatusSource, Broken>();
            }
            """,
    }.Compile();

    private readonly TestClock clock = new();

    [Fact]
    public async Task Each_action_and_template_has_its_count_errors_and_times()
    {
        await using var app = await Start(LudoMode.Dev);
        for (var ms = 1; ms <= 200; ms++)
            await app.Get($"/work?ms={ms}");
        await app.Get("/fail");

        var work = await Row(app, "actions", "Pages.Work", 200);
        Assert.Equal((0, 100.5, 200), ((int)work["errors"]!, (double)work["meanMs"]!, (double)work["maxMs"]!));
        Assert.InRange((double)work["p50Ms"]!, 94, 106);
        Assert.InRange((double)work["p99Ms"]!, 186, 200);
        Assert.Equal(1, (int)(await Row(app, "actions", "Pages.Fail", 1))["errors"]!);
        var page = await Row(app, "templates", "page", 201);
        Assert.Equal((1, 200), ((int)page["errors"]!, (double)page["maxMs"]!));
    }

    [Fact]
    public async Task Waiting_is_shown_apart_from_work()
    {
        await using var app = await Start(LudoMode.Dev);
        using var socket = await Depot.Socket(app.Address, "/socket");
        await socket.ReceiveAsync(new byte[8], default);
        var waiting = app.Get("/wait");
        await clock.WaitForTimer("2s");
        await Until(app, status => status["requests"]!.ToJsonString() == """{"active":0,"suspended":1,"sockets":1}""");

        clock.Advance(TimeSpan.FromSeconds(2));
        await clock.WaitForTimer("3s");
        await Until(app, status => status["requests"]!.ToJsonString() == """{"active":1,"suspended":0,"sockets":1}""");
        clock.Advance(TimeSpan.FromSeconds(3));
        await waiting;
        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default);

        var (wait, idle) = (await Row(app, "actions", "Pages.Wait", 1), await Row(app, "actions", "Sockets.Idle", 1));
        Assert.Equal(
            (5, 5000, 0, 5005),
            ((double)wait["maxMs"]!, (double)wait["meanWaitMs"]!, (double)idle["maxMs"]!, (double)idle["meanWaitMs"]!)
        );
        Assert.Equal("""{"hits":1,"misses":1,"hitRate":0.5}""", (await Until(app, _ => true))["cache"]!.ToJsonString());
    }

    [Fact]
    public async Task Dev_shows_a_page_to_a_browser_and_text_to_a_terminal_with_the_sections_of_modules()
    {
        await using var app = await Start(LudoMode.Dev);
        var (page, text) = (
            (await app.Get("/@status", "Accept: text/html")).Body,
            (await app.Get("/@status", "Accept: */*")).Body
        );

        Assert.Contains("<td>brand</td><td>&lt;b&gt;</td>", page);
        Assert.Contains("\nKettles\n  boiling  2\n  brand    <b>\n", text);
        Assert.Matches(@"\nMemory\n  resident +[0-9.]+ MB\n", text);
        Assert.Matches("\nBroken\n  failure  [0-9a-f]{12}\n", text);
        Assert.Equal(403, (await app.Get("/@status", "Host: evil.example")).Status);
    }

    [Theory]
    [InlineData("", "Bearer ", 404)]
    [InlineData("sesame", "Bearer sesame", 200)]
    [InlineData("sesame", "bearer sesame", 200)]
    [InlineData("sesame", "Bearer sesam", 401)]
    [InlineData("sesame", "sesame", 401)]
    public async Task Prod_shows_the_status_only_for_its_key(string key, string header, int expected)
    {
        await using var app = await Start(LudoMode.Prod, $"--application.statusKey={key}", "--http.path=/shop");
        var reply = await app.Get("/shop/@status", $"Authorization: {header}");

        Assert.Equal((expected, expected == 200), (reply.Status, reply.Body.Contains("uptime")));
        Assert.DoesNotContain(app.Folder, reply.Body);
    }

    [Fact]
    public async Task Readiness_follows_the_health_checks_and_needs_no_sign_in_or_known_host()
    {
        var health = HealthCheckResult.Healthy();
        await using var app = await App.Start(
            new()
            {
                Mode = LudoMode.Prod,
                Args = ["--http.allowedHosts=shop.example"],
                Adjust = builder =>
                    builder
                        .Services.AddSingleton<Action<TimeSpan>>(clock.Advance)
                        .AddAuthorization(rules => rules.FallbackPolicy = rules.DefaultPolicy)
                        .AddHealthChecks()
                        .AddCheck("kettle", () => health),
            }
        );
        Assert.Equal("200 ready", $"{await app.Get("/@health/ready")}");

        health = HealthCheckResult.Unhealthy();
        Assert.Equal(
            ("503 unhealthy", "200 live"),
            ($"{await app.Get("/@health/ready")}", $"{await app.Get("/@health/live")}")
        );
    }

    // A request is counted just after its response has gone.
    private static async Task<JsonNode> Until(RunningApp app, Func<JsonNode, bool> isSo)
    {
        for (var attempt = 0; ; attempt++)
        {
            var status = JsonNode.Parse((await app.Get("/@status.json")).Body)!;
            if (isSo(status))
                return status;
            Assert.True(attempt < 2000, status.ToString());
        }
    }

    private static async Task<JsonNode> Row(RunningApp app, string table, string name, int count)
    {
        JsonNode? Find(JsonNode status) =>
            status[table]!
                .AsArray()
                .FirstOrDefault(row => (string)row!["name"]! == name && (int)row["count"]! == count);
        return Find(await Until(app, status => Find(status) is not null))!;
    }

    private Task<RunningApp> Start(LudoMode mode, params string[] args) =>
        App.Start(
            new()
            {
                Mode = mode,
                Args = args,
                Time = clock,
                Adjust = builder => builder.Services.AddSingleton<Action<TimeSpan>>(clock.Advance),
            }
        );
}
