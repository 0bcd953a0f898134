namespace Ludo.Auth;

/// <summary>
/// OAuth 2's code flow, with <c>state</c> and PKCE, with a provider that the conf describes under <c>oauth2.NAME</c>.
/// </summary>
public interface IOAuth2Client
{
    /// <summary>Returns the URL to redirect the visitor to.</summary>
    /// <param name="provider">Its name in the conf.</param>
    /// <param name="callback">The action that the visitor comes back to, as it is registered with the provider.</param>
    /// <param name="request">
    /// The current request, whose response gets the cookie that ties the sign-in to this browser.
    /// </param>
    /// <param name="parameters">
    /// Extra parameters for the query of the provider's page, such as <c>prompt</c>; or a <c>scope</c> in place of the
    /// conf's.
    /// </param>
    /// <param name="cancellationToken">Cancels the wait for the provider.</param>
    Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>In the callback's action: checks the state, and exchanges the code for a token.</summary>
    /// <exception cref="SignInException">It failed. <see cref="SignInException.Reason"/> says why.</exception>
    Task<OAuth2Token> VerifiedToken(
        string provider,
        HttpRequest request,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// Gets a new access token. Keep the result's refresh token: it is the same one, unless the provider has replaced
    /// it.
    /// </summary>
    /// <exception cref="SignInException">
    /// It failed. <see cref="SignInFailure.Expired"/> says that the user has to sign in again.
    /// </exception>
    Task<OAuth2Token> Refresh(string provider, string refreshToken, CancellationToken cancellationToken = default);
}

/// <summary>What lets the application act for a user. Keep it as you would a password.</summary>
/// <param name="accessToken">The token.</param>
public sealed class OAuth2Token(string accessToken)
{
    /// <summary>The token, for <see cref="WSRequest.WithBearer"/>.</summary>
    public string AccessToken => accessToken;

    /// <summary>What gets a new access token, if the provider gave one.</summary>
    public string? RefreshToken { get; init; }

    /// <summary>When the access token ends, if the provider said.</summary>
    public DateTimeOffset? Expires { get; init; }

    /// <summary>
    /// All else that the provider sent, such as <c>scope</c> and <c>id_token</c>. A value that is not a string is given
    /// as JSON.
    /// </summary>
    public IReadOnlyDictionary<string, string> Fields { get; init; } = new Dictionary<string, string>();
}
