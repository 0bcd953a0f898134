using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Templates.Tests;

public sealed class ServingTests
{
    private const string Routes = """
        GET    /                   Tags.index
        GET    /tags/{name}        Tags.show
        DELETE /tags/{name}        Tags.remove
        GET    /new                Tags.new
        POST   /events/{id}        Tags.event
        GET    /quote              Tags.quote
        GET    /rows/{id}/edit     Tags.edit
        GET    /feed.{format}      Tags.feed
        GET    /public/            staticDir:public
        """;

    private const string Controller = """
        public sealed class Tags : Controller
        {
            public IResult Index() => Views.Tags.Index();
            public IResult Show(string name) => Text(name);
            public IResult Remove(string name) => Ok();
            public IResult Quote(decimal weight) => Ok();
            public IResult New() => Ok();
            public IResult Event(int id, Upload? file) => Ok();
            public IResult Edit(int id) => Ok();
            public IResult Feed(string format) => Views.Tags.Index();
        }

        public static class Probe
        {
            public static View Index() => Views.Tags.Index();
        }
        """;

    [Fact]
    public async Task A_link_leads_back_to_its_action_with_the_same_value()
    {
        await using var app = await Files("@{Tags.show('green tea')}\n@{show(name: 'c++ #1?')}").Start();
        var links = (await app.Client.GetStringAsync("/")).Split('\n');
        Assert.Equal("/tags/green%20tea", links[0]);
        Assert.Equal(["green tea", "c++ #1?"], await Task.WhenAll(links.Select(app.Client.GetStringAsync)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("/a&b")]
    public async Task A_link_by_id_is_the_same_whether_or_not_it_goes_straight_into_the_page(string prefix)
    {
        var files = Files(
            """
            <a href="@{edit(7)}" title="@{Tags.edit(-1 - 'ab'.Length)}">@{edit(id: 7)} @{edit(7).addRef('a')}</a><script>f('@{edit(7)}')</script>
            """
        );
        await using var app = await files.Start(new StartOptions { Args = [$"--http.path={prefix}"] });
        var (html, script) = (prefix.Replace("&", "&amp;"), prefix.Replace("&", @"\u0026"));
        Assert.Equal(
            $"""<a href="{html}/rows/7/edit" title="{html}/rows/-3/edit">{html}/rows/7/edit {html}/rows/7/edit#a</a>"""
                + $"<script>f('{script}/rows/7/edit')</script>",
            await app.Client.GetStringAsync(prefix + "/")
        );
    }

    [Fact]
    public async Task Links_and_their_tags_carry_the_path_base_and_the_fingerprint()
    {
        var files = Files(
            """
            @{index} @{quote(2.75m).addRef('top')} @@{Tags.index()} <script>f('@{show('a')}')</script>
            #{a @show('a'), class:'x' + '"', 'data-id':1, onclick:'go("a")'}<b>a</b>#{/a}#{a 'javascript:x' + ''}b#{/a}
            #{a @Tags.remove('a')}c#{/a}
            #{script 'a.js', defer:true /}#{stylesheet 'a.css', path:'/public/css', media:'print' /}<img src="@{'/public/css/a.css'}">
            """
        );
        await using var app = await files.Start(
            new StartOptions { Args = ["--http.path=/shop", "--application.baseUrl=https://example.org"] }
        );
        var page = System.Text.RegularExpressions.Regex.Replace(
            await app.Client.GetStringAsync("/shop/"),
            @"(?<=\?v=|Token"" value="")[\w-]+|\{if\(this[^""]+",
            ""
        );
        Assert.Equal(
            """
            /shop/ /shop/quote?weight=2.75#top https://example.org/shop/ <script>f('/shop/tags/a')</script>
            <a href="/shop/tags/a" class="x&quot;" data-id="1" onclick="go(&quot;a&quot;)"><b>a</b></a><a href="about:invalid">b</a>
            """
                + "<span hidden><template>"
                + """<form method="post" action="/shop/tags/a?x-http-method-override=DELETE" hidden>"""
                + """<input type="hidden" name="authenticityToken" value=""></form></template></span>"""
                + """<a href="#" onclick="">c</a>"""
                + """<script src="/shop/public/javascripts/a.js?v=" defer></script>"""
                + """<link rel="stylesheet" href="/shop/public/css/a.css?v=" media="print"><img src="/shop/public/css/a.css?v=">""",
            page
        );
    }

    [Fact]
    public async Task A_link_may_be_chosen_by_a_condition_and_named_like_a_keyword()
    {
        var files = Files(
            """
            @{Tags.new()} @{new} @{event(1)} @{1 > 0 ? edit(2) : Tags.new()} ${1 > 0 ? @@new().addRef('a') : ''}
            #{list [true, false], as:'isNew'}#{form isNew ? @Tags.event(3) : @remove('a') /}#{/list}
            #{form 1 > 0 ? @@remove('b') : @@new() /}#{a @new() /}#{a @@event(4) /}
            #{list [@index(), @new()]}#{if _ != @Tags.index()}(${_})#{/if}#{/list}
            %{ var edit = 'mine' }%#{a 1 > 0 ? @edit : '' /}
            """
        );
        await using var app = await files.Start(
            new StartOptions { Args = ["--application.baseUrl=https://example.org"] }
        );
        var page = await app.Client.GetStringAsync("/");

        Assert.StartsWith("/new /new /events/1 /rows/2/edit https://example.org/new#a\n", page);
        Assert.Contains("""<form method="post" action="/events/3" enctype="multipart/form-data">""", page);
        Assert.Contains("""<form method="post" action="/tags/a?x-http-method-override=DELETE" """, page);
        Assert.Contains(
            """<form method="post" action="https://example.org/tags/b?x-http-method-override=DELETE">""",
            page
        );
        Assert.Contains(
            """<a href="/new"></a><span hidden><template><form method="post" action="https://example.org/events/4" """,
            page
        );
        Assert.EndsWith("""(/new)<a href="mine"></a>""", page);
    }

    [Fact]
    public async Task A_view_renders_outside_a_request_with_or_without_the_application()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UnixEpoch.AddHours(3));
        var options = new StartOptions { Args = ["--application.baseUrl=https://example.org"], Time = clock };
        await using var app = await Files("@@{show('a')} ${DateTime.UnixEpoch.Since()}").Start(options);
        var view = app.Compiled.Invoke<View>("Probe", "Index");
        using var scope = app.Host.Services.CreateScope();
        Assert.Equal("https://example.org/tags/a 3 hours ago", view.Render(scope.ServiceProvider));
        Assert.StartsWith("/tags/a ", view.Render());
    }

