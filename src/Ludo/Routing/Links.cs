using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Turns a <see cref="Call"/> into the URL that a browser is given.</summary>
internal sealed class Links(IConfiguration config, StaticFileIndex files, AllowedHosts hosts, ICompiledRoutes routes)
{
    private readonly Uri? baseUrl = ReadBaseUrl(config);

    /// <summary>The prefix that <c>http.path</c> puts on every route.</summary>
    public PathString Prefix { get; } =
        config["http.path"]?.Trim('/') is { Length: > 0 } path ? PathString.FromUriComponent("/" + path) : default;

    public static Links Of(HttpContext http) => ApplicationSingletons.Of(http).Get<Links>();

    /// <summary>The shortest URL that works from a page of this application.</summary>
    public string Relative(Call call, HttpRequest? request)
    {
        if (call.IsSecure || IsOnOtherHost(call, request))
            return Absolute(call, request);

        return Under(request?.PathBase ?? Prefix, call);
    }

    /// <summary>
    /// The URL with scheme and host. <c>application.baseUrl</c> wins over the request, whose Host header anyone can
    /// forge.
    /// </summary>
    public string Absolute(Call call, HttpRequest? request)
    {
        var (isSecure, host) = OriginFor(call, request);

        // The port of a plain address says nothing about the port for TLS.
        var port = call.IsSecure && !isSecure ? null : host.Port;
        var name = call.Host ?? host.Host;
        var scheme = (call.IsWebSocket ? "ws" : "http") + (isSecure || call.IsSecure ? "s" : "");
        var prefix = baseUrl?.AbsolutePath.TrimEnd('/') is { Length: > 0 } path
            ? PathString.FromUriComponent(path)
            : request?.PathBase ?? Prefix;
        var authority = port is { } number ? new HostString(name, number) : new HostString(name);
        return $"{scheme}://{authority.ToUriComponent()}{Under(prefix, call)}";
    }

    /// <summary>Where the static file of a call is on the disk.</summary>
    public string PathOf(Call file) => files.PathOf(file.File!);

    private static Uri? ReadBaseUrl(IConfiguration config) =>
        config["application.baseUrl"] switch
        {
            null or "" => null,
            var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" => url,
            var text => throw config.Invalid(
                "application.baseUrl",
                $"'{text}' is not a web address. Write it in full, such as https://example.org."
            ),
        };

    private static bool IsOnOtherHost(Call call, HttpRequest? request)
    {
        if (call.Host is not { } host)
            return false;

        return request is null || !host.Equals(HostPattern.NameIn(request), StringComparison.OrdinalIgnoreCase);
    }

    private (bool IsSecure, HostString Host) OriginFor(Call call, HttpRequest? request)
    {
        if (baseUrl is not null)
            return (baseUrl.Scheme == Uri.UriSchemeHttps, new HostString(baseUrl.Authority));
        if (request is not null)
            return (request.IsHttps, hosts.HostOf(request));

        throw new LudoException(
            "LUDO5002",
            $"An absolute link to '{call.Url}' is needed outside a request, but the application's address "
                + "is not known. Set application.baseUrl in conf/application.conf, such as "
                + "application.baseUrl=https://example.org."
        );
    }

    private string Under(PathString prefix, Call call)
    {
        var url = call.Library is null ? call.Url : routes.PrefixOf(call.Library) + call.Url;
        if (call.File is not null && files.Fingerprint(call.File) is { } fingerprint)
        {
            var fragment = url.IndexOf('#', StringComparison.Ordinal);
            url = url.Insert(fragment < 0 ? url.Length : fragment, "?v=" + fingerprint);
        }
        return prefix.HasValue ? prefix.ToUriComponent() + url : url;
    }
}
