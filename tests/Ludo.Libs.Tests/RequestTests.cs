using System.Net;
using System.Text;
using System.Xml.Linq;
using CsCheck;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo.Libs.Tests;

public sealed class RequestTests(LibsApp app) : IClassFixture<LibsApp>
{
    private readonly IWS ws = app.WS;

    [Fact]
    public async Task Any_text_arrives_as_one_value_in_a_path_a_query_and_a_form()
    {
        await using var server = await LoopbackServer.Start(async http =>
        {
            var path = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/');
            var (query, form) = (http.Request.Query, await http.Request.ReadFormAsync());
            await http.Response.WriteAsJsonAsync<string?[]>([
                Uri.UnescapeDataString(path[2]),
                path[3],
                query["q"],
                query["r"],
                form["f"],
                $"{query.Count}",
            ]);
        });

        await Seeded
            .Pick("a", " ", "+", "&x=", "%s", "%2F", "/", "\\", "?", "#", "é", "🍵", "../", "\r\n", "\"")
            .Joined(1, 6)
            .Holds(150, async text =>
            {
                using var reply = await ws.Url(server.Url + "/find/%s/end?q=%s", text, text)
                    .WithQuery("r", text)
                    .WithField("f", text)
                    .Post();
                Assert.Equal([text, "end", text, text, text, "2"], await reply.ReadJson<string[]>());
            });
    }

    [Fact]
    public void Values_are_written_the_same_in_every_culture()
    {
        System.Globalization.CultureInfo.CurrentCulture = new("de-DE");

        var request = ws.Url("http://127.0.0.1/?n=%s&on=%s", 2.75m, true)
            .WithQuery("day", new DateOnly(2027, 5, 1))
            .WithQuery("none", null);

        Assert.Equal("?n=2.75&on=true&day=2027-05-01", request.Url.Query);
    }

