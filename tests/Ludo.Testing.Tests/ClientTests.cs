using System.Net.WebSockets;

namespace Ludo.Testing.Tests;

public sealed class ClientTests : IAsyncLifetime
{
    private TestApp app = null!;

    private TestClient Client => app.Client;

    public async ValueTask InitializeAsync() => app = await Site.Start();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task It_follows_a_redirect_and_keeps_cookies_that_no_other_visitor_has()
    {
        var page = await Client.Post("/signin", new() { ["name"] = "Zoë" });

        Assert.Equal(("200 GET Zoë Welcome", "/who"), ($"{page}", page.Url.AbsolutePath));
        Assert.Equal(("Zoë", "Welcome"), (Client.Session["user"], page.Flash["success"]));
        Assert.Equal("GET Zoë ", (await Client.Get("/who")).Text);
        Assert.Equal("GET  ", (await app.NewClient().Get("/who")).Text);
    }

    [Fact]
    public async Task A_session_can_be_set_and_its_token_goes_with_a_post_unless_another_is_given()
    {
        Client.Session["user"] = "ada";
        Assert.Equal("200 POST ada ", $"{await Client.Post("/again")}");

        Client.Headers["X-CSRF-Token"] = "forged";
        Assert.Equal(403, (await Client.Post("/who")).Status);
    }

    [Fact]
    public async Task A_redirect_is_returned_if_it_leaves_the_site_or_if_that_is_asked_for()
    {
        Assert.Equal("https://example.org/", (await Client.Get("/away")).Headers["location"]);
        Assert.Contains(
            "/loop",
            (await Assert.ThrowsAsync<HttpRequestException>(() => Client.Get("/loop"))).Message,
            StringComparison.Ordinal
        );

        Client.FollowsRedirects = false;
        Assert.Equal(302, (await Client.Get("/loop")).Status);
    }

    [Fact]
    public async Task A_form_is_sent_as_a_browser_would_send_it()
    {
        var page = await Client.Get("/form");

        Assert.Equal(
            "200 gift=false name=Ada & co news=on note=one\r\ntwo size=m step=save tags=a,c way=By post",
            $"{await page.Submit(button: "Save")}".Replace(" photo=", "")
        );
        Assert.Equal("200 ?q=c%2B%2B+%26", $"{await page.Submit(new() { ["q"] = "c++ &" })}");
    }

    [Fact]
    public async Task A_form_is_sent_with_no_token_but_its_own()
    {
        var page = await Client.Get("/form");

        Assert.Equal(403, (await page.Submit(button: "No token")).Status);
    }

    [Fact]
    public async Task A_link_is_followed_by_its_text()
    {
        var page = await Client.Get("/form");

        Assert.Equal("200 GET  ", $"{await page.Click("Who am I")}");
    }

    [Fact]
    public async Task What_is_typed_replaces_what_the_page_had_and_a_file_is_uploaded()
    {
        Fields typed = new()
        {
            ["name"] = "",
            ["gift"] = true,
            ["news"] = false,
            ["size"] = 2.5,
            ["way"] = null,
            ["tags"] = new List<string> { "b" },
            ["note"] = new DateOnly(2027, 5, 1),
            ["photo"] = new TestFile("théière.png", new byte[200_000]),
        };

        var page = await (await Client.Get("/form")).Submit(typed, "Send it");

        Assert.Equal(
            "200 gift=false,true name= note=2027-05-01 photo:théière.png:image/png:200000 size=2.5 step=send tags=b",
            $"{page}"
        );
    }

    [Fact]
    public async Task A_field_button_or_link_that_the_page_lacks_is_named_with_those_it_has()
    {
        var page = await Client.Get("/form");
        async Task<string> Failure(Func<Task> step) =>
            (await Assert.ThrowsAsync<InvalidOperationException>(step)).Message;

        Assert.Contains(
            "has no form with nmae. It has: q | authenticityToken, name, photo",
            await Failure(() => page.Submit(new() { ["nmae"] = "" }))
        );
        Assert.Contains(
            "has no button 'Go'. It has: Search | Save | Send it | No token.",
            await Failure(() => page.Submit(button: "Go"))
        );
        Assert.Equal(
            "The response from /form (200, text/html) has no link 'Home'. It has: Who am I?.",
            await Failure(() => page.Click("Home"))
        );
    }

    [Fact]
    public async Task Json_goes_both_ways_and_a_body_past_its_limit_gets_the_servers_refusal()
    {
        Assert.Equal([5], (await Client.SendJson("PUT", "/sum", new { A = 2, B = 3 })).Json<List<int>>());
        Assert.Equal(413, (await Client.SendJson("PUT", "/sum", new string('x', 31_000_000))).Status);
    }

    [Fact]
    public async Task An_actions_exception_is_thrown_in_the_test_unless_the_page_is_wanted()
    {
        Assert.Equal("broken", (await Assert.ThrowsAsync<FormatException>(() => Client.Get("/fail"))).Message);

        Client.ThrowsFailures = false;
        Assert.Equal(500, (await Client.Get("/fail")).Status);
        Assert.Equal(2, app.Log.Count(entry => entry.Exception is FormatException));
    }

    [Fact]
    public async Task Any_url_goes_to_the_application_with_its_scheme_host_and_encoding()
    {
        Assert.Equal("http localhost  3/4", (await Client.Get("/echo/3%2F4")).Text);
        Assert.Equal("https shop.example  a", (await Client.Get("https://shop.example/echo/a")).Text);
    }

    [Fact]
    public async Task A_socket_has_the_visitors_session()
    {
        Client.Session["user"] = "ada";
        var socket = await Client.OpenSocket("/socket");

        Assert.Equal("Hello ada", await socket.NextText());
    }

    [Fact]
    public async Task A_socket_carries_a_large_binary_message()
    {
        Client.Session["user"] = "ada";
        var socket = await Client.OpenSocket("/socket");
        var bytes = Enumerable.Range(0, 100_000).Select(n => (byte)n).ToArray();

        await socket.Send(bytes);

        Assert.Equal("Hello ada", await socket.NextText());
        Assert.Equal(bytes, Assert.IsType<BinaryFrame>(await socket.NextEvent()).Bytes);
    }

    [Fact]
    public async Task A_socket_reports_its_close()
    {
        Client.Session["user"] = "ada";
        var socket = await Client.OpenSocket("/socket");
        Assert.Equal("Hello ada", await socket.NextText());

        await socket.Send("quit");

        Assert.Equal(1000, Assert.IsType<SocketClosed>(await socket.NextEvent()).Status);
    }

    [Fact]
    public async Task A_refused_socket_reports_the_status()
    {
        Assert.Contains(
            "404",
            (await Assert.ThrowsAsync<WebSocketException>(() => Client.OpenSocket("/absent"))).Message,
            StringComparison.Ordinal
        );
    }
}
