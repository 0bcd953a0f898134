using System.Buffers;
using System.Buffers.Text;
using System.Security.Cryptography;

namespace Ludo;

/// <summary>
/// Refuses a request that changes something, unless it comes from this application's own pages or carries no session.
/// </summary>
internal static class Csrf
{
    public const string Field = "authenticityToken";
    public const string Header = "X-CSRF-Token";
    public const int SecretLength = 16;

    public static IResult ForeignPage { get; } =
        new ErrorResult(
            StatusCodes.Status403Forbidden,
            "A page of another origin may not send this request. "
                + "List that origin in csrf.trustedOrigins, or put '+ nocsrf' above the route."
        );

    public static IResult NoToken { get; } =
        new ErrorResult(
            StatusCodes.Status403Forbidden,
            $"The request has a session cookie, but not that session's token. "
                + $"Load the form again, or send its {Field} as a field or as the header {Header}."
        );

    public static bool IsSafe(string method) => method is "GET" or "HEAD" or "OPTIONS" or "TRACE";

    /// <summary>Whether nothing but the token can tell where the request was made.</summary>
    public static bool NeedsToken(HttpContext http, CookieSettings cookies) =>
        http.Request.Headers.Origin is [] or [""]
        && http.Request.Headers["Sec-Fetch-Site"].Count == 0
        && cookies.Session.IsIn(http.Request)
        && VisitorState.Of(http).Session.WasSent;

    /// <summary>
    /// A random mask, then the masked secret. It differs on every page, so compression reveals nothing about it.
    /// </summary>
    public static string Mask(byte[] secret)
    {
        Span<byte> token = stackalloc byte[2 * SecretLength];
        RandomNumberGenerator.Fill(token[..SecretLength]);
        for (var i = 0; i < SecretLength; i++)
            token[SecretLength + i] = (byte)(token[i] ^ secret[i]);
        return Base64Url.EncodeToString(token);
    }

    public static bool Matches(string? text, byte[]? secret)
    {
        Span<byte> token = stackalloc byte[2 * SecretLength];
        if (
            Base64Url.DecodeFromChars(text, token, out _, out var length) != OperationStatus.Done
            || length != token.Length
        )
            return false;
        for (var i = 0; i < SecretLength; i++)
            token[i] ^= token[SecretLength + i];
        return CryptographicOperations.FixedTimeEquals(token[..SecretLength], secret);
    }
}
