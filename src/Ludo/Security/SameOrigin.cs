using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Tells whether a browser made a request for a page of another origin.</summary>
internal sealed class SameOrigin(IConfiguration config)
{
    private readonly HashSet<string> trusted = new(
        config
            .GetList("csrf.trustedOrigins")
            .Select(origin =>
                OriginOf(origin)
                ?? throw config.Invalid(
                    "csrf.trustedOrigins",
                    $"'{origin}' is not an origin. Write its scheme and host, such as https://app.example.org."
                )
            )
            .Concat(OriginOf(config["application.baseUrl"]) is { } own ? [own] : []),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>
    /// True when the request's own headers say that it is foreign. A client that is no browser sends neither header.
    /// </summary>
    public bool IsForeign(HttpRequest request)
    {
        var origin = request.Headers.Origin.ToString();
        if (trusted.Contains(origin))
            return false;
        if (request.Headers["Sec-Fetch-Site"] is { Count: > 0 } site)
            return site != "same-origin" && site != "none";

        // The scheme is not compared, since a proxy may have ended TLS; but a plain page is foreign to a server that
        // knows it is on TLS.
        var host = request.Host.ToUriComponent();
        return origin.Length > 0
            && !origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase)
            && (request.IsHttps || !origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase));
    }

    // As a browser writes it: the host in ASCII, and no default port.
    private static string? OriginOf(string? url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var parsed)
        && parsed.Scheme is "http" or "https"
        && HostNames.HasAsciiForm(parsed.Host)
            ? $"{parsed.Scheme}://{new HostString(parsed.Authority).ToUriComponent()}"
            : null;
}
