namespace Ludo.Controllers.Tests;

/// <summary>
/// A library that brings routes and files. Here the files are put in place by hand; the tests of the command line pack
/// one.
/// </summary>
public sealed class LibraryTests
{
    private static readonly Lazy<CompiledApp> Board = new(() =>
        new AppFiles
        {
            IsLibrary = true,
            ModuleName = "board",
            ["conf/routes"] = "GET / Pages.index\n-> /more more.Routes\nGET /public/ staticDir:public",
            ["conf/more.routes"] = "* /{action} Pages.{action}",
            ["conf/messages"] = "board.title=Board\nboard.empty=Nothing yet",
            ["conf/messages.fr"] = "board.title=Tableau",
            ["conf/messages.de"] = "board.title=Brett",
            ["conf/reference.conf"] = "ludo.modules.enabled += Acme.BoardModule\nboard { size = 10, colour = green }",
            ["public/board.css"] = "p {}",
            ["app/views/Pages/index.html"] = """
                #{params string look /}&{'board.title'}|&{'board.empty'}|${look}|@{Pages.index()}|@@{Pages.back()}|@{'/public/board.css'}
                <script>#{jsAction @Pages.back() /}</script>
                """,
            ["app/Board.cs"] = """
                namespace Acme;
                public sealed record Look(IConfiguration Config);
                public sealed class BoardModule() : SimpleModule(Bind<Look>().ToSelf());
                public sealed class Pages(Look look) : Controller
                {
                    public IResult Index() => Views.Pages.Index($"{look.Config["board.size"]} {look.Config["board.colour"]}");
                    public IResult Back() => Redirect(Routes.Pages.Index());
                }
                """,
        }.Compile()
    );

    private static readonly Lazy<CompiledApp> Site = new(() => Mounting("-> /club/news board.Routes").Compile());

    [Fact]
    public async Task Its_pages_link_to_each_other_and_to_its_files_under_the_prefix()
    {
        await using var app = await Site.Value.Start(new() { Args = ["--http.path=/site"] });

        var page = (await app.Get("/site/club/news")).Body.Split(['|', '\n'], 7);

        Assert.Equal(["/site/club/news/", $"{app.Address}site/club/news/more/back"], page[3..5]);
        Assert.StartsWith("/site/club/news/public/board.css?v=", page[5], StringComparison.Ordinal);
        Assert.Contains(
            "return \"/site/club/news/more/back\"",
            page[6].Replace("\\/", "/").Replace("\"+\"", ""),
            StringComparison.Ordinal
        );
        Assert.Equal("200 p {}", $"{await app.Get(page[5])}");
        Assert.Equal("/site/club/news/", (await app.Get("/site/club/news/more/back"))["Location"]);
        Assert.Equal(404, (await app.Get("/site/club/news/public/..%2Fconf%2Freference.conf")).Status);
    }

    [Fact]
    public async Task Its_messages_and_defaults_give_way_to_the_applications()
    {
        await using var app = await Site.Value.Start();

        Assert.StartsWith("Board|Be the first|10 red|", (await app.Get("/club/news")).Body, StringComparison.Ordinal);
        Assert.StartsWith(
            "Tableau|",
            (await app.Get("/club/news", "Accept-Language: fr")).Body,
            StringComparison.Ordinal
        );
        Assert.Empty(app.Log.Problems);
    }

    [Fact]
    public async Task The_application_keeps_the_name_of_its_own_controller_and_can_use_the_librarys_links_and_keys()
    {
        await using var app = await Site.Value.Start();

        Assert.Empty(Site.Value.Diagnostics);
        Assert.Equal("200 Board / /club/news", $"{await app.Get("/")}");
    }

    [Fact]
    public async Task Disabling_its_module_is_named_as_the_cause_of_a_missing_service()
    {
        var error = await Assert.ThrowsAsync<LudoException>(() =>
            Site.Value.Start(new() { Args = ["--ludo.modules.disabled=BoardModule"] })
        );

        Assert.EndsWith("These are not enabled: Acme.BoardModule.", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("* /{club}/news module:board", "conf/routes(2,3): error LUDO1010: The module 'board' could not link")]
    [InlineData(
        "* /news module:bord",
        "conf/routes(2,16): error LUDO1010: There are no routes called 'bord'. Did you mean 'board'?"
    )]
    [InlineData("-> /news more.Routes", "conf/routes(2,10): error LUDO1010: There are no routes called 'more'.")]
    public void A_wrong_mount_is_a_compile_error(string line, string expected) =>
        Assert.Contains(Mounting(line).Compile().Diagnostics, found =>
            found.StartsWith(expected, StringComparison.Ordinal)
        );

    [Fact]
    public void A_name_that_is_no_plain_word_is_a_compile_error() =>
        Assert.Contains(
            "LUDO4005",
            Assert.Single(
                new AppFiles { IsLibrary = true, ModuleName = "../up" }
                    .Compile()
                    .Diagnostics
            ),
            StringComparison.Ordinal
        );

    private static AppFiles Mounting(string line)
    {
        var files = new AppFiles
        {
            References = { Board.Value },
            ["conf/routes"] = $"GET / Pages.index\n{line}",
            ["conf/application.conf"] = "application.langs=en,fr\nboard.colour=red\nludo.modules.enabled=OwnModule",
            ["conf/messages"] = "board.empty=Be the first",
            ["app/views/Pages/index.html"] = "&{'board.title'} @{Pages.index()} @{Acme.Pages.index()}",
            ["app/Pages.cs"] = """
                public sealed class OwnModule : Module;
                public sealed class Pages : Controller { public IResult Index() => Views.Pages.Index(); }
                """,
        };
        foreach (
            var (path, content) in Board.Value.Files.All.Where(file =>
                file.Key.Split('/') is ["public", _] or ["conf", not ("routes" or "more.routes")]
            )
        )
            files.With("modules/board/" + path, content);
        return files;
    }
}
