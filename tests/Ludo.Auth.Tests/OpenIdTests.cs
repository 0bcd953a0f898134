namespace Ludo.Auth.Tests;

public sealed class OpenIdTests(RealProviders providers) : SiteTests(providers)
{
    private const string Attributes = "mail=ann@example.org name=Ann Ødegård";

    private string Home => Providers.Python + "/openid/demo";

    [Fact]
    public async Task A_users_id_may_be_typed_loosely_and_comes_back_with_their_attributes() =>
        Assert.Equal(
            $"{Home}/ann {Attributes}",
            await Ann.SignIn($"/openid?id=+{Home.Replace("http://localhost", "LocalHost")}/ann%23top+")
        );

    [Fact]
    public async Task A_providers_own_address_lets_it_choose_the_identity()
    {
        var url = await Ann.Open($"/openid?id={Home}");

        Assert.Equal("http://specs.openid.net/auth/2.0/identifier_select", Visitor.ValueOf(url, "openid.claimed_id"));
        Assert.Equal("http://specs.openid.net/auth/2.0/identifier_select", Visitor.ValueOf(url, "openid.identity"));
        Assert.Equal(
            ("mail", "name"),
            (Visitor.ValueOf(url, "openid.ax.required"), Visitor.ValueOf(url, "openid.ax.if_available"))
        );
        Assert.Equal($"{Home}/ann {Attributes}", await Ann.SignIn($"/openid?id={Home}"));
        Assert.Equal(
            $"{Home}/ann#2 {Attributes}",
            await Ann.SignIn($"/openid?id={Home}", $"decision=allow&claim={Home}/ann%232")
        );
    }

    [Fact]
    public async Task A_page_that_delegates_is_the_id_of_that_one_user()
    {
        await using var blog = await LoopbackServer.Start(http =>
            http.Response.WriteAsync(
                $"""<link rel="openid2.provider" href="{Home}/endpoint"><link rel="openid2.local_id" href="{Home}/ann">"""
            )
        );

        Assert.Equal($"{blog.Url}/ {Attributes}", await Ann.SignIn($"/openid?id={blog.Url}"));
        Assert.Equal(
            "Refused wrong_identity",
            await Ann.SignIn($"/openid?id={Home}", $"decision=allow&user=bob&claim={blog.Url}/")
        );
    }

    [Fact]
    public async Task The_answer_may_name_another_uri_of_the_service_that_was_discovered()
    {
        await using var front = await LoopbackServer.Start(http =>
        {
            http.Response.ContentType = "application/xrds+xml";
            return http.Response.WriteAsync(
                $"""
                <xrds:XRDS xmlns:xrds="xri://$xrds" xmlns="xri://$xrd*($v*2.0)"><XRD><Service>
                  <Type>http://specs.openid.net/auth/2.0/server</Type>
                  <URI priority="1">{Home}/endpoint?mirror=1</URI><URI priority="2">{Home}/endpoint</URI>
                </Service></XRD></xrds:XRDS>
                """
            );
        });

        Assert.Contains("mirror=1", await Ann.Open($"/openid?id={front.Url}"));
        Assert.Equal($"{Home}/ann {Attributes}", await Ann.SignIn($"/openid?id={front.Url}"));
    }

    [Fact]
    public async Task Simple_registration_gives_attributes_too() =>
        Assert.Equal(
            $"{Home}/ann mail=ann@example.org nickname=ann",
            await Ann.SignIn($"/openid?id={Home}", "decision=allow&extension=sreg")
        );

    [Fact]
    public async Task An_attribute_that_is_not_signed_is_not_there_and_a_required_one_then_fails()
    {
        const string Added =
            "&openid.ns.sreg=http://openid.net/extensions/sreg/1.1&openid.sreg.nickname=admin&openid.sreg.email=admin@example.org";

        Assert.Equal($"{Home}/ann {Attributes}", await Ann.Open(await Ann.Decide($"/openid?id={Home}") + Added));
        Assert.Equal(
            "Refused missing_attribute",
            await Ann.Open(await Ann.Decide($"/openid?id={Home}", "decision=allow&extension=none") + Added)
        );
    }

    [Fact]
    public async Task An_answer_may_be_posted()
    {
        var back = await Ann.Decide($"/openid?id={Home}");
        var form = new StringContent(
            back[(back.IndexOf("openid.", StringComparison.Ordinal))..],
            null,
            "application/x-www-form-urlencoded"
        );

        Assert.Equal($"{Home}/ann {Attributes}", await Ann.Open(Visitor.ValueOf(back, "openid.return_to"), form));
    }

    [Fact]
    public async Task A_changed_identity_is_refused()
    {
        var back = await Ann.Decide($"/openid?id={Home}");

        Assert.Equal("Refused bad_signature", await Ann.Open(back.Replace("demo%2Fann", "demo%2Fbob")));
    }

    [Fact]
    public async Task A_provider_cannot_vouch_for_an_id_that_does_not_name_it()
    {
        Assert.Equal(
            "Refused wrong_provider",
            await Ann.SignIn($"/openid?id={Providers.Python}/openid/rogue", $"decision=allow&claim={Home}/ann")
        );
        Assert.Equal(
            $"{Home}/ann does not name {Providers.Python}/openid/rogue/endpoint as its provider.",
            Ann.Message
        );
    }

    [Theory]
    [InlineData("openid.sig", "AAAA", "Refused bad_signature")]
    [InlineData("openid.signed", "op_endpoint,return_to,response_nonce,assoc_handle", "Refused bad_signature")]
    [InlineData("openid.op_endpoint", "{python}/openid/rogue/endpoint", "Refused wrong_provider")]
    [InlineData("openid.return_to", "{python}/openid/back", "Refused wrong_callback")]
    [InlineData("ludo_state", "other", "Refused wrong_callback")]
    [InlineData("openid.response_nonce", "2020-01-01T00:00:00Zabc", "Expired too_late")]
    [InlineData("openid.ns", null, "Refused bad_response")]
    [InlineData("openid.mode", "error", "Refused provider_error error")]
    public async Task Any_other_change_to_an_answer_is_refused(string name, string? value, string outcome) =>
        Assert.Equal(
            outcome,
            await Ann.Open(
                Visitor.With(await Ann.Decide($"/openid?id={Home}"), name, value?.Replace("{python}", Providers.Python))
            )
        );

    [Fact]
    public async Task A_field_that_is_there_twice_is_refused() =>
        Assert.Equal(
            "Refused bad_response",
            await Ann.Open($"{await Ann.Decide($"/openid?id={Home}")}&openid.claimed_id={Home}/bob")
        );

    [Fact]
    public async Task A_nonce_is_good_once_among_nodes_that_share_a_cache_even_if_the_provider_confirms_it_every_time()
    {
        await using var node = await Site.Start(
            [.. Providers.Settings, $"--application.baseUrl={Site.App.Address}"],
            Site.Get<ICache>()
        );
        Site.Rewrite = node.Rewrite = (_, body) => body.Replace("is_valid:false", "is_valid:true");
        var back = new Uri(await Ann.Decide($"/openid/loose?id={Home}")).PathAndQuery;

        var outcomes = await Task.WhenAll(
            new[] { Site, node, Site, node }.Select(site => site.NewVisitor().Open(back))
        );

        Assert.Equal(
            [.. Enumerable.Repeat("Expired replayed", 3), $"{Home}/ann"],
            outcomes.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task A_provider_on_this_machine_is_refused_unless_the_conf_allows_it()
    {
        var calls = 0;
        await using var server = await LoopbackServer.Start(http => http.Response.WriteAsync($"{calls++}"));
        await using var strict = await Site.Start([]);
        var visitor = strict.NewVisitor();

        Assert.Equal(("Refused private_address", 0), (await visitor.Open($"/openid?id={server.Url}"), calls));
        Assert.Contains("openid.allowPrivateAddresses=true", visitor.Message);
    }
}
