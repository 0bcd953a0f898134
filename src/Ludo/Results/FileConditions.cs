using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>
/// Removes the conditions and the range that RFC 9110 says to ignore, and that ASP.NET Core's file results would act
/// on.
/// </summary>
internal static class FileConditions
{
    private static readonly string[] ConditionalHeaders =
    [
        "If-Match",
        "If-None-Match",
        "If-Modified-Since",
        "If-Unmodified-Since",
        "Range",
    ];

    /// <param name="http">The request for a file.</param>
    /// <param name="tag">The file's ETag, if it has one.</param>
    /// <param name="modified">Its date, if it has one.</param>
    public static void Narrow(HttpContext http, EntityTagHeaderValue? tag, DateTimeOffset? modified)
    {
        var headers = http.Request.Headers;

        // Section 13.2.1. With any other method the action has already done its work, and the file is only its outcome.
        if (http.Request.Method is not ("GET" or "HEAD") || http.Response.StatusCode != StatusCodes.Status200OK)
        {
            foreach (var name in ConditionalHeaders)
                headers.Remove(name);
            return;
        }

        // Section 13.2.2. The same content has another date on another node, and after each deployment.
        if (headers.IfNoneMatch.Count > 0)
            headers.Remove(HeaderNames.IfModifiedSince);
        if (headers.IfMatch.Count > 0 && tag is not null)
            headers.Remove(HeaderNames.IfUnmodifiedSince);
        if (headers.Range is not [{ } range, ..])
            return;

        var isInBytes = range.StartsWith("bytes=", StringComparison.OrdinalIgnoreCase);
        if (!isInBytes || !IsSameVersion(headers, tag, modified))
            headers.Remove(HeaderNames.Range);
    }

    // Section 13.1.5. A download that is resumed must never join the parts of two versions.
    private static bool IsSameVersion(IHeaderDictionary headers, EntityTagHeaderValue? tag, DateTimeOffset? modified)
    {
        if (headers.IfRange.Count == 0)
            return true;
        if (!RangeConditionHeaderValue.TryParse(headers.IfRange.ToString(), out var known))
            return false;
        if (known.EntityTag is { } knownTag)
            return knownTag.Compare(tag, useStrongComparison: true);

        return known.LastModified?.ToUnixTimeSeconds() == modified?.ToUnixTimeSeconds();
    }
}
