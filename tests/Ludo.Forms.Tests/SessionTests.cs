using System.Net.WebSockets;
using System.Text;
using CsCheck;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Forms.Tests;

public sealed class SessionTests(SessionTests.Fixture fixture) : IClassFixture<SessionTests.Fixture>
{
    private const string Secret = "--application.secret=0123456789abcdef0123456789abcdef";
    private const string OtherSecret = "--application.secret=fedcba9876543210fedcba9876543210";

    // Written on 2027-01-01 under that secret. Every later version must read it.
    private const string FormatOne =
        "AZBkg1_6SyW8T-aQc-0mH0-IlN-Qn4OrtobUwzly5Ou-N3LuJrrztKGmbaHICOoJZOp8aHVbUHh7vUSMv4D-k3K6DwI";

    private static readonly DateTimeOffset NewYear = new(2027, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly RunningApp app = fixture.App;

    [Fact]
    public async Task A_value_comes_back_from_a_cookie_that_does_not_show_it()
    {
        var reply = await app.Get("/set?value=cr%C3%A8me;a=b");

        Assert.Matches(@"\ALUDO_SESSION=[\w-]+; Path=/; SameSite=Lax; HttpOnly\z", reply["Set-Cookie"]);
        Assert.Equal("crème;a=b", (await app.Get("/get", reply.Cookies())).Body);
        Assert.Equal("private", (await app.Get("/get"))["Cache-Control"]);
    }

    [Fact]
    public async Task A_cookie_is_written_only_when_something_changes()
    {
        var cookies = (await app.Get("/set?value=a")).Cookies();

        Assert.Null((await app.Get("/get"))["Set-Cookie"]);
        Assert.Null((await app.Get("/get", cookies))["Set-Cookie"]);
        Assert.Null((await app.Get("/set?value=a", cookies))["Set-Cookie"]);
        Assert.Null((await app.Get("/plain", cookies))["Vary"]);
        Assert.StartsWith(
            "LUDO_SESSION=; Path=/; Max-Age=0",
            (await app.Get("/clear", cookies))["Set-Cookie"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_cookie_that_is_altered_or_cut_short_is_an_empty_session()
    {
        var header = (await app.Get("/set?value=a")).Cookies();
        var start = header.IndexOf('=', StringComparison.Ordinal) + 1;

        await Gen.Select(Gen.Int[start, header.Length - 1], Seeded.Pick("A", "_", "%", "=", "\"", null))
            .Holds(150, async change =>
            {
                var (at, letter) = change;
                var altered = letter is null ? header[..at] : header[..at] + letter + header[(at + 1)..];
                Assert.Equal(altered == header ? "200 a" : "200 none", $"{await app.Get("/get", altered)}");
            });
    }

    [Fact]
    public async Task A_session_is_found_between_cookies_that_break_the_rules()
    {
        var own = (await app.Get("/set?value=a")).Cookies()["Cookie: ".Length..];

        Assert.Equal(
            "200 a",
            $"{await app.Get("/get", $$"""Cookie: prefs={"rows":20,"sort":"a b"}; LUDO_SESSION=old; {{own}}; seen=x,y (z;""")}"
        );
    }

    [Fact]
    public async Task A_flash_cookie_is_no_session_cookie()
    {
        var flash = (await app.Get("/flash?value=a")).Cookies();

        Assert.Equal(
            "none",
            (await app.Get("/get", flash.Replace("_FLASH", "_SESSION", StringComparison.Ordinal))).Body
        );
    }

    [Fact]
    public async Task A_stored_cookie_of_format_1_is_still_read()
    {
        await using var later = await app.Compiled.Start(
            new() { Args = [Secret], Time = new FakeTimeProvider(NewYear.AddDays(1)) }
        );

        Assert.Equal("crème", (await later.Get("/get", "Cookie: LUDO_SESSION=" + FormatOne)).Body);
    }

    [Fact]
    public async Task The_server_ends_a_session_that_is_not_used_and_renews_one_that_is()
    {
        var clock = new FakeTimeProvider(NewYear);
        await using var timed = await app.Compiled.Start(
            new() { Args = ["--application.session.maxAge=1h"], Time = clock }
        );
        var first = await timed.Get("/set?value=a");
        clock.Advance(TimeSpan.FromMinutes(40));
        var renewed = await timed.Get("/get", first.Cookies());
        clock.Advance(TimeSpan.FromMinutes(40));

        Assert.Contains("Max-Age=3600", first["Set-Cookie"], StringComparison.Ordinal);
        Assert.Equal("none", (await timed.Get("/get", first.Cookies())).Body);
        Assert.Equal("a", (await timed.Get("/get", renewed.Cookies())).Body);
    }

    [Fact]
    public async Task A_session_moves_from_the_previous_secret_to_the_new_one_and_no_other_secret_reads_it()
    {
        await using var rotating = await app.Compiled.Start(
            new() { Args = [OtherSecret, Secret.Replace("secret=", "secret.previous=", StringComparison.Ordinal)] }
        );
        await using var rotated = await app.Compiled.Start(new() { Args = [OtherSecret] });
        var old = (await app.Get("/set?value=a")).Cookies();

        var moved = await rotating.Get("/get", old);

        Assert.Equal(
            ("a", "none", "a"),
            (moved.Body, (await rotated.Get("/get", old)).Body, (await rotated.Get("/get", moved.Cookies())).Body)
        );
    }

    [Theory]
    [InlineData("/show", "a", true)]
    [InlineData("/plain", "plain", true)]
    [InlineData("/keep", "", false)]
    public async Task A_flash_lasts_for_one_request_unless_it_is_kept(string path, string body, bool isGone)
    {
        var next = await app.Get(path, (await app.Get("/flash?value=a")).Cookies());

        Assert.Equal(body, next.Body);
        Assert.Equal(isGone, next["Set-Cookie"]!.Contains("Max-Age=0", StringComparison.Ordinal));
        Assert.Equal(isGone ? "" : "a", (await app.Get("/show", next.Cookies())).Body);
    }

    [Theory]
    [InlineData("/set", "LUDO_SESSION")]
    [InlineData("/flash", "LUDO_FLASH")]
    public async Task A_value_that_would_not_fit_is_an_error_that_names_its_key_and_the_size(string path, string cookie)
    {
        var (fits, tooLarge) = (
            await app.Get($"{path}?value={new string('x', 2960)}"),
            await app.Get($"{path}?value={new string('x', 2990)}")
        );

        Assert.InRange(fits["Set-Cookie"]!.Length, 4050, 4096);
        Assert.Null(tooLarge["Set-Cookie"]);
        tooLarge.Is(500, $"With 'key', the cookie {cookie} would take 41");
    }

    [Fact]
    public async Task A_change_after_the_response_has_started_is_a_clear_error() =>
        (await app.Get("/late")).Is(200, "The session cannot be changed, because the response has started");

    [Fact]
    public async Task An_action_that_fails_changes_nothing() => Assert.Null((await app.Get("/fail"))["Set-Cookie"]);

    [Fact]
    public async Task A_socket_reads_the_session_and_cannot_change_it()
    {
        using var socket = new ClientWebSocket();
        socket.Options.SetRequestHeader("Cookie", (await app.Get("/set?value=a")).Cookies()["Cookie: ".Length..]);
        await socket.ConnectAsync(new Uri($"ws://{app.Address.Authority}/socket"), default);
        var buffer = new byte[200];
        var received = await socket.ReceiveAsync(buffer, default);

        Assert.StartsWith(
            "a en The session is read-only in a WebSocket.",
            Encoding.UTF8.GetString(buffer, 0, received.Count),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Fifty_requests_at_once_each_keep_their_own_parameter_flash_and_language() =>
        await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(async n =>
                {
                    var cookies = (await app.Get($"/set?value=s{n}")).Cookies();
                    var reply = await app.Post(
                        "/busy",
                        $"n={n}",
                        cookies,
                        "Sec-Fetch-Site: same-origin",
                        $"Accept-Language: {(n % 2 == 0 ? "en" : "fr")}"
                    );

                    Assert.Equal($"{(n % 2 == 0 ? "Hello" : "Bonjour")} {n} s{n}", reply.Body);
                    Assert.Equal($"{n}", (await app.Get("/show", reply.Cookies())).Body);
                })
        );

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "application.langs=en,fr",
                ["conf/messages"] = "hello=Hello %s",
                ["conf/messages.fr"] = "hello=Bonjour %s",
                ["conf/routes"] = "WS /socket Sockets.open\nGET /flash Pages.note\n* /{action} Pages.{action}",
                ["app/views/show.html"] = "${flash.key}",
                ["app/views/busy.html"] = "&{'hello', params.n} ${session.key}",
                ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Plain() => Text("plain");
                    public IResult Get() => Text(Session["key"] ?? "none");
                    public IResult Set(string value) { Session["key"] = value; return Ok(); }
                    public IResult Clear() { Session.Clear(); return Ok(); }
                    public IResult Note(string value) { Flash["key"] = value; return Ok(); }
                    public IResult Keep() { Flash.Keep(); return Ok(); }
                    public IResult Show() => Views.Show();
                    public IResult Fail() { Session["key"] = Flash["key"] = "a"; throw new InvalidOperationException(); }

                    public async Task Late()
                    {
                        await WriteChunk("early ");
                        try { Session["key"] = "a"; } catch (InvalidOperationException late) { await WriteChunk(late.Message); }
                    }

                    public async Task<IResult> Busy()
                    {
                        await Delay("20ms");
                        await Task.Run(() => { });
                        Flash["key"] = Params["n"];
                        return Views.Busy();
                    }
                }

                public sealed class Sockets : WebSocketController
                {
                    public async Task Open()
                    {
                        try { Session["key"] = "b"; }
                        catch (InvalidOperationException refusal) { await Outbound.Send($"{Session["key"]} {Lang} {refusal.Message}"); }
                    }
                }
                """,
            },
            new() { Args = [Secret] }
        );
}
