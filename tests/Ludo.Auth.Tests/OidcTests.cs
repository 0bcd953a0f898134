using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace Ludo.Auth.Tests;

public sealed class OidcTests(RealProviders providers) : SiteTests(providers)
{
    private const string Accepted = "ann ann@example.org true";
    private const string Tenant = "aaaaaaaa-0000-4000-8000-000000000001";
    private const string OtherTenant = "bbbbbbbb-0000-4000-8000-000000000002";

    private static readonly RSA Key = RSA.Create(2048);

    [Fact]
    public async Task A_user_comes_with_their_claims_and_a_token_that_can_be_refreshed()
    {
        Assert.Equal("ann ann@example.org true", await Ann.SignIn("/oidc"));
        Assert.NotEmpty((await Site.Get<IOidcClient>().Refresh("demo", Ann.Last["X-Refresh"]!)).AccessToken);
    }

    [Fact]
    public async Task An_id_token_past_its_time_has_expired()
    {
        var back = await Ann.Decide("/oidc");
        Site.Clock.Advance(TimeSpan.FromMinutes(10));

        Assert.Equal("Expired token_expired", await Ann.Open(back));
    }

    [Theory]
    [InlineData("other", "Refused wrong_audience")]
    [InlineData("ludo", "Refused wrong_nonce")]
    public async Task A_real_id_token_of_another_application_or_another_sign_in_is_refused(
        string client,
        string outcome
    )
    {
        string? first = null;
        string Keep(string path, string body) => path == "/token" ? first ??= body : body;
        await Restart($"--oidc.demo.clientId={client}");
        Site.Rewrite = Keep;
        Assert.StartsWith("ann ", await Ann.SignIn("/oidc"));

        await Restart();
        Site.Rewrite = Keep;
        Assert.Equal(outcome, await Ann.SignIn("/oidc"));
    }

    [Theory]
    [InlineData("{}", "ann ann@example.org true")]
    [InlineData("""{"aud":["ludo","other"],"azp":"ludo"}""", "Refused wrong_audience")]
    [InlineData("""{"email":"other@example.org"}""", "ann other@example.org")]
    [InlineData("""{"email":"ann@example.org"}""", "ann ann@example.org true")]
    [InlineData("""{"aud":["ludo","other"]}""", "Refused wrong_audience")]
    [InlineData("""{"azp":"other"}""", "Refused wrong_audience")]
    [InlineData("""{"aud":null}""", "Refused wrong_audience")]
    [InlineData("""{"iss":"http://localhost"}""", "Refused wrong_issuer")]
    [InlineData("""{"exp":null}""", "Expired token_expired")]
    [InlineData("""{"nbf":99999999999}""", "Expired token_expired")]
    [InlineData("""{"nonce":null}""", "Refused wrong_nonce")]
    [InlineData("""{"sub":null}""", "Refused bad_response")]
    [InlineData("""{"sub":"bob"}""", "Refused wrong_identity")]
    public async Task A_providers_new_key_is_fetched_and_each_claim_under_it_is_checked(string changes, string outcome)
    {
        var back = await Ann.Decide("/oidc");
        Reissue(changes);

        Assert.Equal(outcome, await Ann.Open(back));
    }

    [Fact]
    public async Task The_id_tokens_flag_does_not_verify_an_address_from_user_info()
    {
        Site.Rewrite = (path, body) =>
            path switch
            {
                "/jwks" => Keys(),
                "/me" => """{"sub":"ann","email":"other@example.org"}""",
                _ => Reissued(path, body, """{"email_verified":true}"""),
            };

        Assert.Equal("ann other@example.org", await Ann.SignIn("/oidc"));
    }

    [Theory]
    [InlineData("trustedAudiences=api, other", """{"aud":["ludo","other"],"azp":"ludo"}""", Accepted)]
    [InlineData("trustedAudiences=*", """{"aud":["ludo","other"],"azp":"ludo"}""", Accepted)]
    [InlineData("trustedAudiences=other", """{"aud":["ludo","other"]}""", "Refused wrong_audience")]
    [InlineData("trustedAudiences=other", """{"aud":"other","azp":"ludo"}""", "Refused wrong_audience")]
    [InlineData("requireNonce=false", """{"nonce":null}""", Accepted)]
    [InlineData("requireNonce=false", """{"nonce":"other"}""", "Refused wrong_nonce")]
    public async Task A_setting_relaxes_its_own_check_and_no_more(string setting, string changes, string outcome)
    {
        await Restart("--oidc.demo." + setting);
        Reissue(changes);

        Assert.Equal(outcome, await Ann.SignIn("/oidc"));
    }

