using Microsoft.IdentityModel.JsonWebTokens;

namespace Ludo.Auth;

/// <summary>
/// OpenID Connect's code flow, with a provider that the conf names under <c>oidc.NAME</c>. The rest is discovered.
/// </summary>
public interface IOidcClient
{
    /// <inheritdoc cref="IOAuth2Client.RedirectUrl"/>
    /// <exception cref="SignInException">The provider's metadata cannot be read.</exception>
    Task<string> RedirectUrl(
        string provider,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// In the callback's action: exchanges the code, and returns the user whom the validated ID token names.
    /// </summary>
    /// <exception cref="SignInException">It failed. <see cref="SignInException.Reason"/> says why.</exception>
    Task<OidcUser> VerifiedId(string provider, HttpRequest request, CancellationToken cancellationToken = default);

    /// <inheritdoc cref="IOAuth2Client.Refresh"/>
    /// <remarks>
    /// An <c>id_token</c> in the result is valid. <see cref="RefreshFor"/> also checks whom it names.
    /// </remarks>
    Task<OAuth2Token> Refresh(string provider, string refreshToken, CancellationToken cancellationToken = default);

    /// <summary>
    /// Gets a new access token as <see cref="Refresh"/> does, and refuses an ID token of another user.
    /// </summary>
    /// <param name="provider">Its name in the conf.</param>
    /// <param name="userId">The <see cref="OidcUser.Id"/> of the sign-in that gave the refresh token.</param>
    /// <param name="refreshToken">The refresh token.</param>
    /// <param name="cancellationToken">Cancels the wait for the provider.</param>
    /// <exception cref="SignInException">It failed. <see cref="SignInException.Reason"/> says why.</exception>
    async Task<OAuth2Token> RefreshFor(
        string provider,
        string userId,
        string refreshToken,
        CancellationToken cancellationToken = default
    )
    {
        var token = await Refresh(provider, refreshToken, cancellationToken);
        var idToken = token.Fields.GetValueOrDefault("id_token");
        if (!string.IsNullOrEmpty(idToken) && new JsonWebToken(idToken).Subject != userId)
            throw Failures.Refused("wrong_identity", "The refreshed ID token names another user.");
        return token;
    }
}

/// <summary>Someone whom an OpenID Connect provider has vouched for.</summary>
/// <param name="Id">Their <c>sub</c>, which never changes, and is unique only together with the provider.</param>
/// <param name="Provider">The ID token's issuer URL. With many tenants it names the user's own.</param>
/// <param name="Attributes">
/// The claims, such as <c>email</c> and <c>email_verified</c>. A value that is not a string is given as JSON.
/// </param>
/// <param name="Token">What lets the application act for them.</param>
public sealed record OidcUser(
    string Id,
    string Provider,
    IReadOnlyDictionary<string, string> Attributes,
    OAuth2Token Token
);
