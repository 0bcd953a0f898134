namespace Ludo.Routing.Tests;

public sealed class MatchingTests(MatchingTests.Fixture fixture) : IClassFixture<MatchingTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("/", "200 index")]
    [InlineData("/tags/new", "200 index")]
    [InlineData("/tags/green%20tea", "200 green tea")]
    [InlineData("/tags/a+b", "200 a+b")]
    [InlineData("/tags/3%2F4", "200 3/4")]
    [InlineData("/tags/3%2f4", "200 3/4")]
    [InlineData("/tags/3%252F4", "200 3%2F4")]
    [InlineData("/tags/100%", "200 100%")]
    [InlineData("/x/../tags/3%252F4", "200 3%2F4")]
    [InlineData("/first/new", "200 new")]
    [InlineData("/orders/42", "200 42")]
    [InlineData("/orders/abc", "200 abc")]
    [InlineData("/codes/a7", "200 a7")]
    [InlineData("/hex/abcd", "200 abcd")]
    [InlineData("/java/Ab1", "200 Ab1")]
    [InlineData("/books", "200 index")]
    [InlineData("/books/", "200 index")]
    [InlineData("/files/a/b%20c.txt", "200 a/b c.txt")]
    [InlineData("/pic/a.b.png", "200 a.b")]
    [InlineData("/drop7", "200 7")]
    [InlineData("/v1/things:batch", "200 index")]
    [InlineData("/go/far/away", "200 /far/away")]
    [InlineData("/wiki/a/b/edit", "200 a/b")]
    [InlineData("/pair/a-b-c", "200 a-b|c")]
    [InlineData("/old/any/thing", "410 410 Gone")]
    [InlineData("/caf%C3%A9", "200 index")]
    [InlineData("/caf%c3%a9", "200 index")]
    [InlineData("/th%C3%A9", "200 index")]
    [InlineData("/faq", "200 faq, a \"b\"")]
    [InlineData("/faq?name=other", "200 faq, a \"b\"")]
    [InlineData("/size", "200 L|5")]
    [InlineData("/default", "200 x|y")]
    [InlineData("/default?b=z", "200 x|z")]
    [InlineData("/ping", "204")]
    [InlineData("/api", "200 index")]
    [InlineData("/api/", "200 index")]
    [InlineData("/api/v2/items/9", "200 9")]
    [InlineData("/mods/blog/posts/hi", "200 hi")]
    [InlineData("/auto/pages/index", "200 index")]
    [InlineData("/auto/Pages/ECHO?name=n", "200 n")]
    [InlineData("/auto/admin.pages/index", "200 admin")]
    [InlineData("/admin", "200 admin")]
    public async Task A_path_reaches_the_first_line_that_fits(string path, string expected) =>
        Assert.Equal(expected, $"{await app.Get(path)}");

    [Theory]
    [InlineData("/tags")]
    [InlineData("/tags/")]
    [InlineData("/tags/a/")]
    [InlineData("/Tags/a")]
    [InlineData("/codes/c7")]
    [InlineData("/hex/abc")]
    [InlineData("/pic/aXpng")]
    [InlineData("/files/")]
    [InlineData("/files/../secret")]
    [InlineData("/files/%2e%2e/secret")]
    [InlineData("/auto/pages/guard")]
    [InlineData("/auto/pages/tostring")]
    [InlineData("/favicon.ico")]
    public async Task Any_other_path_is_not_found(string path) => Assert.Equal(404, (await app.Get(path)).Status);

    [Fact]
    public async Task Each_of_hundreds_of_siblings_reaches_its_own_line()
    {
        var numbers = Enumerable.Range(0, 300).ToList();
        await using var large = await new AppFiles
        {
            ["conf/routes"] = string.Concat(numbers.Select(n => $"GET /shelf{n}/{{a}} Pages.pair(b:'{n}')\n")),
            ["app/Pages.cs"] =
                "public sealed class Pages : Controller { public IResult Pair(string a, string b) => Text(a + b); }",
        }.Start();

        foreach (var n in numbers)
            Assert.Equal($"200 x{n}", $"{await large.Get($"/shelf{n}/x")}");
        Assert.Equal(404, (await large.Get("/shelf300/x")).Status);
    }

    [Fact]
    public async Task A_known_path_with_another_method_gets_405_and_the_methods_that_it_takes()
    {
        var reply = await app.Send("POST", "/orders/42");

        Assert.Equal((405, "GET, HEAD, DELETE"), (reply.Status, reply["Allow"]));
    }

    [Theory]
    [InlineData("GET")]
    [InlineData("PATCH")]
    [InlineData("PROPFIND")]
    public async Task A_star_takes_any_method(string method) =>
        Assert.Equal(method, (await app.Send(method, "/any")).Body);

    [Theory]
    [InlineData("POST", "delete", "DELETE")]
    [InlineData("POST", "GET", "POST")]
    [InlineData("GET", "DELETE", "GET")]
    public async Task Only_a_post_can_stand_for_another_unsafe_method(string method, string asked, string seen) =>
        Assert.Equal(seen, (await app.Send(method, "/any?x-http-method-override=" + asked)).Body);

    [Fact]
    public async Task Head_has_the_headers_of_get_and_leaves_the_connection_usable()
    {
        var replies = await app.Exchange(
            "HEAD /tags/hello HTTP/1.1\r\nHost: a\r\n\r\nGET /tags/hello HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"
        );

        var parts = replies.Split("\r\n\r\n");
        Assert.Contains("Content-Length: 5", parts[0], StringComparison.Ordinal);
        Assert.StartsWith("HTTP/1.1 200", parts[1], StringComparison.Ordinal);
        Assert.Equal("hello", parts[2]);
    }

    [Fact]
    public async Task A_target_in_absolute_form_is_matched_by_its_path() =>
        Assert.EndsWith(
            "a b",
            await app.Exchange("GET http://a/tags/a%20b HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("tea.example.org:8080", "200 tea")]
    [InlineData("TEA.Example.ORG", "200 tea")]
    [InlineData("xn--th-cja.example.org", "200 xn--th-cja")]
    [InlineData("api.example.com", "200 index")]
    [InlineData("xn--bcher-kva.example", "200 index")]
    [InlineData("a.b.example.org", "404 404 Not Found")]
    [InlineData("example.org", "404 404 Not Found")]
    public async Task A_host_pattern_selects_and_captures(string host, string expected) =>
        Assert.Equal(expected, $"{await app.Get("/cart", "Host: " + host)}");

    [Theory]
    [InlineData("/feed", "application/json", "data json")]
    [InlineData("/feed", "text/html;q=0.4, application/xml", "data xml")]
    [InlineData("/feed", "application/json, text/plain, */*", "data json")]
    [InlineData("/feed", "text/html,application/xml;q=0.9,*/*;q=0.8", "page html")]
    [InlineData("/feed", "application/json;q=0, */*", "page html")]
    [InlineData("/feed", "image/png", "data html")]
    [InlineData("/feed.rss", "text/html", "page rss")]
    [InlineData("/atom", "text/html", "page xml")]
    [InlineData("/unquoted", "text/html", "page xml")]
    public async Task Formats_come_from_the_route_or_from_accept_with_its_weights(
        string path,
        string accept,
        string expected
    ) => Assert.Equal(expected, (await app.Get(path, "Accept: " + accept)).Body);

    [Theory]
    [InlineData("/feed", "Accept")]
    [InlineData("/atom", null)]
    [InlineData("/books", null)]
    public async Task Only_a_response_that_depends_on_accept_varies_by_it(string path, string? vary) =>
        Assert.Equal(vary, (await app.Get(path))["Vary"]);

    [Theory]
    [InlineData("/info", "POST /info Pages.Info nocsrf,audit")]
    [InlineData("/api/info", "POST /api/info Pages.Info api")]
    public async Task Middleware_sees_the_line_and_its_modifiers(string path, string expected) =>
        Assert.Equal(expected, (await app.Send("POST", path)).Body);

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                # Play 1 and Play 2, side by side
                GET     /                          Pages.index
                GET     /tags/new                  Pages.INDEX   # a comment
                GET	    /tags/{name}	           Pages.echo
                GET     /first/{name}              Pages.echo
                GET     /orders/{<[0-9]+>id}       Pages.number
                GET     /orders/:name              @controllers.Pages.echo(name: String)
                DELETE  /orders/$id<[0-9]+>        controllers.Pages.number(`id`: Long)
                GET     /codes/{<(a|b)\d>name}     Pages.echo({name})
                GET     /hex/$name<[a-f]{4,8}>     Pages.echo(name)
                GET     /java/{<^\p{Upper}[\p{Alnum}]+$>name}  Pages.echo
                GET     /books/?                   Pages.index()
                GET     /files/*name               Pages.echo(name)
                GET     /pic/:name.png             Pages.echo(name)
                GET     /drop:id                   Pages.number(id: java.lang.Long)
                GET     /v1/things:batch           Pages.index
                GET     /go*name                   Pages.echo(name)
                GET     /wiki/{<.+>name}/edit      Pages.echo
                GET     /pair/{a}-{b}              Pages.pair
                GET     /old/.*                    410
                GET     /caf%c3%a9                 Pages.index
                GET     /thé                       Pages.index
                GET     /faq                       Pages.echo(name:'faq, a "b"')
                GET     /size                      Pages.pair(a:L, b:5)
                GET     /default                   Pages.pair(a = "x", b: String ?= "y")
                GET     /ping                      204
                GET     /favicon.ico               404
                *       /any                       Pages.method(request: Request)
                GET     api.example.com/cart       Pages.index
                GET     xn--bcher-kva.example/cart Pages.index
                GET     {name}.example.org/cart    Pages.echo
                GET(xml,json)  /feed               Pages.data
                GET     /feed                      Pages.page
                GET     /feed.{format}             Pages.page
                GET     /atom                      Pages.page(format:'xml')
                GET     /unquoted                  Pages.page(format: xml)
                +nocsrf
                + audit
                POST    /info                      Pages.info
                + api
                ->      /api                       api.Routes
                *       /mods                      module:*
                GET     /admin                     admin.Pages.index
                GET     /auto/{controller}/{action}  {controller}.{action}
                """,
                ["conf/api.routes"] = "GET / Pages.index\nPOST /info Pages.info\n* /v2/ module:v2",
                ["conf/v2.routes"] = "GET /items/:id Pages.number(id: Long)",
                ["modules/blog/conf/routes"] = "GET /posts/{name} Pages.echo",
                ["app/controllers/Pages.cs"] = """
                namespace Shop.Controllers
                {
                    public sealed class Pages : Controller
                    {
                        [Before] public IResult? Guard() => null;
                        public IResult Index() => Text("index");
                        public IResult Echo(string name) => Text(name);
                        public IResult Number(long id) => Text($"{id}");
                        public IResult Pair(string a, string b) => Text($"{a}|{b}");
                        public IResult Method(HttpRequest request) => Text(request.Method);
                        public IResult Data() => Text("data " + Request.Format);
                        public IResult Page() => Text("page " + Request.Format);
                        public IResult Info(HttpContext http) => http.GetEndpoint()!.Metadata.GetRequiredMetadata<RouteInfo>() is var route
                            ? Text($"{route.Method} {route.Path} {route.Action} {string.Join(',', route.Modifiers)}") : Ok();
                    }
                }

                namespace Shop.Controllers.Admin
                {
                    public sealed class Pages : Controller
                    {
                        public IResult Index() => Text("admin");
                    }
                }
                """,
            }
        );
}