    [Theory]
    [InlineData("{}", Accepted)]
    [InlineData("""{"auth_time":1000000000}""", "Refused old_authentication")]
    [InlineData("""{"auth_time":null}""", "Refused old_authentication")]
    public async Task With_max_age_the_user_must_have_authenticated_since(string changes, string outcome)
    {
        Reissue(changes);

        Assert.Equal(outcome, await Ann.SignIn("/oidc?maxAge=300"));
    }

    [Theory]
    [InlineData("""{"aud":"other"}""", "wrong_audience")]
    [InlineData("""{"iss":"http://localhost"}""", "wrong_issuer")]
    [InlineData("""{"exp":1000000000}""", "token_expired")]
    [InlineData(null, "bad_signature")]
    public async Task A_refresh_with_a_bad_id_token_is_refused(string? changes, string code)
    {
        await Ann.SignIn("/oidc");
        if (changes is null)
            Site.Rewrite = (path, body) => Reissued(path, body, "{}");
        else
            Reissue(changes);

        var refresh = Site.Get<IOidcClient>().Refresh("demo", Ann.Last["X-Refresh"]!);

        Assert.Equal(code, (await Assert.ThrowsAsync<SignInException>(() => refresh)).Code);
    }

    [Fact]
    public async Task A_refresh_for_a_user_refuses_an_id_token_of_another()
    {
        await Ann.SignIn("/oidc");
        var client = Site.Get<IOidcClient>();

        var token = await client.RefreshFor("demo", "ann", Ann.Last["X-Refresh"]!);
        var failure = await Assert.ThrowsAsync<SignInException>(() =>
            client.RefreshFor("demo", "bob", token.RefreshToken!)
        );

        Assert.Equal("wrong_identity", failure.Code);
    }

    [Theory]
    [InlineData("mac", "", "Refused wrong_token_type")]
    [InlineData("own", "", "Refused wrong_token_type")]
    [InlineData("own", "own", Accepted)]
    [InlineData("bearer", "", Accepted)]
    public async Task An_access_token_has_to_be_a_bearer_token(string type, string allowed, string outcome)
    {
        await Restart($"--oidc.demo.tokenType={allowed}");
        Site.Rewrite = (_, body) => body.Replace("\"Bearer\"", $"\"{type}\"");

        Assert.Equal(outcome, await Ann.SignIn("/oidc"));
    }

    [Fact]
    public async Task Signed_user_info_is_read()
    {
        await Restart("--oidc.demo.clientId=signed");

        Assert.Equal(Accepted, await Ann.SignIn("/oidc"));
    }

    [Theory]
    [InlineData(false, "{}", "Refused bad_signature")]
    [InlineData(true, """{"aud":"other"}""", "Refused wrong_audience")]
    [InlineData(true, """{"iss":"http://localhost"}""", "Refused wrong_issuer")]
    public async Task Signed_user_info_is_checked(bool isKeyPublished, string changes, string outcome)
    {
        await Restart("--oidc.demo.clientId=signed");
        var back = await Ann.Decide("/oidc");
        Site.Rewrite = (path, body) =>
            path switch
            {
                "/jwks" when isKeyPublished => Keys(),
                "/me" => Resigned(body, changes),
                _ => body,
            };

        Assert.Equal(outcome, await Ann.Open(back));
    }

    [Theory]
    [InlineData("*", Tenant, Tenant, "{tenantid}", Accepted)]
    [InlineData(OtherTenant + "," + Tenant, Tenant, Tenant, Tenant, Accepted)]
    [InlineData(OtherTenant, Tenant, Tenant, "{tenantid}", "Refused wrong_tenant")]
    [InlineData(Tenant, Tenant, OtherTenant, "{tenantid}", "Refused wrong_issuer")]
    [InlineData("*", "common", "common", "{tenantid}", "Refused wrong_issuer")]
    [InlineData("*", Tenant, Tenant, OtherTenant, "Refused bad_signature")]
    public async Task With_an_issuer_for_each_tenant_the_token_its_key_and_the_conf_must_agree(
        string allowed,
        string tenant,
        string inIssuer,
        string ofKey,
        string outcome
    )
    {
        await using var common = await StartCommonEndpoint();
        await Restart($"--oidc.demo.issuer={common.Url}/common/v2.0", $"--oidc.demo.tenants={allowed}");
        var changes = $$"""{"tid":"{{tenant}}","iss":"{{common.Url}}/{{inIssuer}}/v2.0"}""";
        Site.Rewrite = (path, body) =>
            path == "/jwks" ? Keys($"{common.Url}/{ofKey}/v2.0") : Reissued(path, body, changes);

        var back = Visitor.With(await Ann.Decide("/oidc"), "iss", $"{common.Url}/{inIssuer}/v2.0");

        Assert.Equal(outcome, await Ann.Open(back));
        if (outcome == Accepted)
            Assert.Equal($"{common.Url}/{Tenant}/v2.0", Ann.Last["X-Provider"]);
    }

