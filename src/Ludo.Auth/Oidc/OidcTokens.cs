using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Ludo.Auth;

/// <summary>Validates what a provider has signed, and returns its claims.</summary>
internal sealed class OidcTokens(OidcDiscovery discovery, TimeProvider time)
{
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(2);

    // Neither "none", nor one whose key is shared.
    private static readonly string[] Algorithms =
    [
        "RS256",
        "RS384",
        "RS512",
        "PS256",
        "PS384",
        "PS512",
        "ES256",
        "ES384",
        "ES512",
    ];

    private readonly JsonWebTokenHandler handler = new();

    /// <summary>The checks of Core, section 3.1.3.7, that hold for a sign-in and for a refresh alike.</summary>
    public async Task<Dictionary<string, string>> ReadIdToken(
        string token,
        OidcProvider provider,
        CancellationToken cancellationToken
    )
    {
        var jwt = await Verify(token, "ID token", provider, cancellationToken);
        var claims = ClaimsOf(jwt);
        CheckLifetime(jwt);
        CheckAudience(jwt, claims, provider);
        CheckIssuer(claims, provider, await discovery.Of(provider, cancellationToken));
        if (string.IsNullOrEmpty(jwt.Subject) || !claims.ContainsKey("iat"))
            throw Failures.Malformed("The ID token lacks sub or iat.");
        return claims;
    }

    /// <summary>Core, section 5.3.2. Older providers leave out the issuer and the audience.</summary>
    public async Task<Dictionary<string, string>> ReadUserInfo(
        string token,
        string issuer,
        OidcProvider provider,
        CancellationToken cancellationToken
    )
    {
        var jwt = await Verify(token, "user info", provider, cancellationToken);
        var claims = ClaimsOf(jwt);
        if (claims.TryGetValue("iss", out var named) && named != issuer)
            throw Failures.Refused("wrong_issuer", $"The user info is from {Failures.Quote(named)}, not {issuer}.");
        if (claims.ContainsKey("aud") && !jwt.Audiences.Contains(provider.Client.Id))
            throw Failures.Refused("wrong_audience", $"The user info is not for {provider.Client.Id}.");
        return claims;
    }

    /// <summary>The checks that tie an ID token to the sign-in that asked for it.</summary>
    public static void CheckSignIn(Dictionary<string, string> claims, Grant grant, OidcProvider provider)
    {
        if (!claims.TryGetValue("nonce", out var nonce) && provider.RequiresNonce)
        {
            throw Failures.Refused(
                "wrong_nonce",
                $"The ID token has no nonce. "
                    + $"If this provider never sends one, set {provider.Client.Name}.requireNonce=false."
            );
        }

        if (nonce is not null && !Crypto.Same(nonce, grant.Nonce))
            throw Failures.Refused("wrong_nonce", "The ID token was made for another sign-in.");
        if (grant.AuthenticatedSince is not { } earliest)
            return;
        var authTime = claims.GetValueOrDefault("auth_time");
        if (!double.TryParse(authTime, CultureInfo.InvariantCulture, out var authenticated))
            throw Failures.Refused("old_authentication", "The ID token lacks the auth_time that max_age asks for.");
        if (authenticated < earliest - ClockSkew.TotalSeconds)
            throw Failures.Refused("old_authentication", "The user last authenticated longer ago than max_age allows.");
    }

    private static Dictionary<string, string> ClaimsOf(JsonWebToken jwt) =>
        Backchannel.Members(Codec.DecodeBase64Text(jwt.EncodedPayload))
        ?? throw Failures.Malformed("The token's claims cannot be read.");

    private static void CheckAudience(JsonWebToken jwt, Dictionary<string, string> claims, OidcProvider provider)
    {
        var client = provider.Client;
        if (!jwt.Audiences.Contains(client.Id))
            throw Failures.Refused("wrong_audience", $"The ID token is not for {client.Id}.");
        var others = jwt.Audiences.Where(audience => audience != client.Id).ToList();
        if (others.Find(audience => !provider.TrustedAudiences.Allows(audience)) is { } untrusted)
        {
            throw Failures.Refused(
                "wrong_audience",
                $"The ID token is also for {Failures.Quote(untrusted)}. "
                    + $"If you trust that, add it to {client.Name}.trustedAudiences."
            );
        }

        var authorizedParty = claims.GetValueOrDefault("azp") ?? (others.Count == 0 ? client.Id : null);
        if (authorizedParty != client.Id)
            throw Failures.Refused("wrong_audience", $"The ID token does not say that it was given to {client.Id}.");
    }

    private static void CheckIssuer(Dictionary<string, string> claims, OidcProvider provider, OidcMetadata metadata)
    {
        var expected = metadata.Issuer;
        if (IssuerTemplate.HasTenant(expected))
        {
            var tenant = claims.GetValueOrDefault("tid");
            if (!Guid.TryParseExact(tenant, "D", out _))
                throw Failures.Refused("wrong_issuer", "The ID token does not name its tenant in tid.");
            if (!provider.Tenants.Allows(tenant))
                throw Failures.Refused(
                    "wrong_tenant",
                    $"The tenant {tenant} is not in {provider.Client.Name}.tenants."
                );
            expected = IssuerTemplate.Fill(expected, tenant);
        }

        var issuer = claims.GetValueOrDefault("iss");
        if (issuer != expected)
            throw Failures.Refused("wrong_issuer", $"The ID token is from {Failures.Quote(issuer)}, not {expected}.");
    }

    // Among the keys of all tenants, some are for one tenant alone.
    private static IEnumerable<SecurityKey> KeysFor(JsonWebToken jwt, OidcMetadata metadata)
    {
        var keys = metadata.Keys.AsEnumerable();
        if (IssuerTemplate.HasTenant(metadata.Issuer))
            keys = keys.Where(key => key.Issuer is null || IssuerTemplate.Matches(key.Issuer, jwt.Issuer));
        return keys.Select(key => key.Key);
    }

    private void CheckLifetime(JsonWebToken jwt)
    {
        var now = time.GetUtcNow().UtcDateTime;
        if (jwt.ValidTo > now - ClockSkew && jwt.ValidFrom <= now + ClockSkew)
            return;
        throw Failures.Expired(
            "token_expired",
            "The ID token has expired, or is not valid yet. If it is new, check this machine's clock."
        );
    }

    private async Task<JsonWebToken> Verify(
        string token,
        string kind,
        OidcProvider provider,
        CancellationToken cancellationToken
    )
    {
        var result = await CheckSignature(token, await discovery.Of(provider, cancellationToken));

        // Only the provider itself can send a token, so a visitor cannot cause this reload of its keys.
        if (result.Exception is SecurityTokenInvalidSignatureException)
            result = await CheckSignature(token, await discovery.Fetch(provider, cancellationToken));
        if (result is { IsValid: true, SecurityToken: JsonWebToken jwt })
            return jwt;
        throw Failures.Refused(
            "bad_signature",
            $"The {kind} is not signed with one of the provider's keys.",
            result.Exception
        );
    }

    // The claims are checked above, by the application's clock and by rules that the library does not have.
    [SuppressMessage("Security", "CA5404", Justification = "The callers check the claims.")]
    private Task<TokenValidationResult> CheckSignature(string token, OidcMetadata metadata) =>
        handler.ValidateTokenAsync(
            token,
            new()
            {
                IssuerSigningKeyResolver = (_, parsed, _, _) => KeysFor((JsonWebToken)parsed, metadata),
                ValidAlgorithms = Algorithms,
                ValidateIssuer = false,
                ValidateAudience = false,
                ValidateLifetime = false,
            }
        );
}
