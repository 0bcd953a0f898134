namespace Ludo.Auth.Tests;

public sealed class SettingsTests
{
    private static readonly DateTimeOffset Written = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly string[] Provider =
    [
        "--oauth2.demo.authorizationUrl=http://localhost/a",
        "--oauth2.demo.tokenUrl=http://localhost/t",
        "--oauth2.demo.clientId=ludo",
    ];

    [Theory]
    [InlineData("--oauth2.demo.clientId=", "oauth2.demo.clientId is not set. Set it, or LUDO_OAUTH2_DEMO_CLIENTID.")]
    [InlineData("--oauth2.demo.clientSecrt=s3cret", "Did you mean 'clientSecret'?")]
    [InlineData("--oauth2.demo.tokenUrl=http://example.org/token", "Write an absolute https URL.")]
    [InlineData("--oauth2.demo.clientAuth=jwt", "Write basic or post.")]
    [InlineData("--oidc.other.clientId=ludo", "oidc.other.issuer is not set.")]
    public async Task An_error_in_a_provider_stops_the_start_and_shows_no_secret(string setting, string advice)
    {
        var error = await Assert.ThrowsAsync<LudoException>(() => Site.Start([.. Provider, setting]));

        Assert.Contains(advice, error.Message);
        Assert.DoesNotContain("s3cret", error.Message);
    }

    [Fact]
    public async Task A_provider_that_the_conf_lacks_is_named_with_the_nearest_one()
    {
        await using var site = await Site.Start(Provider);

        var error = await Assert.ThrowsAsync<LudoException>(() => site.Get<IOAuth2Client>().Refresh("dmeo", "token"));

        Assert.Contains("The conf has no provider oauth2.dmeo. Did you mean 'demo'?", error.Message);
    }

    [Fact]
    public async Task A_cookie_of_format_1_is_still_read()
    {
        await using var site = await Site.Start([.. Provider, "--application.session.cookie=OLD"], now: Written);
        const string Cookie =
            "Cookie: OLD_SIGNIN=ATDRdDIo9IczCWmwDZAYtxbrzDiFxWPl9E7MNp_A89MZnWzbYkp_FsJiXYKf0JSsJkCWYN1S7DR6LnKYqp2iWR5uXB6nnGo"
            + "OIcYi5KLceI2pBLlc55nRoH7LQls69KVk1TIeRG61YG51rGUze0BWao4z7G4R9_PB2dz-QN1Nk7JVmw93sXfmimxXGFkvKgM3mtA1";

        Assert.Equal(
            "200 Cancelled declined access_denied",
            $"{await site.App.Get("/oauth2/back?state=s&error=access_denied", Cookie)}"
        );
    }

    [Fact]
    public async Task An_openid_state_of_format_1_is_still_read()
    {
        await using var site = await Site.Start(["--application.baseUrl=http://localhost"], now: Written);
        const string Back =
            "/openid/back?ludo_state=AaT_4GRfC8Id9CpH3Fj5TzSG5ssIuTStaI84KLvKT_d0lyCePT9toW6QRBP7y-AbFXFymKuP7k3xsojA"
            + "VKAQ_wgndnYCsMyHeNrgSvVf1_Xi1XtP5H7Y3ZIk_5IKo2uWv-LqZOH0_krJ9Od4IDRd-AZSR2bXaMP3";
        var visitor = site.NewVisitor();

        await visitor.Open(
            $"{Back}&openid.return_to=http://localhost{Back}&openid.ns={Assertion.Namespace}&openid.mode=id_res&openid.op_endpoint=other"
                + "&openid.response_nonce=2026-01-01T00:00:00Z&openid.assoc_handle=h&openid.claimed_id=c&openid.identity=i"
                + "&openid.signed=op_endpoint,return_to,response_nonce,assoc_handle,claimed_id,identity"
        );

        Assert.StartsWith("The visitor was sent to http://localhost/op,", visitor.Message);
    }

    [Theory]
    [InlineData("http://localhost/second", false)]
    [InlineData("http://localhost/third", true)]
    public async Task An_openid_state_of_format_2_is_still_read(string endpoint, bool isForeign)
    {
        await using var site = await Site.Start(["--application.baseUrl=http://localhost"], now: Written);
        const string Back =
            "/openid/back?ludo_state=AaKaMaZGFLxsxWZR9b2gW6sWrUXA_LmbQTOJ9ljjvWdUA74pohfiBj2K_lJB6J0JJQGHju"
            + "yV_i1xij7NtJkVEz4jdkbvnOsKIiIvdyXxMR6af5MQ_8QuRLLPOwV6IfjiIXmoewtNR9wQkhhbU3X6z7sRhNvvZ2QanH90m__8ZSf_0_irneTBa12R1BMBYg3TPg";
        var visitor = site.NewVisitor();

        await visitor.Open(
            $"{Back}&openid.return_to=http://localhost{Back}&openid.ns={Assertion.Namespace}&openid.mode=id_res"
                + $"&openid.op_endpoint={endpoint}&openid.response_nonce=2026-01-01T00:00:00Z&openid.assoc_handle=h&openid.claimed_id=c&openid.identity=i"
                + "&openid.signed=op_endpoint,return_to,response_nonce,assoc_handle,claimed_id,identity"
        );

        Assert.Equal(
            isForeign,
            visitor.Message!.StartsWith("The visitor was sent to http://localhost/op,", StringComparison.Ordinal)
        );
    }
}