    [Theory]
    [InlineData("127.0.0.1/%s", "a", "Start it with http://")]
    [InlineData("file:///%s", "a", "Start it with http://")]
    [InlineData("http://a\u0378.invalid/%s", "a", "is not a valid URL")]
    [InlineData("http://127.0.0.1/%s/%s", "a", "has 2 of %s and 1 arguments")]
    [InlineData("http://127.0.0.1/users/%s/key", "..", "would lead to another path")]
    public void A_url_that_cannot_be_meant_is_refused(string url, string argument, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => ws.Url(url, argument)).Message);

    [Fact]
    public async Task Every_verb_is_sent()
    {
        await using var server = await LoopbackServer.Start(http =>
        {
            http.Response.Headers["X-Method"] = http.Request.Method;
            return Task.CompletedTask;
        });
        var request = ws.Url(server.Url);

        var replies = await Task.WhenAll(
            request.Get(),
            request.Post(),
            request.Put(),
            request.Patch(),
            request.Delete(),
            request.Head(),
            request.Options(),
            request.Send(HttpMethod.Trace)
        );

        Assert.Equal(
            "GET POST PUT PATCH DELETE HEAD OPTIONS TRACE",
            string.Join(' ', replies.Select(reply => reply.Headers["x-method"]))
        );
    }

    [Fact]
    public async Task Each_kind_of_body_goes_with_its_type()
    {
        await using var server = await LoopbackServer.Start(async http =>
            await http.Response.WriteAsync(
                $"{http.Request.ContentType} {Encoding.Latin1.GetString(await IO.ReadBytes(http.Request.Body))}"
            )
        );
        var request = ws.Url(server.Url);
        static async Task<string> Echo(WSRequest request) => await (await request.Put()).ReadString();

        Assert.Equal(
            """application/json {"city":"Oslo","degrees":4}""",
            await Echo(request.WithJson(new Forecast("Oslo", 4)))
        );
        Assert.Equal(
            """application/xml; charset=utf-8 <?xml version="1.0" encoding="utf-8"?><a>&lt;</a>""",
            await Echo(request.WithXml(new XElement("a", "<")))
        );
        Assert.Equal(
            "application/x-www-form-urlencoded a=1&a=2",
            await Echo(request.WithField("a", 1).WithField("a", 2).WithField("b", null))
        );
        Assert.Equal(
            "text/csv; charset=windows-1252 é",
            await Echo(request.WithBody("é", "text/csv; charset=windows-1252"))
        );
        Assert.Equal(
            "image/png ab",
            await Echo(request.WithBody(() => new MemoryStream("ab"u8.ToArray()), "image/png"))
        );
        Assert.Equal("text/x-own a", await Echo(request.WithBody("a").WithHeader("content-type", "text/x-own")));
        Assert.Equal("application/json ", await Echo(request.WithHeader("Content-Type", "application/json")));
    }

    [Theory]
    [InlineData("Łódź", "iso-8859-1", "U+0141")]
    [InlineData("9 €", "iso-8859-1", "U+20AC")]
    [InlineData("thé", "us-ascii", "U+00E9")]
    [InlineData("🍵", "shift_jis", "U+1F375")]
    public void Text_that_its_charset_cannot_hold_is_refused(string text, string charset, string character)
    {
        var request = ws.Url("http://127.0.0.1/");

        var refusal = Assert.Throws<ArgumentException>(() => request.WithBody(text, "text/plain; charset=" + charset));

        Assert.Contains(character, refusal.Message);
    }

    [Theory]
    [InlineData("POST")]
    [InlineData("PATCH")]
    [InlineData("LOCK")]
    public async Task A_request_that_is_not_safe_to_repeat_is_sent_once_to_a_server_that_closes(string method)
    {
        await using var server = new RawServer(_ => []);

        await Assert.ThrowsAsync<HttpRequestException>(() => ws.Url(server.Url).Send(new HttpMethod(method)));

        Assert.Equal(1, server.Requests);
    }

    [Fact]
    public async Task A_POST_that_expects_100_continue_is_sent_once_to_a_server_that_closes()
    {
        await using var server = new RawServer(_ => []);

        await Assert.ThrowsAsync<HttpRequestException>(() =>
            ws.Url(server.Url).WithHeader("Expect", "100-continue").Post()
        );

        Assert.Equal(1, server.Requests);
    }

    [Fact]
    public async Task A_form_with_a_file_is_multipart_and_a_name_cannot_leave_its_quotes()
    {
        using var scratch = new ScratchFolder { ["März.csv"] = "1,2" };
        await using var server = await LoopbackServer.Start(async http =>
        {
            var form = await http.Request.ReadFormAsync();
            await http.Response.WriteAsJsonAsync(
                form.Files.Select(file => $"{file.FileName} {file.ContentType} {file.Length}").Append(form["title"][0])
            );
        });

        using var reply = await ws.Url(server.Url)
            .WithField("title", "Thé")
            .WithFile("a", new FileInfo(scratch.PathOf("März.csv")))
            .WithFile("b", "x\"\r\nA: b", () => new MemoryStream([1]))
            .Post();

        Assert.Equal(
            ["März.csv text/csv 3", "x%22%0D%0AA: b application/octet-stream 1", "Thé"],
            await reply.ReadJson<string[]>()
        );
    }

    [Fact]
    public async Task Credentials_go_only_with_the_request_that_was_given_them()
    {
        await using var server = await LoopbackServer.Start(http =>
            http.Response.WriteAsync($"{http.Request.Headers.Authorization}")
        );
        var request = ws.Url(server.Url);
        static async Task<string> Echo(WSRequest request) => await (await request.Get()).ReadString();

        // The example of RFC 7617.
        Assert.Equal("Basic dGVzdDoxMjPCow==", await Echo(request.WithBasicAuth("test", "123£")));
        Assert.Equal("Basic dGVzdDoxMjPCow==", await Echo(ws.Url(server.Url.Replace("//", "//test:123%C2%A3@"))));
        Assert.Equal("Bearer second", await Echo(request.WithBearer("first").WithBearer("second")));
        Assert.Equal("", await Echo(request));
    }

    [Fact]
    public void A_header_with_a_line_break_is_refused()
    {
        var request = ws.Url("http://127.0.0.1/");

        Assert.Throws<ArgumentException>(() => request.WithHeader("X-Note", "a\r\nX-Admin: yes"));
    }

    [Fact]
    public async Task Cookies_are_kept_only_in_a_jar_that_the_caller_gives()
    {
        await using var server = await LoopbackServer.Start(http =>
        {
            http.Response.Headers.SetCookie = new(["cart=1", "foreign=1; Domain=example.org"]);
            return http.Response.WriteAsync($"{http.Request.Headers.Cookie}");
        });
        var (plain, withJar) = (ws.Url(server.Url), ws.Url(server.Url).WithCookies(new CookieContainer()));

        List<string> sent = [];
        foreach (var request in new[] { plain, plain, withJar, withJar, plain })
            sent.Add(await (await request.Get()).ReadString());

        Assert.Equal(["", "", "", "cart=1", ""], sent);
    }

    [Fact]
    public async Task A_proxy_gets_the_call_and_its_login_unless_the_host_is_left_out()
    {
        await using var server = await LoopbackServer.Start(http => http.Response.WriteAsync("direct"));
        await using var proxy = await LoopbackServer.Start(http =>
        {
            if (http.Request.Headers.ProxyAuthorization == "Basic YW5uOnB3")
                return http.Response.WriteAsync($"proxied to {http.Request.Host.Host}");
            (http.Response.StatusCode, http.Response.Headers.ProxyAuthenticate) = (407, "Basic");
            return Task.CompletedTask;
        });
        await using var own = await LibsApp.Start([
            $"--http.proxyHost={proxy.Url}",
            "--http.proxyUser=ann",
            "--http.proxyPassword=pw",
            "--http.nonProxyHosts=*.test|127.0.0.*",
        ]);

        Assert.Equal(
            "proxied to localhost",
            await (await own.WS.Url(server.Url.Replace("127.0.0.1", "localhost")).Get()).ReadString()
        );
        Assert.Equal("direct", await (await own.WS.Url(server.Url).Get()).ReadString());
    }

    [Theory]
    [InlineData("ws.timeout", "soon")]
    [InlineData("ws.maxResponseSize", "big")]
    [InlineData("http.proxyHost", "ftp://localhost")]
    [InlineData("crypto.passwordIterations", "0")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string key, string value) =>
        Assert.Contains(
            key,
            (await Assert.ThrowsAsync<LudoException>(() => LibsApp.Start([$"--{key}={value}"]))).Message
        );
}
