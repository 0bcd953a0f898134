using System.IO.Enumeration;
using System.Net;
using Microsoft.Extensions.Configuration;

namespace Ludo.Libs;

/// <summary>The settings for calls to other services.</summary>
internal sealed class WSSettings(IConfiguration config)
{
    public const string TimeoutKey = "ws.timeout";
    public const string MaxSizeKey = "ws.maxResponseSize";

    public TimeSpan Timeout { get; } = LibsSettings.Timeout.Read(config);

    public long MaxSize { get; } = LibsSettings.MaxResponseSize.Read(config);

    /// <summary>Some services refuse a call that has none.</summary>
    public string UserAgent { get; } = LibsSettings.UserAgent.Read(config);

    public IWebProxy Proxy { get; } = ReadProxy(config);

    private static BypassingProxy ReadProxy(IConfiguration config)
    {
        // As with other clients, the proxy of HTTP_PROXY is not used for this machine.
        if (config["http.proxyHost"] is not { Length: > 0 } host)
            return new BypassingProxy(HttpClient.DefaultProxy, url => url.IsLoopback);

        var hasScheme = host.Contains("://", StringComparison.Ordinal);
        if (
            !Uri.TryCreate(hasScheme ? host : "http://" + host, UriKind.Absolute, out var address)
            || address is not { Scheme: "http" or "https" or "socks4" or "socks4a" or "socks5", UserInfo: "" }
        )
            throw config.Invalid(
                "http.proxyHost",
                "Write a host name, or a URL such as socks5://host. "
                    + "The login goes in http.proxyUser and proxyPassword."
            );
        var port = LibsSettings.ProxyPort.Read(
            config,
            address.Port < 0 ? LibsSettings.ProxyPort.Default : address.Port
        );
        if (port is < 1 or > 65535)
            throw config.Invalid("http.proxyPort", "Use 1 to 65535.");

        var proxy = new WebProxy(new UriBuilder(address) { Port = port }.Uri);
        if (config["http.proxyUser"] is { Length: > 0 } user)
            proxy.Credentials = new NetworkCredential(user, config["http.proxyPassword"]);
        string[] direct =
        [
            .. config.GetList("http.nonProxyHosts").SelectMany(item => item.Split('|', StringSplitOptions.TrimEntries)),
        ];
        return new BypassingProxy(proxy, url =>
            Array.Exists(direct, pattern => FileSystemName.MatchesSimpleExpression(pattern, url.Host))
        );
    }

    private sealed class BypassingProxy(IWebProxy proxy, Func<Uri, bool> isDirect) : IWebProxy
    {
        public ICredentials? Credentials { get; set; } = proxy.Credentials;

        public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => isDirect(host) || proxy.IsBypassed(host);
    }
}