    [Fact]
    public async Task The_format_of_the_route_picks_among_the_formats_of_a_view()
    {
        var files = Files("html");
        files["app/views/Tags/index.csv"] = "csv";
        await using var app = await files.Start();
        Assert.Equal("csv", await app.Client.GetStringAsync("/feed.csv"));
        Assert.Equal("html", await app.Client.GetStringAsync("/"));
    }

    [Fact]
    public async Task Error_pages_come_from_the_errors_folder()
    {
        var files = Files("started ${int.Parse('x')}");
        files["app/views/main.html"] = "[#{doLayout /}]";
        files["app/views/errors/404.html"] = "#{extends 'main.html' /}@{Tags.index}";
        files["app/views/errors/404.json"] = "#{params HttpError error /}${error.Status}";
        files["app/views/errors/500.html"] = "#{params Ludo.HttpError error /}${error.Title}";
        await using var app = await files.Start(new StartOptions { Mode = LudoMode.Prod });
        Assert.Equal((404, "[/]"), await Get("/none", "text/html"));
        Assert.Equal((404, "404"), await Get("/none", "application/json"));
        Assert.Equal((500, "Internal Server Error"), await Get("/", "text/html"));

        async Task<(int, string)> Get(string path, string accept)
        {
            using var reply = await app.Client.SendAsync(
                new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Accept", accept } } }
            );
            return ((int)reply.StatusCode, await reply.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task A_page_without_end_stops_when_its_client_leaves()
    {
        var files = Files(
            "%{ try { }%#{list 1..int.MaxValue}a row of a page #{/list}%{ } finally { Ended.Signal.SetResult(); } }%"
        );
        files["app/Ended.cs"] = """
            public static class Ended
            {
                public static TaskCompletionSource Signal { get; } = new();
                public static Task Wait() => Signal.Task;
            }
            """;
        await using var app = await files.Start();
        using (var reply = await app.Client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead))
            Assert.True(reply.Headers.TransferEncodingChunked);
        await app.Compiled.Invoke<Task>("Ended", "Wait").WaitAsync(TimeSpan.FromSeconds(30));
    }

    [Theory]
    [InlineData("@{Tags.shwo('a')}", "(1,3): error LUDO2020", "Did you mean 'Tags.Show'?")]
    [InlineData("#{a @indx()}a#{/a}", "(1,6): error LUDO2020", "Did you mean 'Tags.Index'?")]
    [InlineData("#{form true ? @index() : @remvoe('a') /}", "(1,26): error LUDO2020", "Did you mean 'Tags.Remove'?")]
    [InlineData("#{form true ? @index() : '/a' /}", "(1,8): error LUDO2012", "different kinds")]
    [InlineData("@{'/public/' + 'a'}", "(1,3): error LUDO2020", "one file in quotes")]
    [InlineData("@{'/public/css/b.css'}", "(1,3): error LUDO2021", "Did you mean '/public/css/a.css'?")]
    [InlineData("#{stylesheet 'a.css' /}", "(1,14): error LUDO2021", "Did you mean '/public/css/a.css'?")]
    [InlineData("@{Tags.quote('heavy')}", "(1,14): error CS1503", "'string' to 'decimal'")]
    [InlineData("@{Tags.edit(1L)}", "(1,13): error CS1503", "Argument 1: cannot convert from 'long' to 'int'")]
    [InlineData("@{Tags.show()}", "(1,3): error CS7036", "'name'")]
    public void A_broken_link_is_one_error_where_it_was_written(string template, string expected, string words)
    {
        var error = Assert.Single(Files(template).Compile().Diagnostics);
        Assert.StartsWith("app/views/Tags/index.html" + expected, error);
        Assert.Contains(words, error);
    }

    [Fact]
    public void An_error_in_the_routes_is_not_repeated_at_each_link()
    {
        var files = Files("@{Tags.show('a')}");
        files["conf/routes"] = Routes.Replace("Tags.show", "Tags.shwo");
        Assert.StartsWith("conf/routes(", Assert.Single(files.Compile().Diagnostics));
    }

    private static AppFiles Files(string index) =>
        new()
        {
            ["conf/routes"] = Routes,
            ["app/controllers/Tags.cs"] = Controller,
            ["app/views/Tags/index.html"] = index,
            ["public/javascripts/a.js"] = "f()",
            ["public/css/a.css"] = "a {}",
        };
}
