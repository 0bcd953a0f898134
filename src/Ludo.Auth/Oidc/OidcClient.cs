namespace Ludo.Auth;

/// <summary>The code flow of OpenID Connect Core, section 3.1.</summary>
internal sealed class OidcClient(
    Providers<OidcProvider> providers,
    OidcDiscovery discovery,
    OidcTokens tokens,
    CodeFlow flow,
    Backchannel backchannel
) : IOidcClient
{
    // Each has a claim NAME_verified, which speaks only of the value that it came with.
    private static readonly string[] Verifiable = ["email", "phone_number"];

    public async Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    )
    {
        var service = providers[provider];
        var metadata = await discovery.Of(service, cancellationToken);
        return flow.Begin(service.Client, metadata.Endpoints, callback, request, parameters);
    }

    public async Task<OidcUser> VerifiedId(
        string provider,
        HttpRequest request,
        CancellationToken cancellationToken = default
    )
    {
        var service = providers[provider];
        var metadata = await discovery.Of(service, cancellationToken);
        var grant = await flow.Finish(service.Client, metadata.Endpoints, request, cancellationToken);
        if (!grant.Token.Fields.TryGetValue("id_token", out var idToken))
            throw Failures.Malformed("The provider sent no ID token.");

        var claims = await tokens.ReadIdToken(idToken, service, cancellationToken);
        OidcTokens.CheckSignIn(claims, grant, service);
        if (service.FetchesUserInfo && metadata.UserInfo is not null)
        {
            var userInfo = await ReadUserInfo(
                metadata.UserInfo,
                grant.Token,
                claims["iss"],
                service,
                cancellationToken
            );
            if (userInfo.GetValueOrDefault("sub") != claims["sub"])
                throw Failures.Refused("wrong_identity", "The user info is for a different user than the ID token.");
            Merge(claims, userInfo);
        }

        return new OidcUser(claims["sub"], claims["iss"], claims, grant.Token);
    }

    public async Task<OAuth2Token> Refresh(
        string provider,
        string refreshToken,
        CancellationToken cancellationToken = default
    )
    {
        var service = providers[provider];
        var metadata = await discovery.Of(service, cancellationToken);
        var token = await flow.Refresh(service.Client, metadata.Endpoints, refreshToken, cancellationToken);

        // Section 12.2. The response need not have one.
        if (token.Fields.GetValueOrDefault("id_token") is { Length: > 0 } idToken)
            await tokens.ReadIdToken(idToken, service, cancellationToken);
        return token;
    }

    // The ID token's claims win.
    private static void Merge(Dictionary<string, string> claims, Dictionary<string, string> userInfo)
    {
        foreach (var name in Verifiable)
        {
            var inToken = claims.GetValueOrDefault(name);
            if (inToken == userInfo.GetValueOrDefault(name))
                continue;
            var unused = inToken is null ? claims : userInfo;
            unused.Remove(name + "_verified");
        }

        foreach (var (name, value) in userInfo)
            claims.TryAdd(name, value);
    }

    private async Task<Dictionary<string, string>> ReadUserInfo(
        string url,
        OAuth2Token token,
        string issuer,
        OidcProvider service,
        CancellationToken cancellationToken
    )
    {
        var request = backchannel
            .To(url)
            .WithBearer(token.AccessToken)
            .WithHeader("Accept", "application/json, application/jwt");
        var reply = await backchannel.Send(HttpMethod.Get, request, cancellationToken);
        if (!reply.IsSuccess)
            throw Backchannel.Unexpected(reply, "user info");
        var body = await reply.ReadString(cancellationToken);
        if (reply.ContentType == "application/jwt")
            return await tokens.ReadUserInfo(body.Trim(), issuer, service, cancellationToken);
        return Backchannel.Members(body) ?? throw Backchannel.Unexpected(reply, "a JSON object");
    }
}
