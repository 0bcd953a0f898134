namespace Ludo.Templates.Tests;

/// <summary>An application replaces the templates of a module, and lends it a layout.</summary>
public sealed class OverrideTests
{
    private const string Layout = "#{extends 'app:main.html' /}<board>#{doLayout /}</board>";

    private static readonly Lazy<CompiledApp> Board = new(() =>
        new AppFiles
        {
            IsLibrary = true,
            ModuleName = "board",
            ["conf/routes"] = "GET / Pages.index\nGET /notes/{id} Pages.show\nGET /public/ staticDir:public",
            ["conf/messages"] = "board.title=Board",
            ["public/board.css"] = "p {}",
            ["app/views/layout.html"] = Layout,
            ["app/views/tags/card.html"] = "#{params Note note, string mark = '*' /}[${mark}${note.Text}#{doBody /}]",
            ["app/views/Pages/footer.html"] = "#{params int count /}of ${count}",
            ["app/views/Pages/index.html"] = """
                #{params Note note, int count, string? hint = null /}
                #{extends 'layout.html' /}
                #{set title:'Notes' /}
                &{'board.title'} #{card note}!#{/card} @{show(1)} @{Pages.show(2)} @{'/public/board.css'} ${Shout(note)}
                #{include './footer.html' /}
                """,
            ["app/views/Mails/posted.txt"] = "#{params Note note /}Posted: ${note.Text}",
            ["app/Board.cs"] = """
                global using Acme;
                global using static Acme.Helpers;
                global using static Acme.Secrets;
                namespace Acme;
                public sealed record Note(string Text);
                public static class Helpers { public static string Shout(Note note) => note.Text.ToUpperInvariant(); }
                internal static class Secrets;
                public static class Mails { public static View Posted() => Views.Mails.Posted(new Note("hi")); }
                public sealed class Pages : Controller
                {
                    public IResult Index() => Views.Pages.Index(new Note("hi"), 3);
                    public IResult Show(int id) => Text($"{id}");
                }
                """,
        }.Compile()
    );

    // It has a controller and a record with the same names as the module's.
    private readonly AppFiles site = new()
    {
        References = { Board.Value },
        ["conf/routes"] = "GET /own/{id} Pages.show\n-> /news board.Routes",
        ["modules/board/conf/messages"] = "board.title=Board",
        ["modules/board/public/board.css"] = "p {}",
        ["app/views/main.html"] = "<site>#{get 'title' /}:#{doLayout /}</site>",
        ["app/Pages.cs"] = """
            public sealed record Note(int Number);
            public sealed class Pages : Controller { public IResult Show(int id) => Text("own"); }
            """,
    };

    [Fact]
    public async Task A_modules_page_uses_the_applications_layout()
    {
        var page = await GetBoard();

        Assert.StartsWith(
            "<site>Notes:<board>Board [*hi!] /news/notes/1 /news/notes/2 /news/public/board.css?v=",
            page
        );
        Assert.EndsWith(" HI\nof 3</board></site>", page);
    }

    [Theory]
    [InlineData("Pages/index.html")]
    [InlineData("")]
    public async Task A_copy_compiles_as_it_is_and_writes_the_same_page(string only)
    {
        var original = await GetBoard();
        var templates = Board.Value.Files.All.Keys.Where(path =>
            path.StartsWith("app/views/" + only, StringComparison.Ordinal)
        );
        foreach (var path in templates)
            site[path.Replace("app/views/", "app/views/board/")] = Board.Value.Files[path].Replace("&{", "copy &{");

        Assert.Empty(site.Compile().Diagnostics);
        Assert.Equal(original.Replace("<board>", "<board>copy "), await GetBoard());
    }

    [Fact]
    public async Task A_tag_is_replaced_by_one_that_declares_only_the_parameters_that_it_needs()
    {
        site["app/views/board/tags/card.html"] = "#{params string mark /}(${mark}#{doBody /})";

        Assert.Contains("Board (*!) /news", await GetBoard());
    }

    [Fact]
    public async Task An_override_can_use_the_applications_own_tags_and_layouts()
    {
        site["app/views/tags/badge.html"] = "badge";
        site["app/views/wide.html"] = "#{params int columns /}${columns} wide: #{doLayout /}";
        site["app/views/board/layout.html"] = "#{extends 'app:wide.html', columns:2 /}#{badge /} #{doLayout /}";

        Assert.StartsWith("2 wide: badge Board [*hi!]", await GetBoard());
    }

    [Fact]
    public async Task A_mail_is_replaced_outside_a_request()
    {
        site["app/views/board/Mails/posted.txt"] = "#{params Note note /}New: ${note.Text}";
        site["app/Probe.cs"] = "public static class Probe { public static View Mail() => Acme.Mails.Posted(); }";
        await using var app = await site.Start();

        Assert.Equal("New: hi", app.Compiled.Invoke<View>("Probe", "Mail").Render(app.Host.Services));
    }

