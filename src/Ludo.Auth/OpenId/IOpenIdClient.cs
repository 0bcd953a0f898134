namespace Ludo.Auth;

/// <summary>OpenID 2.0, with whichever provider an id names.</summary>
/// <remarks>
/// Attributes are given as alias and type URI: <c>["email"] = "http://axschema.org/contact/email"</c>. They are asked
/// for by attribute exchange, and also by simple registration where it has the same one. With an empty URI, the alias
/// is a field of simple registration.
/// </remarks>
public interface IOpenIdClient
{
    /// <summary>Finds an id's provider, and returns the URL to redirect the visitor to.</summary>
    /// <param name="openId">What the visitor typed; or a provider's own address, for it to say who they are.</param>
    /// <param name="callback">The action that the visitor comes back to.</param>
    /// <param name="request">
    /// The current request, whose response gets the cookie that ties the sign-in to this browser.
    /// </param>
    /// <param name="required">The attributes without which the sign-in fails.</param>
    /// <param name="optional">The attributes to request if available.</param>
    /// <param name="realm">
    /// The site that the visitor is asked to trust; by default the callback's scheme and host.
    /// </param>
    /// <param name="cancellationToken">Cancels the search for the provider.</param>
    /// <exception cref="SignInException">It is not an id, or names no provider that can be reached.</exception>
    Task<string> RedirectUrl(
        string openId,
        Call callback,
        HttpRequest request,
        IReadOnlyDictionary<string, string>? required = null,
        IReadOnlyDictionary<string, string>? optional = null,
        string? realm = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// The same with the callback as a whole URL, and with no cookie. The response is then valid in any browser, once.
    /// </summary>
    /// <exception cref="SignInException">It is not an id, or names no provider that can be reached.</exception>
    Task<string> RedirectUrl(
        string openId,
        string callback,
        IReadOnlyDictionary<string, string>? required = null,
        IReadOnlyDictionary<string, string>? optional = null,
        string? realm = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// In the callback's action: verifies the provider's response, and returns the user whom it names.
    /// </summary>
    /// <exception cref="SignInException">It failed. <see cref="SignInException.Reason"/> says why.</exception>
    Task<OpenIdUser> VerifiedId(HttpRequest request, CancellationToken cancellationToken = default);
}

/// <summary>Someone who has shown that an OpenID is theirs.</summary>
/// <param name="Id">The id, which is a URL and unique in the world.</param>
/// <param name="Provider">
/// The endpoint that vouched for it. Anyone can run one, so trust attributes only from one that you know.
/// </param>
/// <param name="Attributes">Those that were asked for and that the provider signed, by your aliases.</param>
public sealed record OpenIdUser(string Id, string Provider, IReadOnlyDictionary<string, string> Attributes);
