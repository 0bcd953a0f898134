namespace Ludo.Auth;

/// <summary>The keys under <c>oauth2.NAME</c>.</summary>
internal sealed class OAuth2Provider(ProviderSection conf)
{
    public Registration Client { get; } = new(conf);

    public Endpoints Endpoints { get; } =
        new(conf.Url("authorizationUrl"), conf.Url("tokenUrl"), conf.Optional("issuer"));
}

/// <summary>The code flow, at the endpoints that the conf names.</summary>
internal sealed class OAuth2Client(Providers<OAuth2Provider> providers, CodeFlow flow) : IOAuth2Client
{
    public Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    ) =>
        Task.FromResult(
            flow.Begin(providers[provider].Client, providers[provider].Endpoints, callback, request, parameters)
        );

    public async Task<OAuth2Token> VerifiedToken(
        string provider,
        HttpRequest request,
        CancellationToken cancellationToken = default
    )
    {
        var configured = providers[provider];
        var finished = await flow.Finish(configured.Client, configured.Endpoints, request, cancellationToken);
        return finished.Token;
    }

    public Task<OAuth2Token> Refresh(
        string provider,
        string refreshToken,
        CancellationToken cancellationToken = default
    ) => flow.Refresh(providers[provider].Client, providers[provider].Endpoints, refreshToken, cancellationToken);
}
