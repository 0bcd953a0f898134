namespace Ludo;

/// <summary>Gives a 401 the <c>WWW-Authenticate</c> header that it must have (RFC 9110, section 15.5.2).</summary>
internal static class DefaultChallenge
{
    // Unlike Basic, it does not make a browser ask for a password.
    private const string Scheme = "Bearer";

    public static void AddIfMissing(HttpResponse response)
    {
        if (response.StatusCode == StatusCodes.Status401Unauthorized && response.Headers.WWWAuthenticate.Count == 0)
            response.Headers.WWWAuthenticate = Scheme;
    }
}