    [Theory]
    [InlineData("#{params Note noet /}", "(1,15): error LUDO2050: ", "no parameter 'noet'. Did you mean 'note'?")]
    [InlineData("#{params int page /}", "(1,14): error LUDO2050: ", "It passes Note note, int count, string? hint.")]
    [InlineData("#{params string count /}", "(1,10): error CS0029: ", "'int' to 'string'")]
    [InlineData("#{params Note note /}${note.Number}", "(1,29): error CS1061: ", "'Number'")]
    [InlineData("#{card /}", "(1,1): error LUDO2013: ", "needs 'Note note'")]
    [InlineData("#{crad /}", "(1,3): error LUDO2010: ", "Did you mean 'card'?")]
    [InlineData("#{extends './index.html' /}", "(1,11): error LUDO2015: ", "write 'app:Pages/index.html'")]
    public void An_override_is_checked_against_the_module(string text, string start, string words)
    {
        site["app/views/board/Pages/index.html"] = text;

        var error = Assert.Single(site.Compile().Diagnostics);

        Assert.StartsWith("app/views/board/Pages/index.html" + start, error);
        Assert.Contains(words, error);
    }

    [Theory]
    [InlineData("#{set title:'Card' /}")]
    [InlineData("#{titled /}")]
    public void A_set_that_comes_too_late_for_the_modules_layout_is_a_warning(string text)
    {
        site["app/views/tags/titled.html"] = "#{set title:'Card' /}";
        site["app/views/board/tags/card.html"] = text;

        var warning = Assert.Single(site.Compile().Diagnostics);

        Assert.StartsWith("app/views/board/tags/card.html(1,1): warning LUDO2053: ", warning);
        Assert.Contains("ludo override board Pages/index", warning);
    }

    [Fact]
    public async Task A_set_in_a_tags_override_reaches_the_layout_once_the_page_is_replaced_too()
    {
        site["app/views/board/tags/card.html"] = "#{set title:'Card' /}";
        site["app/views/board/Pages/index.html"] = "#{params Note note /}#{extends 'layout.html' /}a#{card note /}";

        Assert.Empty(site.Compile().Diagnostics);
        Assert.Equal("<site>Card:<board>a</board></site>", await GetBoard());
    }

    [Fact]
    public void Two_overrides_of_one_template_are_an_error()
    {
        site["app/views/board/tags/card.html"] = "a";
        site["app/views/board/tags/card.tag"] = "b";

        Assert.StartsWith(
            "app/views/board/tags/card.tag(1,1): error LUDO2040",
            Assert.Single(site.Compile().Diagnostics)
        );
    }

    [Fact]
    public async Task Templates_that_the_application_uses_itself_stay_its_own()
    {
        var original = await GetBoard();
        site["conf/routes"] += "\nGET /mine Mine.index";
        site["app/Mine.cs"] =
            "public sealed class Mine : Controller { public IResult Index() => Views.Board.Pages.Index(7); }";
        site["app/views/board/Pages/index.html"] = "#{params int id /}#{extends '../layout.html' /}@{Pages.show(id)}";
        site["app/views/board/layout.html"] = "mine: #{doLayout /}";
        site["app/views/board/unrelated.html"] = "#{params Note note /}${note.Number}";
        await using var app = await site.Start();

        Assert.Equal("mine: /own/7", (await app.Get("/mine")).Body);
        Assert.Equal(original, (await app.Get("/news")).Body);
        Assert.Equal(["LUDO2052", "LUDO2052"], app.Compiled.Generated.Diagnostics.Select(found => found.Id));
    }

    [Fact]
    public void A_layout_that_needs_an_argument_is_an_error_at_that_parameter()
    {
        site["app/views/main.html"] = "#{params string user, int tab = 1 /}#{doLayout /}";

        Assert.StartsWith(
            "app/views/main.html(1,17): error LUDO2051: The module 'board' uses this layout, and cannot pass 'user'.",
            Assert.Single(site.Compile().Diagnostics)
        );
    }

    [Theory]
    [InlineData("-> /news board.Routes", null, true)]
    [InlineData("-> /news board.Routes", "#{doLayout /}", false)]
    [InlineData("", null, false)]
    public void A_missing_layout_is_an_error_while_a_mounted_module_needs_it(
        string routes,
        string? layout,
        bool isError
    )
    {
        var bare = new AppFiles { References = { Board.Value }, ["conf/routes"] = routes };
        if (layout is not null)
            bare["app/views/board/layout.html"] = layout;

        string[] expected = isError ? ["modules/board/app/views/layout.html(1,1): error LUDO2051"] : [];
        Assert.Equal(expected, bare.Compile().Diagnostics.Select(error => error.Split(": The")[0]));
    }

    [Theory]
    [InlineData("#{extends 'app:main.html', tab:1 /}", "LUDO2012: A module cannot know")]
    [InlineData("#{extends 'app:main.txt' /}", "LUDO2011: This template is escaped as html")]
    [InlineData("#{include 'app:main.html' /}", "LUDO2011: A module can name a template of the application only")]
    public void A_module_can_only_extend_the_applications_templates(string text, string expected)
    {
        var module = new AppFiles
        {
            IsLibrary = true,
            ModuleName = "board",
            ["app/views/main.html"] = text,
        };

        Assert.Contains(expected, Assert.Single(module.Compile().Diagnostics));
    }

    private async Task<string> GetBoard()
    {
        await using var app = await site.Start();
        return (await app.Get("/news")).Body;
    }
}
