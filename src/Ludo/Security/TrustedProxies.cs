using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.HttpOverrides;
using IPNetwork = System.Net.IPNetwork;

namespace Ludo;

/// <summary>Believes <c>X-Forwarded-For</c>, <c>-Proto</c> and <c>-Host</c> from the listed proxies, and from nobody else.</summary>
internal static class TrustedProxies
{
    private const string Key = "http.trustedProxies";

    public static void Use(WebApplication app)
    {
        if (app.Configuration.GetList(Key) is not [_, ..] proxies) return;

        // If every peer counted as a proxy all along the chain, the client could name its own address.
        var trustsAnyPeer = proxies.Contains("ALL", StringComparer.OrdinalIgnoreCase);
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            ForwardLimit = trustsAnyPeer ? 1 : null,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var proxy in trustsAnyPeer ? [] : proxies)
        {
            if (IPNetwork.TryParse(proxy, out var network)) options.KnownIPNetworks.Add(network);
            else if (IPAddress.TryParse(proxy, out var address)) options.KnownProxies.Add(address);
            else throw app.Configuration.Invalid(Key, $"'{proxy}' is no address. Write one such as 127.0.0.1, a range such as 10.0.0.0/8, or ALL.");
        }

        app.UseForwardedHeaders(options);
    }
}
