using Ludo.Configuration;

namespace Ludo.Libs;

/// <summary>The conf keys of web services and crypto.</summary>
internal static class LibsSettings
{
    public static readonly Setting<TimeSpan> Timeout = Setting
        .Duration(
            "ws.timeout",
            "1mn",
            "the wait for a call's response, with retries and redirects; then for its body, "
                + "or each read of a stream"
        )
        .Positive();

    public static readonly Setting<long> MaxResponseSize = Setting.Size(
        "ws.maxResponseSize",
        "30MB",
        "the largest body, decompressed, that is held in memory"
    );

    public static readonly Setting<string> UserAgent = Setting.Text(
        "http.userAgent",
        "Ludo",
        "the header `User-Agent`"
    );

    public static readonly Setting<int> ProxyPort = Setting
        .Number("http.proxyPort", 1080, "the proxy's port")
        .WithDefaultText("that of its URL");

    public static readonly Setting<int> PasswordIterations = Setting
        .Number("crypto.passwordIterations", 220_000, "the cost of a password's hash")
        .Positive();

    public static IEnumerable<Setting> All =>
        [
            Timeout,
            MaxResponseSize,
            UserAgent,
            Setting
                .Text("http.proxyHost", "a proxy's host, or a URL such as `socks5://host`")
                .WithDefaultText("from HTTP_PROXY, HTTPS_PROXY and NO_PROXY"),
            ProxyPort,
            Setting.Text("http.proxyUser", "the proxy's login"),
            Setting.Text("http.proxyPassword", "its password"),
            Setting.List("http.nonProxyHosts", "hosts to call directly, such as `*.internal`"),
            PasswordIterations,
        ];
}
