using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Ludo.Auth;

/// <summary>The application's client registration with one provider.</summary>
internal sealed class Registration(ProviderSection conf)
{
    public string Name { get; } = conf.Name;

    public string Id { get; } = conf.Required("clientId");

    public string? Secret { get; } = conf.Optional("clientSecret");

    public string? Scope { get; } = conf.Words("scope");

    public bool UsesPkce { get; } = conf.Flag("pkce", true);

    public bool PostsSecret { get; } = conf.Choice("clientAuth", "basic", "post") == "post";

    /// <summary>A <c>token_type</c> besides Bearer that the application knows how to use.</summary>
    public string? TokenType { get; } = conf.Optional("tokenType");
}

/// <summary>A provider's endpoints.</summary>
/// <param name="Authorization">Its page for the visitor.</param>
/// <param name="Token">Where a code is exchanged.</param>
/// <param name="Issuer">Its own name, if that is known.</param>
internal sealed record Endpoints(string Authorization, string Token, string? Issuer)
{
    /// <summary>Whether each response has to carry <see cref="Issuer"/> (RFC 9207).</summary>
    public bool SendsIssuer { get; init; } = Issuer is not null;

    /// <summary>Whether it has said that it takes the secret in the body only.</summary>
    public bool RequiresPostedSecret { get; init; }

    public bool IsOpenIdConnect { get; init; }
}

/// <summary>What a code was exchanged for, and what an ID token has to agree with.</summary>
/// <param name="Token">The provider's response.</param>
/// <param name="Nonce">The nonce that was sent.</param>
/// <param name="AuthenticatedSince">With <c>max_age</c>, the earliest <c>auth_time</c> that is accepted.</param>
internal sealed record Grant(OAuth2Token Token, string Nonce, long? AuthenticatedSince);

/// <summary>The authorization code grant of RFC 6749 with PKCE (RFC 7636), on which OpenID Connect is built.</summary>
internal sealed class CodeFlow(Attempts attempts, Backchannel backchannel, TimeProvider time)
{
    public string Begin(
        Registration client,
        Endpoints endpoints,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters
    )
    {
        var state = NewState(endpoints.IsOpenIdConnect ? parameters?.GetValueOrDefault("max_age") : null);
        var verifier = Crypto.RandomToken();
        var redirectUri = callback.Absolute(request);
        var scope = parameters?.GetValueOrDefault("scope") ?? client.Scope;
        if (endpoints.IsOpenIdConnect)
            scope = string.Join(' ', (scope ?? "profile email").Split(' ').Prepend("openid").Distinct());
        Dictionary<string, string?> values = new()
        {
            ["response_type"] = "code",
            ["client_id"] = client.Id,
            ["redirect_uri"] = redirectUri,
            ["scope"] = scope,
            ["state"] = state,
            ["code_challenge"] = client.UsesPkce ? Challenge(verifier) : null,
            ["code_challenge_method"] = client.UsesPkce ? "S256" : null,
            ["nonce"] = endpoints.IsOpenIdConnect ? NonceOf(verifier) : null,
        };
        var url = ProviderUrl.Of(
            endpoints.Authorization,
            values,
            parameters?.Where(parameter => parameter.Key != "scope").ToDictionary()
        );
        attempts.Begin(request, client.Name, state, redirectUri, verifier);
        return url;
    }

    public async Task<Grant> Finish(
        Registration client,
        Endpoints endpoints,
        HttpRequest request,
        CancellationToken cancellationToken
    )
    {
        var response = await CallbackResponse.Read(request);
        var attempt = attempts.Finish(request, client.Name, response["state"]);

        // One provider can send a visitor on to another, and would then be given that one's code.
        var issuer = response["iss"];
        var error = response["error"];
        var lacksIssuer = issuer is null && endpoints.SendsIssuer && error is null;
        var hasOtherIssuer = issuer is not null && endpoints.Issuer is { } own && !IssuerTemplate.Matches(own, issuer);
        if (lacksIssuer || hasOtherIssuer)
            throw Failures.Refused(
                "wrong_issuer",
                $"The response comes from {Failures.Quote(issuer)}, and not from {endpoints.Issuer}."
            );
        var expected = Uri.UnescapeDataString(new Uri(attempt.Callback).AbsolutePath);
        if (!expected.EndsWith(Uri.UnescapeDataString(request.Path.ToUriComponent()), StringComparison.Ordinal))
            throw Failures.Refused(
                "wrong_callback",
                "The response came to another action than the one that the provider was given."
            );
        if (error is not null)
            throw Failures.OfProvider(error, response["error_description"]);

        var code = response["code"];
        if (string.IsNullOrEmpty(code))
            throw Failures.Malformed("The response has neither a code nor an error.");

        var exchange = backchannel
            .To(endpoints.Token)
            .WithField("grant_type", "authorization_code")
            .WithField("code", code)
            .WithField("redirect_uri", attempt.Callback)
            .WithField("code_verifier", client.UsesPkce ? attempt.Secret : null);
        var token = await Fetch(client, endpoints, exchange, null, cancellationToken);
        return new Grant(token, NonceOf(attempt.Secret!), attempt.Started - MaxAgeIn(attempt.Key));
    }

