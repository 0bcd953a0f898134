namespace Ludo.Extensibility;

/// <summary>
/// Cookies that follow the session's settings: its prefix, domain and path, and whether it is <c>Secure</c>. It is a
/// service.
/// </summary>
/// <remarks>They are hidden from scripts. They are not encrypted: see <see cref="ISecretProtector"/>.</remarks>
public interface IModuleCookies
{
    /// <summary>
    /// The values that the request has for a cookie, of which a browser may send one for each path and domain.
    /// </summary>
    /// <param name="request">The request.</param>
    /// <param name="name">What follows the prefix, such as <c>SIGNIN</c> for <c>LUDO_SIGNIN</c>.</param>
    IReadOnlyList<string> Read(HttpRequest request, string name);

    /// <summary>Sets a cookie. A <paramref name="maxAge"/> of zero deletes it.</summary>
    /// <param name="http">The request, whose response has not started.</param>
    /// <param name="name">What follows the prefix.</param>
    /// <param name="value">Letters, digits and <c>-_.</c> only.</param>
    /// <param name="maxAge">How long the browser keeps it.</param>
    /// <param name="isCrossSite">
    /// Whether it must also come with a POST from another site. That works only over HTTPS.
    /// </param>
    /// <exception cref="ArgumentException">The name or the value has another character.</exception>
    void Write(HttpContext http, string name, string value, TimeSpan maxAge, bool isCrossSite = false);
}

internal sealed class ModuleCookies(CookieSettings settings) : IModuleCookies
{
    public IReadOnlyList<string> Read(HttpRequest request, string name) =>
        (settings.Flash with { Name = FullName(name) }).ValuesIn(request) ?? [];

    public void Write(HttpContext http, string name, string value, TimeSpan maxAge, bool isCrossSite = false)
    {
        if (!name.All(IsPlain))
            throw new ArgumentException("A cookie's name may hold only letters, digits and -_.", nameof(name));
        if (!value.All(IsPlain))
            throw new ArgumentException(
                "A cookie's value may hold only letters, digits and -_. Encode it first.",
                nameof(value)
            );

        // Browsers drop a SameSite=None cookie that is not Secure.
        var sameSite = isCrossSite && (settings.Flash.IsSecure || http.Request.IsHttps) ? "None" : "Lax";
        var cookie = settings.Flash with
        {
            Name = FullName(name),
            Attributes = $"{settings.Domain}; SameSite={sameSite}; HttpOnly",
            MaxAge = maxAge,
        };
        cookie.Set(http, value);
    }

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.';

    private string FullName(string name) => $"{settings.Prefix}_{name}";
}
