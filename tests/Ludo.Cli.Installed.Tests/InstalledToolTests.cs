namespace Ludo.Cli.Installed.Tests;

public sealed class InstalledToolTests(InstalledTool tool) : IDisposable
{
    private static readonly Dictionary<string, string> Production = new()
    {
        ["LUDO_APPLICATION_SECRET"] = new string('s', 32),
        ["LUDO_HTTP_ADDRESS"] = "127.0.0.1",
    };

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_tool_carries_what_its_console_needs()
    {
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "new", "shop"]);

        var output = await ChildProcess.Run(scratch.Root, [tool.Ludo, "console", "shop", "-e", "6 * 7"], tool.OwnCache);

        Assert.Equal("42\n", output);
    }

    [Fact]
    public async Task A_teammates_clone_with_an_added_package_runs_and_publishes_with_dotnet_alone()
    {
        Assert.SkipWhen(ChildProcess.Find("git") is null, "git is not installed.");
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "new", "shop"]);
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "add", "greeting", "shop"]);
        scratch["shop/app/controllers/Application.cs"] = """
            public sealed class Application(LudoEnvironment environment, IConfiguration config) : Controller
            {
                public IResult Index() => Views.Application.Index($"{Greetings.Hello} {environment.Mode} {config["application.name"]}");
            }
            """;
        scratch["shop/db/evolutions/1.sql"] = "# --- !Ups";
        await Git("shop", "init");
        await Git("shop", "add", ".");
        await Git(
            "shop",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "-c",
            "commit.gpgsign=false",
            "commit",
            "-m",
            "Start"
        );
        await Git(".", "clone", "shop", "clone");

        using (var dev = new ChildProcess(scratch.PathOf("clone"), ["dotnet", "run", "--http.port=0"], tool.OwnCache))
        {
            using var client = await dev.Client();
            Assert.Contains("Hello Dev Shop", await client.GetStringAsync("/"));
        }

        Assert.Equal("", await Git("clone", "status", "--porcelain"));
        await ChildProcess.Run(
            scratch.PathOf("clone"),
            ["dotnet", "publish", "-o", scratch.PathOf("out")],
            tool.OwnCache
        );
        Assert.Equal(
            ["conf", "db", "public"],
            Directory.GetDirectories(scratch.PathOf("out")).Select(Path.GetFileName).Order()
        );

        using var withoutSecret = new ChildProcess(scratch.Root, [scratch.PathOf("out/Shop"), "--http.port=0"]);
        Assert.Equal(1, await withoutSecret.Exit());
        Assert.StartsWith("error LUDO3008: ", withoutSecret.Errors);
        await AssertServes("out/Shop", "Hello Prod Shop");
    }

    [Fact]
    public async Task Dist_makes_a_program_that_needs_no_sources()
    {
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "new", "shop"]);
        Assert.Contains(
            scratch.PathOf("out/Shop"),
            await ChildProcess.Run(scratch.Root, [tool.Ludo, "dist", "shop", "--out", "out"], tool.OwnCache)
        );
        Directory.Delete(scratch.PathOf("shop"), recursive: true);

        await AssertServes("out/Shop", "Shop is running");
    }

    [Fact]
    public async Task An_application_with_data_drafts_its_schema_and_is_published_with_the_command_that_applies_it()
    {
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "new", "shop", "--with", "postgres"]);
        scratch["shop/app/controllers/Application.cs"] = """
            public sealed record Tea(int Id);
            public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options) { public DbSet<Tea> Teas => Set<Tea>(); }
            public sealed class Application(ShopDb db) : Controller
            {
                [Transactional]
                public async Task<IResult> Index() => Text($"{await db.Teas.CountAsync()} teas");
            }
            """;
        Assert.Contains(
            "Wrote db/evolutions/1.sqlite.sql",
            await ChildProcess.Run(scratch.Root, [tool.Ludo, "evolutions", "new", "shop"], tool.OwnCache)
        );
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "dist", "shop", "--out", "out"], tool.OwnCache);

        using var early = new ChildProcess(scratch.Root, [scratch.PathOf("out/Shop"), "--http.port=0"], Production);
        Assert.Equal(1, await early.Exit());
        Assert.Contains("Run 'Shop evolutions apply'", early.Errors);
        await ChildProcess.Run(scratch.Root, [scratch.PathOf("out/Shop"), "evolutions", "apply"], Production);
        await AssertServes("out/Shop", "0 teas");
    }

    [Fact]
    public async Task Adding_a_second_database_translates_the_scripts_and_a_strict_check_finds_what_they_lack()
    {
        await ChildProcess.Run(scratch.Root, [tool.Ludo, "new", "shop", "--with", "data"]);
        scratch["shop/app/ShopDb.cs"] = """
            public sealed record Tea(int Id, int Grams);
            public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options) { public DbSet<Tea> Teas => Set<Tea>(); }
            """;
        scratch["shop/db/evolutions/1.sql"] = "-- !Ups\nCREATE TABLE Teas (Id INTEGER PRIMARY KEY AUTOINCREMENT);";

        await ChildProcess.Run(scratch.Root, [tool.Ludo, "add", "postgres", "shop"], tool.OwnCache);
        using var check = new ChildProcess(scratch.Root, [tool.Ludo, "check", "shop", "--strict"], tool.OwnCache);

        Assert.Contains("AS IDENTITY", scratch["shop/db/evolutions/1.postgres.sql"]);
        Assert.Equal(1, await check.Exit());
        Assert.Contains("warning LUDO6040: For sqlite: The column Teas.Grams is missing.", check.Errors);
    }

    private async Task AssertServes(string program, string expected)
    {
        using var prod = new ChildProcess(scratch.Root, [scratch.PathOf(program), "--http.port=0"], Production);
        using var client = await prod.Client();
        Assert.Contains(expected, await client.GetStringAsync("/"));
        Assert.Contains("color-scheme", await client.GetStringAsync("/public/stylesheets/main.css"));
    }

    private Task<string> Git(string folder, params string[] args) =>
        ChildProcess.Run(scratch.PathOf(folder), ["git", .. args]);
}