    public Task<OAuth2Token> Refresh(
        Registration client,
        Endpoints endpoints,
        string refreshToken,
        CancellationToken cancellationToken
    )
    {
        var exchange = backchannel
            .To(endpoints.Token)
            .WithField("grant_type", "refresh_token")
            .WithField("refresh_token", refreshToken);
        return Fetch(client, endpoints, exchange, refreshToken, cancellationToken);
    }

    // The state is kept in the encrypted cookie, so a visitor cannot take max_age out of it as they can out of the URL.
    private static string NewState(string? maxAge)
    {
        if (string.IsNullOrEmpty(maxAge))
            return Crypto.RandomToken();
        return uint.TryParse(maxAge, NumberStyles.None, CultureInfo.InvariantCulture, out _)
            ? $"{Crypto.RandomToken()}.{maxAge}"
            : throw new ArgumentException($"The parameter max_age is '{maxAge}'. Give a whole number of seconds.");
    }

    private static long? MaxAgeIn(string state) =>
        state.Split('.') is [_, var seconds] ? long.Parse(seconds, CultureInfo.InvariantCulture) : null;

    // RFC 6749, section 7.1. OpenID Connect allows Bearer alone. Plain OAuth 2 providers also give their bearer tokens
    // names of their own, so there only the types that are known to need more than the token are refused.
    private static void CheckType(string? type, Registration client, Endpoints endpoints)
    {
        if (string.IsNullOrEmpty(type) || type.Equals(client.TokenType, StringComparison.OrdinalIgnoreCase))
            return;
        var name = type.ToLowerInvariant();
        var isUsable = endpoints.IsOpenIdConnect ? name == "bearer" : name is not ("mac" or "dpop" or "pop" or "n_a");
        if (isUsable)
            return;
        throw Failures.Refused(
            "wrong_token_type",
            $"The access token is of the type {Failures.Quote(type)}, not Bearer. "
                + $"If the application can use such a token, set {client.Name}.tokenType to that type."
        );
    }

    private static string Challenge(string verifier) =>
        Codec.EncodeBase64Url(SHA256.HashData(Encoding.ASCII.GetBytes(verifier)));

    private static string NonceOf(string verifier) => Challenge("nonce " + verifier);

    private async Task<OAuth2Token> Fetch(
        Registration client,
        Endpoints endpoints,
        WSRequest exchange,
        string? refreshToken,
        CancellationToken cancellationToken
    )
    {
        exchange =
            client.Secret is null || client.PostsSecret || endpoints.RequiresPostedSecret
                ? exchange.WithField("client_id", client.Id).WithField("client_secret", client.Secret)
                : exchange.WithBasicAuth(WebUtility.UrlEncode(client.Id), WebUtility.UrlEncode(client.Secret));
        var reply = await backchannel.Send(
            HttpMethod.Post,
            exchange.WithHeader("Accept", "application/json"),
            cancellationToken
        );
        var fields = await Backchannel.Fields(reply);

        // Some providers send their errors with 200.
        if (fields.GetValueOrDefault("error") is { Length: > 0 } error)
            throw Failures.OfProvider(error, fields.GetValueOrDefault("error_description"));
        if (
            !reply.IsSuccess
            || !fields.Remove("access_token", out var token)
            || token.Length == 0
            || token.Any(c => c is < ' ' or > '~')
        )
            throw Backchannel.Unexpected(reply, "an access token");
        CheckType(fields.GetValueOrDefault("token_type"), client, endpoints);
        if (fields.Remove("refresh_token", out var newRefreshToken) && newRefreshToken.Length > 0)
            refreshToken = newRefreshToken;

        return new OAuth2Token(token)
        {
            RefreshToken = refreshToken,
            Expires = Expiry(fields.GetValueOrDefault("expires_in")),
            Fields = fields,
        };
    }

    private DateTimeOffset? Expiry(string? expiresIn)
    {
        var isNumber = double.TryParse(expiresIn, CultureInfo.InvariantCulture, out var seconds);
        return isNumber && seconds is > 0 and < 1e10 ? time.GetUtcNow().AddSeconds(seconds) : null;
    }
}