    [Fact]
    public async Task Tenants_must_be_set_for_an_issuer_that_has_them_and_for_no_other()
    {
        await using var common = await StartCommonEndpoint();
        await Restart($"--oidc.demo.issuer={common.Url}/common/v2.0");
        Assert.Equal("Refused wrong_issuer", await Ann.Open("/oidc"));
        Assert.Contains("Set oidc.demo.tenants", Ann.Message);

        await Restart($"--oidc.demo.tenants={Tenant}");
        Assert.Equal("Refused wrong_issuer", await Ann.Open("/oidc"));
        Assert.Contains("remove oidc.demo.tenants", Ann.Message);
    }

    [Theory]
    [InlineData("RS256")]
    [InlineData("HS256")]
    [InlineData("none")]
    public async Task An_id_token_that_is_not_signed_with_the_providers_key_is_refused(string algorithm)
    {
        Site.Rewrite = (path, body) => Reissued(path, body, "{}", algorithm);

        Assert.Equal("Refused bad_signature", await Ann.SignIn("/oidc"));
    }

    [Theory]
    [InlineData("http://localhost")]
    [InlineData(null)]
    public async Task An_answer_has_to_name_its_issuer_if_the_provider_says_that_it_does(string? issuer) =>
        Assert.Equal("Refused wrong_issuer", await Ann.Open(Visitor.With(await Ann.Decide("/oidc"), "iss", issuer)));

    [Fact]
    public async Task A_description_of_another_issuer_or_none_at_all_is_explained()
    {
        await Restart($"--oidc.demo.issuer={Providers.Oidc}/");
        Assert.Equal("Refused wrong_issuer", await Ann.Open("/oidc"));
        Assert.Contains("Set oidc.demo.issuer to exactly that", Ann.Message);

        await Restart($"--oidc.demo.issuer={Providers.Python}");
        Assert.Equal("Unreachable no_provider", await Ann.Open("/oidc"));
    }

    // The provider's real ID token, with some claims changed or removed, under the tests' key.
    private static string Reissued(string path, string body, string changes, string algorithm = "RS256")
    {
        if (path != "/token")
            return body;
        var reply = JsonNode.Parse(body)!;
        reply["id_token"] = Resigned($"{reply["id_token"]}", changes, algorithm);
        return reply.ToJsonString();
    }

    private static string Resigned(string token, string changes, string algorithm = "RS256")
    {
        var claims = JsonNode.Parse(Codec.DecodeBase64Text(token.Split('.')[1]))!.AsObject();
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            if (value is null)
                claims.Remove(name);
            else
                claims[name] = value.DeepClone();
        }

        string[] parts = [$$"""{"alg":"{{algorithm}}","kid":"new"}""", claims.ToJsonString()];
        var text = string.Join('.', parts.Select(part => Codec.EncodeBase64Url(Encoding.UTF8.GetBytes(part))));
        return text
            + "."
            + Codec.EncodeBase64Url(
                algorithm switch
                {
                    "RS256" => Key.SignData(
                        Encoding.ASCII.GetBytes(text),
                        HashAlgorithmName.SHA256,
                        RSASignaturePadding.Pkcs1
                    ),
                    "HS256" => HMACSHA256.HashData(
                        Encoding.ASCII.GetBytes(RealProviders.Secret),
                        Encoding.ASCII.GetBytes(text)
                    ),
                    _ => [],
                }
            );
    }

    private static string Keys(string? issuer = null)
    {
        var modulus = Codec.EncodeBase64Url(Key.ExportParameters(false).Modulus);
        var limit = issuer is null ? "" : $",\"issuer\":\"{issuer}\"";
        return $$"""{"keys":[{"kty":"RSA","kid":"new","e":"AQAB","n":"{{modulus}}"{{limit}}}]}""";
    }

    private void Reissue(string changes) =>
        Site.Rewrite = (path, body) => path == "/jwks" ? Keys() : Reissued(path, body, changes);

    // The real provider's description, with an issuer in the form of Microsoft's.
    private async Task<LoopbackServer> StartCommonEndpoint()
    {
        using var reply = await Site.Get<IWS>().Url(Providers.Oidc + "/.well-known/openid-configuration").Get();
        var description = JsonNode.Parse(await reply.ReadString())!;
        return await LoopbackServer.Start(http =>
        {
            description["issuer"] = $"http://{http.Request.Host}/{{tenantid}}/v2.0";
            return http.Response.WriteAsync(description.ToJsonString());
        });
    }
}
