using System.Text.Json;

namespace Ludo.Auth.Tests;

public sealed class OAuth2Tests(RealProviders providers) : SiteTests(providers)
{
    [Theory]
    [InlineData("token", "basic")]
    [InlineData("token/form", "post")]
    public async Task A_code_gives_a_token_that_works_and_can_be_refreshed_once(string endpoint, string clientAuth)
    {
        await Restart(
            $"--oauth2.demo.tokenUrl={Providers.Python}/oauth2/{endpoint}",
            $"--oauth2.demo.clientAuth={clientAuth}"
        );
        var token = JsonSerializer.Deserialize<OAuth2Token>(
            await Ann.SignIn("/oauth2?scope=profile+email"),
            JsonSerializerOptions.Web
        )!;

        var fresh = await Site.Get<IOAuth2Client>().Refresh("demo", token.RefreshToken!);
        using var profile = await Site.Get<IWS>()
            .Url(Providers.Python + "/oauth2/profile")
            .WithBearer(fresh.AccessToken)
            .Get();
        var failure = await Assert.ThrowsAsync<SignInException>(() =>
            Site.Get<IOAuth2Client>().Refresh("demo", token.RefreshToken!)
        );

        Assert.Equal(("profile email", Site.Clock.GetUtcNow().AddHours(1)), (token.Fields["scope"], token.Expires));
        Assert.Equal("""{"login": "ann"}""", await profile.ReadString());
        Assert.Equal((SignInFailure.Expired, "invalid_grant"), (failure.Reason, failure.ProviderError));
    }

    [Theory]
    [InlineData("state", "guess", "Refused wrong_state")]
    [InlineData("state", null, "Refused wrong_state")]
    [InlineData("code", null, "Refused bad_response")]
    [InlineData("code", "guess", "Expired provider_error invalid_grant")]
    public async Task An_answer_that_was_changed_is_refused(string name, string? value, string outcome) =>
        Assert.Equal(outcome, await Ann.Open(Visitor.With(await Ann.Decide("/oauth2"), name, value)));

    [Theory]
    [InlineData("mac", "Refused wrong_token_type")]
    [InlineData("bot", "\"token_type\":\"bot\"")]
    public async Task A_token_that_needs_a_proof_is_refused_and_a_providers_own_type_is_passed_on(
        string type,
        string outcome
    )
    {
        Site.Rewrite = (_, body) => body.Replace("\"Bearer\"", $"\"{type}\"");

        Assert.Contains(outcome, await Ann.SignIn("/oauth2"));
    }

    [Fact]
    public async Task Pkce_makes_a_code_useless_in_another_sign_in()
    {
        var (other, code) = (Site.NewVisitor(), Visitor.ValueOf(await Ann.Decide("/oauth2"), "code"));

        Assert.Equal(
            "Expired provider_error invalid_grant",
            await other.Open(Visitor.With(await other.Decide("/oauth2"), "code", code))
        );
    }

    [Fact]
    public async Task One_providers_answer_is_not_taken_for_anothers() =>
        Assert.Equal(
            "Refused wrong_state",
            await Ann.Open((await Ann.Decide("/oauth2")).Replace("/oauth2/", "/oidc/"))
        );

    [Fact]
    public async Task The_providers_errors_are_passed_on()
    {
        Assert.Equal("Refused provider_error invalid_scope", await Ann.SignIn("/oauth2?scope=everything"));
        Assert.Equal("Cancelled declined access_denied", await Ann.SignIn("/oauth2", "decision=deny"));
        Assert.Equal("The provider responded with 'access_denied': 'The user said no.'", Ann.Message);

        await Restart("--oauth2.demo.pkce=false");
        Assert.Equal("Refused provider_error invalid_request", await Ann.SignIn("/oauth2"));
        await Restart("--oauth2.demo.clientSecret=wrong");
        Assert.Equal("Refused provider_error invalid_client", await Ann.SignIn("/oauth2"));
    }

    [Theory]
    [InlineData(503, "Unreachable no_answer")]
    [InlineData(200, "Unreachable no_provider")]
    [InlineData(307, "Unreachable no_provider")]
    public async Task A_token_endpoint_that_is_down_or_gives_a_page_or_a_redirect_is_unreachable(
        int status,
        string outcome
    )
    {
        await using var server = await LoopbackServer.Start(http =>
        {
            (http.Response.StatusCode, http.Response.Headers.Location) = (status, Providers.Python + "/oauth2/token");
            return http.Response.WriteAsync("<h1>Hello</h1>");
        });
        await Restart($"--oauth2.demo.tokenUrl={server.Url}");

        Assert.Equal(outcome, await Ann.SignIn("/oauth2"));
    }
}
