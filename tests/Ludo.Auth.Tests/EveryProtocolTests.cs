namespace Ludo.Auth.Tests;

public sealed class EveryProtocolTests(RealProviders providers) : SiteTests(providers)
{
    private const string Failure = "^(Cancelled|Expired|Refused|Unreachable) ";

    public static TheoryData<string> Protocols => ["oidc", "oauth2", "oauth1", "openid"];

    [Theory, MemberData(nameof(Protocols))]
    public async Task Saying_no_is_a_cancellation(string protocol) =>
        Assert.StartsWith("Cancelled declined", await Ann.SignIn(StartOf(protocol), "decision=deny"));

    [Theory, MemberData(nameof(Protocols))]
    public async Task An_answer_is_good_once(string protocol)
    {
        var back = await Ann.Decide(StartOf(protocol));

        Assert.DoesNotMatch(Failure, await Ann.Open(back));
        Assert.Equal(200, Ann.Last.Status);
        Assert.Equal("Expired replayed", await Ann.Open(back));
    }

    [Theory, MemberData(nameof(Protocols))]
    public async Task An_answer_signs_in_no_other_browser_and_that_try_does_not_spoil_it(string protocol)
    {
        var (back, other) = (await Ann.Decide(StartOf(protocol)), Site.NewVisitor());

        Assert.Equal("Expired not_started", await other.Open(back));
        await other.Open(StartOf(protocol));
        Assert.Equal("Refused wrong_state", await other.Open(back));
        Assert.DoesNotMatch(Failure, await Ann.Open(back));
    }

    [Theory, MemberData(nameof(Protocols))]
    public async Task An_answer_that_comes_too_late_has_expired(string protocol)
    {
        var back = await Ann.Decide(StartOf(protocol));
        Site.Clock.Advance(TimeSpan.FromMinutes(16));

        Assert.Equal("Expired too_late", await Ann.Open(back));
    }

    [Theory, MemberData(nameof(Protocols))]
    public async Task A_sign_in_ends_on_another_node_although_a_second_tab_has_begun_one(string protocol)
    {
        await Restart("--application.baseUrl=http://127.0.0.1:1");
        await using var node = await Site.Start([.. Providers.Settings, "--application.baseUrl=http://127.0.0.1:1"]);
        var (visitor, start) = (
            new Visitor(new Uri("http://127.0.0.1:1")),
            new Uri(Site.App.Address, StartOf(protocol)).AbsoluteUri
        );
        var back = await visitor.Decide(start);
        await visitor.Open(start);

        Assert.DoesNotMatch(
            Failure,
            await visitor.Open(new Uri(node.App.Address, new Uri(back).PathAndQuery).AbsoluteUri)
        );
        Assert.Equal(200, visitor.Last.Status);
    }

    [Theory, MemberData(nameof(Protocols))]
    public async Task No_value_of_an_answer_can_be_made_into_a_crash(string protocol)
    {
        var back = await Ann.Decide(StartOf(protocol));
        var names = new Uri(back).Query[1..].Split('&').Select(pair => pair.Split('=')[0]).ToArray();

        await CsCheck
            .Gen.Select(Seeded.Pick(names), Seeded.Pick(null, "", "\n", "é\0", "http://", "%", new string('a', 3000)))
            .Holds(40, async change =>
            {
                await Ann.Open(Visitor.With(back, change.Item1, change.Item2));
                Assert.Equal(200, Ann.Last.Status);
            });
        Assert.Matches(Failure, await Ann.Open($"/{protocol}/back"));
        Assert.Empty(Site.App.Log.Problems);
    }

    [Fact]
    public async Task The_cookie_is_hidden_from_scripts_and_stays_small_however_many_sign_ins_are_begun()
    {
        for (var turn = 0; turn < 30; turn++)
            await Ann.Open("/oauth2");

        Assert.Matches(@"^\w+_SIGNIN=[\w-]{100,2000};.*SameSite=Lax; HttpOnly", Ann.Last["Set-Cookie"]);
        Assert.Contains("no-store", Ann.Last["Cache-Control"]);
    }

    [Fact]
    public async Task Over_https_the_cookie_also_comes_with_an_answer_that_is_posted()
    {
        await Restart("--http.trustedProxies=127.0.0.1");

        var reply = await Site.App.Get("/oauth2", "X-Forwarded-For: 127.0.0.2", "X-Forwarded-Proto: https");

        Assert.Matches("SameSite=None.*Secure|Secure.*SameSite=None", reply["Set-Cookie"]);
        Assert.StartsWith("https://", Visitor.ValueOf(reply["Location"]!, "redirect_uri"));
    }

    [Fact]
    public async Task A_failure_that_nobody_catches_is_a_403_and_no_error_of_the_application()
    {
        await Ann.Open("/uncaught?openid.mode=cancel");

        Assert.Equal(403, Ann.Last.Status);
        Assert.Empty(Site.App.Log.Problems);
    }

    private string StartOf(string protocol) =>
        protocol == "openid" ? $"/openid?id={Providers.Python}/openid/demo" : "/" + protocol;
}
