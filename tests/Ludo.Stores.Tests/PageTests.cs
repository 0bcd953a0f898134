namespace Ludo.Stores.Tests;

public sealed class PageTests : IAsyncLifetime
{
    private static readonly Lazy<CompiledApp> Linking = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /parts Pages.parts\nGET /{id} Pages.show",
            ["app/views/parts.html"] = """
                #{params string kind, int n /}
                #{cache kind}
                #{if kind == 'id'}<a href="@{Pages.show(n)}">${n}</a>#{/if}
                #{elseif kind == 'call'}<a href="@{Pages.show(id: n)}">${n}</a>#{/elseif}
                #{else}#{a @Pages.show(n)}${n}#{/a}#{/else}
                #{/cache}
                """,
            ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Parts(string kind, int n) => Views.Parts(kind, n);
                    public IResult Show(int id) => Ok();
                }
                """,
        }.Compile()
    );

    private Node node = null!;

    public async ValueTask InitializeAsync() => node = await Node.Start();

    public ValueTask DisposeAsync() => node.DisposeAsync();

    [Fact]
    public async Task Each_visitor_gets_the_page_for_its_own_language_query_format_and_host_and_no_cookie()
    {
        var ada = await SignIn("ada");
        string[][] requests =
        [
            ["/menu?day=1", "Accept-Language: en"],
            ["/menu?day=1", "Accept-Language: es"],
            ["/menu?day=2"],
            ["/menu?day=1", "Accept: text/plain"],
            ["/menu?day=1", "Host: localhost"],
        ];
        var first = await Task.WhenAll(requests.Select(request => node.App.Get(request[0], [.. request[1..], ada])));
        var again = await Task.WhenAll(requests.Select(request => node.App.Get(request[0], request[1..])));

        Assert.Equal(
            ["<h1>Menu 1</h1>", "<h1>Carta 1</h1>", "<h1>Menu 2</h1>", "plain ", "<h1>Menu 1</h1>"],
            first.Select(WithoutCount)
        );
        Assert.Equal(5, first.Select(reply => reply.Body).Distinct().Count());
        Assert.Equal(
            first.Select(reply => (reply.Body, reply["Vary"])),
            again.Select(reply => (reply.Body, reply["Vary"]))
        );
        Assert.All(again, reply => Assert.Null(reply["Set-Cookie"]));
        Assert.Equal(first[1].Body, (await node.App.Get("/menu?day=1", "Cookie: LUDO_LANG=es")).Body);
    }

    [Fact]
    public async Task Interceptors_run_on_a_hit()
    {
        var (first, second) = (await node.App.Get("/menu"), await node.App.Get("/menu"));

        Assert.Equal(first.Body, second.Body);
        Assert.NotEqual(first["X-After"], second["X-After"]);
    }

    [Fact]
    public async Task A_hit_has_the_security_headers()
    {
        await node.App.Get("/menu");
        var second = await node.App.Get("/menu");

        Assert.Equal("SAMEORIGIN", second["X-Frame-Options"]);
    }

    [Fact]
    public async Task Head_has_the_length_of_the_cached_page()
    {
        var first = await node.App.Get("/menu");
        var head = await node.App.Send("HEAD", "/menu");

        Assert.Equal(($"{first.Bytes.Length}", ""), (head["Content-Length"], head.Body));
    }

    [Fact]
    public async Task A_post_is_not_served_from_the_cache()
    {
        var first = await node.App.Get("/menu");

        Assert.NotEqual(first.Body, (await node.App.Send("POST", "/menu")).Body);
    }

    [Fact]
    public async Task A_hit_still_says_that_it_depends_on_accept()
    {
        var (first, second) = (await node.App.Get("/either"), await node.App.Get("/either"));

        Assert.Equal(first.Body, second.Body);
        Assert.Contains("Accept", second["Vary"]!.Split(", "));
    }

    [Fact]
    public async Task A_page_is_made_again_when_its_time_is_up_or_its_id_is_deleted()
    {
        var first = await Body("/menu");
        node.Time.Advance(TimeSpan.FromMinutes(9));
        Assert.Equal(first, await Body("/menu"));
        node.Time.Advance(TimeSpan.FromMinutes(1));
        var second = await Body("/menu");
        await node.Cache.Delete("menus");

        Assert.Distinct([first, second, await Body("/menu")]);
    }

    [Fact]
    public async Task A_page_that_looks_at_the_session_is_shared_by_strangers_alone()
    {
        var (ada, bob) = (await SignIn("ada"), await SignIn("bob"));
        Assert.Equal("ada ", WithoutCount(await node.App.Get("/greeting", ada)));
        var stranger = await node.App.Get("/greeting");
        var noted = "Cookie: " + (await node.App.Get("/open/note"))["Set-Cookie"]!.Split(';')[0];

        Assert.Equal("stranger ", WithoutCount(stranger));
        Assert.Equal("bob ", WithoutCount(await node.App.Get("/greeting", bob)));
        Assert.Equal("stranger! ", WithoutCount(await node.App.Get("/greeting", noted)));
        var other = await node.App.Get("/greeting", "Cookie: analytics=1");
        Assert.Equal((stranger.Body, "private"), (other.Body, other["Cache-Control"]));
    }

    [Theory]
    [InlineData("/account", "X-Api-Key: ")]
    [InlineData("/theme", "Cookie: theme=")]
    public async Task A_page_made_from_a_header_is_never_kept_nor_replaced_by_one_made_without(
        string path,
        string header
    )
    {
        Assert.Equal("ada ", WithoutCount(await node.App.Get(path, header + "ada")));
        var plain = await node.App.Get(path);

        Assert.Equal(" ", WithoutCount(plain));
        Assert.Equal("bob ", WithoutCount(await node.App.Get(path, header + "bob")));
        Assert.Equal(plain.Body, await Body(path));
    }

    [Theory]
    [InlineData("/form")]
    [InlineData("/tracked")]
    [InlineData("/flashing")]
    [InlineData("/private")]
    [InlineData("/teapot")]
    [InlineData("/gone")]
    [InlineData("/pieces")]
    [InlineData("/huge")]
    [InlineData("/data", "Authorization: Bearer ada")]
    [InlineData("/file", "Range: bytes=5-")]
    public async Task What_is_for_one_visitor_or_is_no_whole_success_is_made_each_time(
        string path,
        params string[] headers
    )
    {
        var (first, second) = (await node.App.Get(path, headers), await node.App.Get(path, headers));

        Assert.NotEqual((first.Body, first["Set-Cookie"]), (second.Body, second["Set-Cookie"]));
        Assert.Equal((first.Status, first.Bytes.Length), (second.Status, second.Bytes.Length));
        Assert.Empty(node.App.Log.Problems);
    }

    [Fact]
    public async Task The_log_says_once_why_a_page_is_not_cached()
    {
        await Body("/form");
        await Body("/form");

        Assert.Equal(
            "Pages.Form was not cached, because it sets a cookie, as a form's token does",
            Assert.Single(node.App.Log.All, line => line.Contains("not cached", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Json_is_cached()
    {
        Assert.Equal(await Body("/data"), await Body("/data"));
    }

    [Fact]
    public async Task A_file_is_cached()
    {
        var (first, second) = (await node.App.Get("/file"), await node.App.Get("/file"));

        Assert.Equal((first.Body, first["Content-Disposition"]), (second.Body, second["Content-Disposition"]));
    }

    [Fact]
    public async Task A_range_of_a_cached_file_is_honoured()
    {
        await node.App.Get("/file");

        Assert.Equal("206 file", (await node.App.Get("/file", "Range: bytes=0-3")).ToString());
    }

    [Fact]
    public async Task A_fragment_is_kept_for_each_language_unless_it_holds_a_session_or_a_token()
    {
        async Task<string[]> Parts(params string[] headers) =>
            WithoutLinks(await node.App.Get("/open/parts", headers)).Split('|');
        var ada = await Parts(await SignIn("ada"));
        var bob = await Parts(await SignIn("bob"));

        Assert.Equal(("Menu 1", "Menu 1", "ada 1", "bob 2"), (ada[0], bob[0], ada[1], bob[1]));
        Assert.NotEqual(ada[2], bob[2]);
        Assert.All([ada[3], bob[3]], link => Assert.Equal("""<a title="&lt;b&gt;1&lt;/b&gt;">""", link));
        Assert.Equal("Carta 3", (await Parts("Accept-Language: es"))[0]);
        await node.Cache.Delete("menu");
        Assert.Equal(["Menu 4", "Carta 5"], [(await Parts())[0], (await Parts("Accept-Language: es"))[0]]);
        node.Time.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal("Menu 6", (await Parts())[0]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("/shop")]
    public async Task A_fragment_is_kept_when_it_holds_the_first_link_of_its_page(string prefix)
    {
        await using var app = await Linking.Value.Start(
            new StartOptions { Mode = LudoMode.Prod, Args = [$"--http.path={prefix}"] }
        );
        var link = $"""<a href="{prefix}/1">1</a>""";

        foreach (var kind in new[] { "id", "call", "tag" })
        {
            Assert.Equal(link, (await app.Get($"{prefix}/parts?kind={kind}&n=1")).Body);
            Assert.Equal(link, (await app.Get($"{prefix}/parts?kind={kind}&n=2")).Body);
        }
    }

    [Fact]
    public async Task A_controller_takes_the_cache_in_its_constructor()
    {
        Assert.Equal(await Body("/forecast?town=Uji"), await Body("/forecast?town=Uji"));
        Assert.Equal(new CacheStatistics(Hits: 1, Misses: 1), node.Cache.Statistics);
    }

    [Fact]
    public async Task In_dev_nothing_is_kept_so_that_every_page_shows_the_last_save()
    {
        await using var dev = await Node.Start(LudoMode.Dev);

        Assert.NotEqual((await dev.App.Get("/menu")).Body, (await dev.App.Get("/menu")).Body);
        Assert.NotEqual(
            (await dev.App.Get("/open/parts")).Body.Split('|')[0],
            (await dev.App.Get("/open/parts")).Body.Split('|')[0]
        );
    }

    private static string WithoutCount(Reply reply) => reply.Body.TrimEnd([.. "0123456789"]);

    private static string WithoutLinks(Reply reply) => reply.Body.Replace("<a href=\"/form\">", "").Replace("</a>", "");

    private async Task<string> Body(string path) => (await node.App.Get(path)).Body;

    private async Task<string> SignIn(string name) =>
        "Cookie: " + (await node.App.Get($"/open/signin?name={name}"))["Set-Cookie"]!.Split(';')[0];
}
