using System.Xml.Linq;

namespace Ludo.Cli.Checkout.Tests;

/// <summary>
/// A module is packed, required by a new application, mounted, tested and published, all by the real tools.
/// </summary>
public sealed class PackageTests(PackageTests.ShopWithBoard fixture) : IClassFixture<PackageTests.ShopWithBoard>
{
    private static readonly Dictionary<string, string> Board = new()
    {
        ["Acme.Board.csproj"] = """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <LudoUsings>enable</LudoUsings>
                <LudoModule>board</LudoModule>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Ludo" Version="*-*" />
              </ItemGroup>
            </Project>
            """,
        ["conf/routes"] = "GET / Notes.index\nGET /public/ staticDir:public",
        ["conf/messages"] = "board.title=Notice board",
        ["conf/reference.conf"] = """
            ludo.modules.enabled += Acme.BoardModule
            board.size = 10
            """,
        ["db/evolutions/1.sql"] = "-- !Ups\nCREATE TABLE pin (body text);",
        ["db/evolutions/2.sqlite.sql"] = "-- !Ups\nINSERT INTO pin VALUES ('from the board');",
        ["public/styles/board.css"] = "h1 { color: teal }",
        ["app/views/Notes/index.html"] =
            "#{params int size /}<h1>&{'board.title'} for ${size}</h1><a href=\"@{'/public/styles/board.css'}\">Style</a>",
        ["app/Notes.cs"] = """
            namespace Acme;
            public sealed record Wall(IConfiguration Config);
            public sealed class BoardModule() : SimpleModule(Bind<Wall>().ToSelf());
            public sealed class Notes(Wall wall) : Controller
            {
                public IResult Index() => Views.Notes.Index(wall.Config.GetNumber("board.size", 0));
            }
            """,
    };

    private const string BoardTests = """
        public sealed class BoardTests
        {
            [Fact]
            public async Task The_board_is_mounted()
            {
                await using var app = await TestApp.Start();
                var page = await app.Client.Get(Routes.Notes.Index());
                var style = await page.Click("Style");
                Assert.Equal("/news Notice board for 10 h1 { color: teal }", $"{page.Url.AbsolutePath} {page.Texts("h1")[0]} {style.Text}");
            }

            [Fact]
            public async Task Its_evolutions_run_before_those_of_the_application()
            {
                await using var app = await TestApp.Start();
                await using var connection = await app.Get<Ludo.Data.IDatabases>().Open();
                await using var command = connection.CreateCommand();
                command.CommandText = "SELECT body FROM note";
                Assert.Equal("from the board", await command.ExecuteScalarAsync());
            }
        }
        """;

    private readonly ScratchFolder shop = fixture.Files;

    [Fact]
    public void Deps_lists_the_module() =>
        Assert.StartsWith("Shop\n├── Acme.Board 1.0.0\n└── Ludo ", fixture.Dependencies);

    [Fact]
    public async Task In_tests_the_module_is_mounted_and_its_evolutions_run()
    {
        Assert.Contains("Total: 3, Errors: 0, Failed: 0", await Ludo(shop, 0, "test"));
        Assert.Equal(3, XDocument.Load(shop.PathOf("test-result/junit.xml")).Descendants("testcase").Count());
    }

    [Fact]
    public async Task A_filtered_run_with_a_setting_reports_its_one_failure()
    {
        Assert.Contains(
            "Notice board for 3",
            await Ludo(shop, 1, "test", "--filter", "is mounted", "--board.size=3", "--report", "ci/tests.xml")
        );
        Assert.Single(
            Assert.Single(XDocument.Load(shop.PathOf("ci/tests.xml")).Descendants("testcase")).Elements("failure")
        );
    }

    [Fact]
    public async Task The_evolutions_of_a_module_can_be_marked_as_applied() =>
        Assert.Contains(
            "Marked the module 'board'",
            await Ludo(shop, 0, "evolutions", "mark-applied", "--module", "board")
        );

    [Fact]
    public async Task The_published_program_has_the_evolutions_and_pages_of_the_module()
    {
        await Ludo(shop, 0, "dist", "--out", "dist");
        var secret = "--application.secret=" + new string('s', 32);
        var applied = await ChildProcess.Run(shop.Root, ["dotnet", "dist/Shop.dll", "evolutions", "apply", secret]);
        Assert.Contains("Applied modules/board/db/evolutions/2.sqlite.sql", applied);
        using var program = new ChildProcess(
            shop.Root,
            ["dotnet", "dist/Shop.dll", "--urls=http://127.0.0.1:0", secret]
        );
        using var client = await program.Client();
        Assert.StartsWith(
            "<h1>Notice board for 10</h1><a href=\"/news/public/styles/board.css?v=",
            await client.GetStringAsync("/news")
        );
        Assert.Equal("h1 { color: teal }", await client.GetStringAsync("/news/public/styles/board.css"));
    }

    private static async Task<string> Ludo(ScratchFolder shop, int status, params string[] args) =>
        (await PackedModule.Run(shop, status, args)).Output;

    /// <summary>A new application with a database, which requires the packed module and mounts it.</summary>
    public sealed class ShopWithBoard(NewApplication application) : IAsyncLifetime
    {
        public ScratchFolder Files { get; } = application.Copy();

        /// <summary>What <c>ludo deps</c> printed while the module was the only requirement.</summary>
        public string Dependencies { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            await PackedModule.Require(Files, "Acme.Board", Board);
            Files["conf/routes"] += "->  /news  board.Routes";
            Files["test/BoardTests.cs"] = BoardTests;
            Dependencies = await Ludo(Files, 0, "deps");

            await Ludo(Files, 0, "add", "data");
            Files["db/evolutions/1.sql"] = "-- !Ups\nCREATE TABLE note AS SELECT body FROM pin;";
        }

        public ValueTask DisposeAsync()
        {
            Files.Dispose();
            return default;
        }
    }
}
