namespace Ludo.Cli.Publish.Tests;

public sealed class NativeProgramTests
{
    [Fact]
    public async Task A_new_application_publishes_as_a_native_program_with_no_warning()
    {
        Assert.SkipWhen(
            OperatingSystem.IsWindows() || ChildProcess.Find("clang", "gcc") is null,
            "Neither clang nor gcc is installed."
        );
        using var scratch = new ScratchFolder();
        var launcher = Path.Combine(Repository.Root, "ludo");
        await ChildProcess.Run(scratch.Root, [launcher, "new", "shop"]);
        scratch["shop/conf/routes"] += "GET /count Counter.show\nGET /day Counter.day\n";
        scratch["shop/app/controllers/Counter.cs"] = """
            using System.Text.Json.Serialization;

            public sealed class Counter(ICache cache) : Controller
            {
                public async Task<IResult> Show() => Json(await cache.GetOrCreate("count", () => Task.FromResult(2.5)));

                public async Task<IResult> Day()
                {
                    await cache.Set("visit", new Visit(DayOfWeek.Friday, DayOfWeek.Monday));
                    return Json(await cache.Get<Visit>("visit"));
                }
            }

            public sealed record Visit(DayOfWeek Day, DayOfWeek? Next);

            [JsonSerializable(typeof(Visit))]
            internal sealed partial class ShopJson : JsonSerializerContext;
            """;

        // The user's own package cache is used here, since the native compiler is a large download.
        using var dist = new ChildProcess(scratch.Root, [launcher, "dist", "shop", "--out", "out", "--aot"]);
        var status = await dist.Exit();
        Assert.Equal((0, "Publishing Shop...\n"), (status, dist.Errors));
        Assert.Empty(Directory.GetFiles(scratch.PathOf("out"), "*.dll"));
        Directory.Delete(scratch.PathOf("shop"), recursive: true);

        var secret = new Dictionary<string, string>
        {
            ["LUDO_APPLICATION_SECRET"] = (await ChildProcess.Run(scratch.Root, [launcher, "secret"])).Trim(),
        };
        using var program = new ChildProcess(
            scratch.Root,
            [scratch.PathOf("out/Shop"), "--http.port=0", "--http.address=127.0.0.1"],
            secret
        );
        using var client = await program.Client();
        Assert.Contains("<h1>Shop is running</h1>", await client.GetStringAsync("/"));
        Assert.Contains("color-scheme", await client.GetStringAsync("/public/stylesheets/main.css"));
        Assert.Equal("2.5", await client.GetStringAsync("/count"));
        Assert.Equal("""{"day":"Friday","next":"Monday"}""", await client.GetStringAsync("/day"));
    }
}
