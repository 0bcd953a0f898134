using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using IPNetwork = System.Net.IPNetwork;

namespace Ludo;

/// <summary>
/// Accepts <c>X-Forwarded-For</c>, <c>-Proto</c> and <c>-Host</c> from the listed proxies, and from nobody else.
/// </summary>
internal static class TrustedProxies
{
    private const string Key = "http.trustedProxies";

    private static readonly ErrorResult BadHost = new(
        StatusCodes.Status400BadRequest,
        "The Host or X-Forwarded-Host header is not a host name."
    );

    public static void Use(WebApplication app)
    {
        if (app.Configuration.GetList(Key) is not [_, ..] proxies)
            return;

        // If every peer counted as a proxy all along the chain, the client could name its own address.
        var trustsAnyPeer = proxies.Contains("ALL", StringComparer.OrdinalIgnoreCase);
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            ForwardLimit = trustsAnyPeer ? 1 : null,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var proxy in trustsAnyPeer ? [] : proxies)
        {
            if (IPNetwork.TryParse(proxy, out var network))
                options.KnownIPNetworks.Add(network);
            else if (IPAddress.TryParse(proxy, out var address))
                options.KnownProxies.Add(address);
            else
                throw app.Configuration.Invalid(
                    Key,
                    $"'{proxy}' is not an IP address. Write one such as 127.0.0.1, a range such as 10.0.0.0/8, or ALL."
                );
        }

        var loggers = app.Services.GetRequiredService<ILoggerFactory>();
        var forwarding = new ForwardedHeadersMiddleware(
            static _ => Task.CompletedTask,
            loggers,
            Options.Create(options)
        );
        app.Use(next => http => TryApply(forwarding, options, http) ? next(http) : BadHost.ExecuteAsync(http));
    }

    // ASP.NET Core throws for some malformed hosts. Others it ignores, and links would then name the node itself.
    private static bool TryApply(
        ForwardedHeadersMiddleware forwarding,
        ForwardedHeadersOptions options,
        HttpContext http
    )
    {
        var headers = http.Request.Headers;
        var peer = http.Connection.RemoteIpAddress;
        var sentHost = headers[options.ForwardedHostHeaderName];
        try
        {
            forwarding.ApplyForwarders(http);
        }
        catch (ArgumentException)
        {
            return false;
        }

        var wasIgnored = sentHost.Count > 0 && headers[options.ForwardedHostHeaderName] == sentHost;
        if (!wasIgnored || !IsTrusted(peer, options))
            return true;
        return headers.GetCommaSeparatedValues(options.ForwardedHostHeaderName) is not [.., var host] || IsHost(host);
    }

    private static bool IsTrusted(IPAddress? peer, ForwardedHeadersOptions options)
    {
        if (options.KnownProxies.Count == 0 && options.KnownIPNetworks.Count == 0)
            return true;
        if (peer is null)
            return false;
        var address = peer.IsIPv4MappedToIPv6 ? peer.MapToIPv4() : peer;
        return options.KnownProxies.Contains(address) || options.KnownIPNetworks.Any(range => range.Contains(address));
    }

    private static bool IsHost(string text) =>
        !text.AsSpan().ContainsAnyExceptInRange('!', '~')
        && !text.AsSpan().ContainsAny("/\\@?#")
        && Uri.TryCreate("http://" + text, UriKind.Absolute, out _);
}
