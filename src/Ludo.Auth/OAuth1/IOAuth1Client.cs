namespace Ludo.Auth;

/// <summary>OAuth 1.0a (RFC 5849), with a provider that the conf describes under <c>oauth1.NAME</c>.</summary>
public interface IOAuth1Client
{
    /// <summary>Gets a request token, and returns the URL to redirect the visitor to.</summary>
    /// <param name="provider">Its name in the conf.</param>
    /// <param name="callback">The action that the visitor comes back to.</param>
    /// <param name="request">
    /// The current request, whose response gets the cookie that ties the sign-in to this browser.
    /// </param>
    /// <param name="parameters">Extra parameters for the query of the provider's page.</param>
    /// <param name="cancellationToken">Cancels the wait for the provider.</param>
    /// <exception cref="SignInException">The provider gave no request token.</exception>
    Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>In the callback's action: exchanges the verifier for an access token.</summary>
    /// <exception cref="SignInException">It failed. <see cref="SignInException.Reason"/> says why.</exception>
    Task<OAuth1Token> VerifiedToken(
        string provider,
        HttpRequest request,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// A request that is signed each time it is sent: for a user with their token, or for the application alone with
    /// null.
    /// </summary>
    WSRequest Sign(string provider, OAuth1Token? token, WSRequest request);
}

/// <summary>What lets the application act for a user. Keep both parts as you would a password.</summary>
/// <param name="token">The token.</param>
/// <param name="secret">Its secret.</param>
public sealed class OAuth1Token(string token, string secret)
{
    /// <summary>The token.</summary>
    public string Token => token;

    /// <summary>Its secret.</summary>
    public string Secret => secret;

    /// <summary>All that the provider sent with it, which often names the user.</summary>
    public IReadOnlyDictionary<string, string> Fields { get; init; } = new Dictionary<string, string>();
}
