using Headers = System.Collections.Immutable.ImmutableArray<System.Collections.Generic.KeyValuePair<string, string>>;

namespace Ludo.Libs;

/// <summary>Decides which of the caller's headers follow a redirect.</summary>
internal static class RedirectHeaders
{
    // They make a request conditional, or safe to repeat. The last two are WebDAV's.
    private static readonly HashSet<string> ConditionHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "If-Match",
        "If-None-Match",
        "If-Modified-Since",
        "If-Unmodified-Since",
        "If-Range",
        "Idempotency-Key",
        "X-Idempotency-Key",
        "If",
        "Overwrite",
    };

    private static readonly HashSet<string> BodyHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "Content-Digest",
        "Content-Disposition",
        "Content-Encoding",
        "Content-Language",
        "Content-Length",
        "Content-Location",
        "Content-MD5",
        "Content-Range",
        "Content-Type",
        "Digest",
        "Expect",
        "Repr-Digest",
    };

    private static readonly HashSet<string> PreferenceHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "Accept",
        "Accept-Charset",
        "Accept-Encoding",
        "Accept-Language",
        "Cache-Control",
        "Depth",
        "Pragma",
        "Prefer",
        "Range",
        "User-Agent",
    };

    /// <summary>Without credentials. A header that no standard defines may be one, so it is dropped too.</summary>
    public static Headers ForOtherOrigin(Headers headers) =>
        headers.RemoveAll(header =>
            !ConditionHeaders.Contains(header.Key)
            && !BodyHeaders.Contains(header.Key)
            && !PreferenceHeaders.Contains(header.Key)
        );

    /// <summary>
    /// For the GET that fetches the outcome of a write. The conditions and the body belonged to the write.
    /// </summary>
    public static Headers ForGet(Headers headers) =>
        headers.RemoveAll(header => ConditionHeaders.Contains(header.Key) || BodyHeaders.Contains(header.Key));
}
