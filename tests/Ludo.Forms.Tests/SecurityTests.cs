using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;

namespace Ludo.Forms.Tests;

public sealed class SecurityTests(SecurityTests.Fixture fixture) : IClassFixture<SecurityTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("POST", "/save", "Sec-Fetch-Site: cross-site", 403)]
    [InlineData("DELETE", "/save", "Sec-Fetch-Site: same-site", 403)]
    [InlineData("POST", "/save?x-http-method-override=PUT", "Origin: https://other.example", 403)]
    [InlineData("POST", "/save", "Origin: null", 403)]
    [InlineData("POST", "/save", "Sec-Fetch-Site: same-origin", 200)]
    [InlineData("POST", "/save", "Origin: https://partner.example", 200)]
    [InlineData("POST", "/save", "Origin: https://xn--bcher-kva.example", 200)]
    [InlineData("POST", "/save", "Cookie: other=1", 200)]
    [InlineData("GET", "/save", "Sec-Fetch-Site: cross-site", 200)]
    [InlineData("POST", "/hook", "Sec-Fetch-Site: cross-site", 200)]
    public async Task An_unsafe_request_from_another_site_is_refused(
        string method,
        string path,
        string header,
        int status
    ) => Assert.Equal(status, (await app.Send(method, path, header)).Status);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_session_with_no_word_of_its_origin_needs_its_own_token(bool hasOwnMain)
    {
        await using var host = await app.Compiled.Start(new() { OwnMain = hasOwnMain ? own => own.UseLudo() : null });
        var page = await host.Get("/form");
        var (cookies, token, foreign) = (page.Cookies(), Token(page), Token(await host.Get("/form")));
        var multipart = Requests.Body(
            Requests.Multipart(Requests.TextPart("authenticityToken", token)),
            Requests.MultipartType
        );

        (await host.Post("/save", "a=1", cookies)).Is(403, "not that session's token");
        Assert.Equal(403, (await host.Post("/save", $"authenticityToken={foreign}", cookies)).Status);
        Assert.Equal(403, (await host.Post("/save", $"authenticityToken={token}{token}", cookies)).Status);
        Assert.Equal(200, (await host.Post("/save", $"authenticityToken={token}", cookies)).Status);
        Assert.Equal(200, (await host.Send("POST", "/save", multipart, cookies)).Status);
        Assert.Equal(200, (await host.PostJson("/save", "{}", cookies, $"X-CSRF-Token: {token}")).Status);
        Assert.Equal(200, (await host.Post("/hook", "a=1", cookies)).Status);
    }

    [Fact]
    public async Task A_token_differs_on_each_page_and_ends_with_its_session()
    {
        var first = await app.Get("/form");
        var second = await app.Get("/form", first.Cookies());
        var signedIn = await app.Get("/signIn", first.Cookies());

        Assert.NotEqual(Token(first), Token(second));
        Assert.Equal(200, (await app.Post("/save", $"authenticityToken={Token(second)}", first.Cookies())).Status);
        Assert.Equal(403, (await app.Post("/save", $"authenticityToken={Token(second)}", signedIn.Cookies())).Status);
    }

    [Fact]
    public async Task A_form_far_down_a_page_that_is_already_being_sent_still_works()
    {
        var cookies = (await app.Get("/signIn")).Cookies();
        var (known, unknown) = (await app.Get("/form?rows=20000", cookies), await app.Get("/form?rows=20000"));

        Assert.Equal(("chunked", "private"), (known["Transfer-Encoding"], known["Cache-Control"]));
        Assert.Equal(200, (await app.Post("/save", $"authenticityToken={Token(known)}", cookies)).Status);
        Assert.Equal(200, (await app.Post("/save", $"authenticityToken={Token(unknown)}", unknown.Cookies())).Status);
    }

    [Theory]
    [InlineData("/form", "SAMEORIGIN")]
    [InlineData("/page", "SAMEORIGIN")]
    [InlineData("/content", "SAMEORIGIN")]
    [InlineData("/written", "SAMEORIGIN")]
    [InlineData("/public/a.html", "SAMEORIGIN")]
    [InlineData("/public/absent.html", "SAMEORIGIN")]
    [InlineData("/own", "DENY")]
    [InlineData("/save", null)]
    public async Task Html_gets_the_security_headers_however_it_is_sent(string path, string? frames)
    {
        var reply = await app.Get(path, "Accept: text/html");

        Assert.Equal(frames, reply["X-Frame-Options"]);
        Assert.Equal(
            frames is null ? (null, null) : ("nosniff", "default-src 'self'"),
            (reply["X-Content-Type-Options"], reply["Content-Security-Policy"]?.Split("; ")[^1])
        );
    }

    [Theory]
    [InlineData("", "127.0.0.1 http")]
    [InlineData("10.0.0.0/8", "127.0.0.1 http")]
    [InlineData("127.0.0.1", "10.1.1.1 https")]
    [InlineData("127.0.0.1,10.0.0.0/8", "203.0.113.7 https")]
    [InlineData("ALL", "10.1.1.1 https")]
    public async Task Forwarded_headers_count_from_the_right_and_only_through_trusted_proxies(
        string proxies,
        string expected
    )
    {
        await using var behind = await app.Compiled.Start(new() { Args = [$"--XForwardedSupport={proxies}"] });

        var reply = await behind.Get(
            "/peer",
            "X-Forwarded-For: 198.51.100.1, 203.0.113.7, 10.1.1.1",
            "X-Forwarded-Proto: https"
        );

        Assert.Equal(expected, reply.Body);
        Assert.Equal(expected.EndsWith('s'), reply["Set-Cookie"]!.EndsWith("; Secure", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_cookie_keeps_the_promise_of_its_prefix()
    {
        string[] args = ["--application.session.cookie=__Host-SHOP", "--http.path=/shop"];
        await using var prefixed = await app.Compiled.Start(new() { Args = args });
        var refusal = await Assert.ThrowsAsync<LudoException>(() =>
            app.Compiled.Start(new() { Args = [.. args, "--application.defaultCookieDomain=a.org"] })
        );

        Assert.EndsWith(
            "; Path=/; SameSite=Lax; HttpOnly; Secure",
            (await prefixed.Get("/shop/signIn"))["Set-Cookie"],
            StringComparison.Ordinal
        );
        Assert.Contains("__Host-SHOP_SESSION that has a domain", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("xn--bcher-")]
    [InlineData("shop.example:0")]
    public async Task A_host_that_no_link_can_have_is_the_clients_fault(string host) =>
        Assert.StartsWith(
            "HTTP/1.1 400",
            await app.Exchange($"GET /link HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_forged_host_poisons_no_link()
    {
        await using var listed = await app.Compiled.Start(
            new() { Args = ["--http.allowedHosts=shop.example,.cdn.example"] }
        );
        await using var based = await app.Compiled.Start(
            new() { Args = ["--application.baseUrl=https://shop.example"] }
        );

        Assert.Equal("200 http://a.cdn.example:81/link", $"{await listed.Get("/link", "Host: a.cdn.example:81")}");
        (await listed.Get("/link", "Host: notcdn.example")).Is(400, "http.allowedHosts");
        Assert.Equal("404 http://shop.example/link", $"{await listed.Get("/no/such/page", "Host: other.example")}");
        Assert.Equal("200 https://shop.example/link", $"{await based.Get("/link", "Host: other.example")}");
    }

    [Theory]
    [InlineData("http.trustedProxies=proxy")]
    [InlineData("http.allowedHosts=https://shop.example")]
    [InlineData("application.session.sameSite=loose")]
    [InlineData("application.session.cookie=my shop")]
    [InlineData("application.langs=en;fr")]
    [InlineData("date.format=HH:mm")]
    [InlineData("http.maxParams=0")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string setting) =>
        Assert.Contains(
            setting.Split('=')[0],
            (
                await Assert.ThrowsAsync<LudoException>(() => app.Compiled.Start(new() { Args = ["--" + setting] }))
            ).Message,
            StringComparison.Ordinal
        );

    private static string Token(Reply page) =>
        Assert.Single(Regex.Matches(page.Body, "name=\"authenticityToken\" value=\"([^\"]+)\"")).Groups[1].Value;

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = """
                csrf.trustedOrigins=https://partner.example,https://bücher.example:443/
                http.headers.contentSecurityPolicy=default-src 'self'
                """,
                ["conf/routes"] =
                    "GET /public/ staticDir:public\n+ nocsrf\nPOST /hook Pages.hook\n* /{action} Pages.{action}",
                ["public/a.html"] = "a",
                ["app/views/form.html"] =
                    "#{params int rows /}#{list 1..rows}<p>row</p>#{/list}#{form @Pages.save()}#{/form}",
                ["app/views/errors/404.html"] = "@@{Pages.link()}",
                ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Form(int rows = 1) => Views.Form(rows);
                    public IResult Save() => Text("saved");
                    public IResult Hook() => Text("hooked");
                    public IResult SignIn() { Session.Clear(); Session["user"] = "a"; return Ok(); }
                    public IResult Page() => Html("a");
                    public IResult Content() => Results.Content("a", "text/html");
                    public Task Written() { Response.ContentType = "text/html"; return WriteChunk("a"); }
                    public IResult Own() { Response.Headers.XFrameOptions = "DENY"; return Html("a"); }
                    public IResult Peer() => Text(Session["peer"] = $"{Request.HttpContext.Connection.RemoteIpAddress} {Request.Scheme}");
                    public IResult Link() => Text(Routes.Pages.Link().Absolute(Request));
                }
                """,
            }
        );
}
