namespace Ludo.Libs.Tests;

public sealed class RedirectTests(LibsApp app) : IClassFixture<LibsApp>
{
    private readonly IWS ws = app.WS;

    [Theory]
    [InlineData(301, "GET ")]
    [InlineData(302, "GET ")]
    [InlineData(303, "GET ")]
    [InlineData(307, "POST a=1")]
    [InlineData(308, "POST a=1")]
    public async Task A_post_is_repeated_only_where_the_status_says_so(int status, string arrived)
    {
        await using var server = await LoopbackServer.Start(async http =>
            await (
                http.Request.Path == "/new"
                    ? http.Response.WriteAsync($"{http.Request.Method} {await IO.ReadString(http.Request.Body)}")
                    : Redirect(http, "new", status)
            )
        );
        using var reply = await ws.Url(server.Url + "/old").WithField("a", 1).Post();

        Assert.Equal((server.Url + "/new", arrived), (reply.Url.AbsoluteUri, await reply.ReadString()));
    }

    [Fact]
    public async Task Credentials_keys_and_signatures_stay_with_their_own_host()
    {
        static Task Answer(HttpContext http) =>
            http.Request.Query["to"] is [{ } target]
                ? Redirect(http, target)
                : http.Response.WriteAsync(
                    string.Join(
                        ' ',
                        http.Request.Headers.Keys.Except(["Host", "Accept-Encoding", "User-Agent"]).Order()
                    )
                );
        await using var own = await LoopbackServer.Start(Answer);
        await using var other = await LoopbackServer.Start(Answer);
        async Task<string> Arrives(string target)
        {
            using var reply = await ws.Url(own.Url + "?to=%s", target)
                .WithBearer("t")
                .WithHeader("X-Api-Key", "k")
                .WithHeader("Cookie", "a=1")
                .WithHeader("Accept", "text/plain")
                .WithSigner(message => Task.Run(() => message.Headers.Add("X-Signature", "s")))
                .Get();
            return await reply.ReadString();
        }

        Assert.Equal("Accept Authorization Cookie X-Api-Key X-Signature", await Arrives("/here"));
        Assert.Equal("Accept", await Arrives(other.Url));
        Assert.Equal("Accept", await Arrives($"{other.Url}?to={own.Url}"));
    }

    [Theory]
    [InlineData(307, "PUT Content-Range Idempotency-Key If-Match If-Unmodified-Since")]
    [InlineData(303, "GET ")]
    public async Task The_headers_that_guard_a_write_go_wherever_the_write_goes(int status, string arrived)
    {
        string[] usual = ["Host", "Accept-Encoding", "User-Agent", "Content-Length", "Content-Type"];
        await using var other = await LoopbackServer.Start(http =>
        {
            var names = http.Request.Headers.Keys.Except(usual).Order();
            return http.Response.WriteAsync($"{http.Request.Method} {string.Join(' ', names)}");
        });
        await using var own = await LoopbackServer.Start(http => Redirect(http, other.Url, status));

        using var reply = await ws.Url(own.Url)
            .WithBearer("t")
            .WithBody("ab")
            .WithHeader("If-Match", "\"v1\"")
            .WithHeader("If-Unmodified-Since", "Sat, 01 Jan 2000 00:00:00 GMT")
            .WithHeader("Idempotency-Key", "order-7")
            .WithHeader("Content-Range", "bytes 2-3/4")
            .Put();

        Assert.Equal(arrived, await reply.ReadString());
    }

    [Theory]
    [InlineData("/new", "/new#part")]
    [InlineData("/new#other", "/new#other")]
    public async Task A_fragment_is_kept_unless_the_redirect_has_its_own(string target, string reached)
    {
        await using var server = await LoopbackServer.Start(http =>
            http.Request.Path == "/old" ? Redirect(http, target) : Task.CompletedTask
        );

        using var reply = await ws.Url(server.Url + "/old#part").WithQuery("a", 1).Get();

        Assert.Equal(server.Url + reached, reply.Url.AbsoluteUri);
    }

    [Fact]
    public async Task A_circle_ends_at_the_limit_and_with_none_allowed_the_redirect_is_the_answer()
    {
        var calls = 0;
        await using var server = await LoopbackServer.Start(http => Redirect(http, $"/{++calls}"));

        Assert.Contains(
            "more than 10 redirects",
            (await Assert.ThrowsAsync<HttpRequestException>(() => ws.Url(server.Url).Get())).Message
        );
        using var reply = await ws.Url(server.Url).WithRedirects(0).Get();
        Assert.Equal((302, "/12"), (reply.Status, $"{reply.Headers.Location}"));
    }

    [Fact]
    public async Task A_redirect_that_leaves_the_web_is_not_followed()
    {
        await using var server = await LoopbackServer.Start(http => Redirect(http, "file:///nothing"));
        using var reply = await ws.Url(server.Url).Get();

        Assert.Equal(302, reply.Status);
    }

    private static Task Redirect(HttpContext http, string target, int status = 302)
    {
        (http.Response.StatusCode, http.Response.Headers.Location) = (status, target);
        return Task.CompletedTask;
    }
}
