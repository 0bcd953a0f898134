using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>
/// Removes the conditions and the range that RFC 9110 says to ignore, and that ASP.NET Core's file results would act
/// on.
/// </summary>
internal static class FileConditions
{
    /// <param name="http">The request for a file.</param>
    /// <param name="tag">The file's ETag, if it has one.</param>
    /// <param name="modified">Its date, if it has one.</param>
    public static void Narrow(HttpContext http, EntityTagHeaderValue? tag, DateTimeOffset? modified)
    {
        var headers = http.Request.Headers;

        // Section 13.2.1. With any other method the action has already done its work, and the file is only its outcome.
        if (http.Request.Method is not ("GET" or "HEAD") || http.Response.StatusCode != StatusCodes.Status200OK)
        {
            foreach (
                var name in (ReadOnlySpan<string>)
                    ["If-Match", "If-None-Match", "If-Modified-Since", "If-Unmodified-Since", "Range"]
            )
                headers.Remove(name);
            return;
        }

        // Section 13.2.2. The same content has another date on another node, and after each deployment.
        if (headers.IfNoneMatch.Count > 0)
            headers.Remove(HeaderNames.IfModifiedSince);
        if (headers.IfMatch.Count > 0 && tag is not null)
            headers.Remove(HeaderNames.IfUnmodifiedSince);
        if (
            headers.Range is [{ } range, ..]
            && !(
                range.StartsWith("bytes=", StringComparison.OrdinalIgnoreCase) && IsSameVersion(headers, tag, modified)
            )
        )
            headers.Remove(HeaderNames.Range);
    }

    // Section 13.1.5. A download that is resumed must never join the parts of two versions.
    private static bool IsSameVersion(IHeaderDictionary headers, EntityTagHeaderValue? tag, DateTimeOffset? modified) =>
        headers.IfRange.Count == 0
        || (
            RangeConditionHeaderValue.TryParse(headers.IfRange.ToString(), out var known)
            && (
                known.EntityTag?.Compare(tag, useStrongComparison: true)
                ?? known.LastModified?.ToUnixTimeSeconds() == modified?.ToUnixTimeSeconds()
            )
        );
}
