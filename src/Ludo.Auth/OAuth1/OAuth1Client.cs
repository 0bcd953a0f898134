using System.Globalization;
using System.Security.Cryptography;

namespace Ludo.Auth;

/// <summary>The keys under <c>oauth1.NAME</c>.</summary>
internal sealed class OAuth1Provider(ProviderSection conf)
{
    public string Name { get; } = conf.Name;

    public string RequestTokenUrl { get; } = conf.Url("requestTokenUrl");

    public string AuthorizationUrl { get; } = conf.Url("authorizationUrl");

    public string AccessTokenUrl { get; } = conf.Url("accessTokenUrl");

    public string ConsumerKey { get; } = conf.Required("consumerKey");

    public string ConsumerSecret { get; } = conf.Required("consumerSecret");

    public string SignatureMethod { get; } = conf.Choice("signatureMethod", "HMAC-SHA1", OAuth1Signature.Sha256);
}

/// <summary>The three steps of RFC 5849, section 2.</summary>
internal sealed class OAuth1Client(
    Providers<OAuth1Provider> providers,
    Attempts attempts,
    Backchannel backchannel,
    TimeProvider time
) : IOAuth1Client
{
    public async Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    )
    {
        var service = providers[provider];
        var temporary = await Fetch(
            service,
            service.RequestTokenUrl,
            null,
            ("oauth_callback", callback.Absolute(request)),
            cancellationToken
        );
        if (temporary.Fields.GetValueOrDefault("oauth_callback_confirmed") != "true")
            throw Failures.Malformed(
                "The provider did not confirm the callback, so it speaks OAuth 1.0, "
                    + "in which a sign-in can be taken over."
            );
        attempts.Begin(request, service.Name, temporary.Token, "", temporary.Secret);
        return ProviderUrl.Of(service.AuthorizationUrl, new() { ["oauth_token"] = temporary.Token }, parameters);
    }

    public async Task<OAuth1Token> VerifiedToken(
        string provider,
        HttpRequest request,
        CancellationToken cancellationToken = default
    )
    {
        var service = providers[provider];
        var response = await CallbackResponse.Read(request);

        // The RFC has no way to say no. Providers name a problem, send the token as "denied", or send less.
        var key = response["oauth_token"] ?? response["denied"];
        var verifier = response["oauth_verifier"];
        var attempt = key is null && verifier is null ? null : attempts.Finish(request, service.Name, key);
        if (response["oauth_problem"] is { } problem)
            throw Failures.OfProvider(problem, response["oauth_problem_advice"]);
        if (attempt is null || string.IsNullOrEmpty(verifier))
            throw Failures.Cancelled();
        return await Fetch(
            service,
            service.AccessTokenUrl,
            new OAuth1Token(attempt.Key, attempt.Secret!),
            ("oauth_verifier", verifier),
            cancellationToken
        );
    }

    public WSRequest Sign(string provider, OAuth1Token? token, WSRequest request) =>
        Signed(providers[provider], token, request);

    private WSRequest Signed(
        OAuth1Provider service,
        OAuth1Token? token,
        WSRequest request,
        params (string, string)[] extraParameters
    ) =>
        request.WithSigner(message =>
        {
            List<(string, string)> protocol =
            [
                ("oauth_consumer_key", service.ConsumerKey),
                ("oauth_signature_method", service.SignatureMethod),
                ("oauth_version", "1.0"),
                ("oauth_timestamp", time.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture)),
                // Strict servers take 20 to 30 letters and digits.
                ("oauth_nonce", RandomNumberGenerator.GetHexString(30, lowercase: true)),
                .. extraParameters,
            ];
            if (token is not null)
                protocol.Add(("oauth_token", token.Token));
            return OAuth1Signature.Add(message, protocol, service.ConsumerSecret, token?.Secret ?? "");
        });

    private async Task<OAuth1Token> Fetch(
        OAuth1Provider service,
        string url,
        OAuth1Token? token,
        (string, string) value,
        CancellationToken cancellationToken
    )
    {
        var reply = await backchannel.Send(
            HttpMethod.Post,
            Signed(service, token, backchannel.To(url), value),
            cancellationToken
        );
        var fields = await Backchannel.Fields(reply);
        var problem = fields.GetValueOrDefault("oauth_problem") ?? fields.GetValueOrDefault("error");
        if (problem is not null)
        {
            var advice = fields.GetValueOrDefault("oauth_problem_advice")
                ?? fields.GetValueOrDefault("error_description");
            throw Failures.OfProvider(problem, advice);
        }

        if (
            !reply.IsSuccess
            || !fields.Remove("oauth_token", out var issued)
            || !fields.Remove("oauth_token_secret", out var secret)
        )
            throw Backchannel.Unexpected(reply, "a token and its secret");

        return new OAuth1Token(issued, secret) { Fields = fields };
    }
}
