using System.Text.Json;

namespace Ludo.Auth.Tests;

public sealed class OAuth1Tests(RealProviders providers) : SiteTests(providers)
{
    [Theory]
    [InlineData("HMAC-SHA1")]
    [InlineData("HMAC-SHA256")]
    public async Task The_token_signs_calls_that_the_provider_accepts_with_the_same_values(string method)
    {
        await Restart($"--oauth1.demo.signatureMethod={method}");
        var token = JsonSerializer.Deserialize<OAuth1Token>(await Ann.SignIn("/oauth1"), JsonSerializerOptions.Web)!;
        var request = Site.Get<IWS>().Url(Providers.Python + "/oauth1/profile?find=tea*&tag=b&tag=a");
        var signed = Site.Get<IOAuth1Client>().Sign("demo", token, request).WithField("note", "1+1 (ok)! ~é");

        using WSResponse first = await signed.Post(),
            again = await signed.Post();
        using var forged = await Site.Get<IOAuth1Client>()
            .Sign("demo", new OAuth1Token(token.Token, "guess"), request)
            .Get();

        Assert.Equal(
            "note=1+1 (ok)! ~é find=tea* tag=b tag=a",
            (await first.ReadJson()).GetProperty("values").GetString()
        );
        Assert.Equal(("ann", 200, 401), (token.Fields["user"], again.Status, forged.Status));
    }

    [Fact]
    public async Task A_wrong_verifier_or_a_wrong_secret_is_refused()
    {
        Assert.Equal(
            "Refused provider_error",
            await Ann.Open(Visitor.With(await Ann.Decide("/oauth1"), "oauth_verifier", new string('a', 30)))
        );

        await Restart("--oauth1.demo.consumerSecret=wrong");
        Assert.Equal("Refused provider_error", await Ann.Open("/oauth1"));
        Assert.Contains("Check the application's id and secret", Ann.Message);
    }

    [Fact]
    public async Task A_provider_that_does_not_confirm_the_callback_is_refused()
    {
        Site.Rewrite = (_, body) => body.Replace("oauth_callback_confirmed", "other");

        Assert.Equal("Refused bad_response", await Ann.Open("/oauth1"));
    }
}
