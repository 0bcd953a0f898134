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
    public string Relative(Call call, HttpRequest? request) =>
        call.IsSecure
        || (
            call.Host is { } host
            && (request is null || !host.Equals(HostPattern.NameIn(request), StringComparison.OrdinalIgnoreCase))
        )
            ? Absolute(call, request)
            : Under(request?.PathBase ?? Prefix, call);

    /// <summary>
    /// The URL with scheme and host. <c>application.baseUrl</c> wins over the request, whose Host header anyone can
    /// forge.
    /// </summary>
    public string Absolute(Call call, HttpRequest? request)
    {
        var (isSecure, host) =
            baseUrl is not null ? (baseUrl.Scheme == Uri.UriSchemeHttps, new HostString(baseUrl.Authority))
            : request is not null ? (request.IsHttps, hosts.HostOf(request))
            : throw new LudoException(
                "LUDO5002",
                $"An absolute link to '{call.Url}' is needed outside a request, but the application's address "
                    + $"is not known. "
                    + "Set application.baseUrl in conf/application.conf, such as "
                    + "application.baseUrl=https://example.org."
            );

        // The port of a plain address says nothing about the port for TLS.
        var port = call.IsSecure && !isSecure ? null : host.Port;
        var name = call.Host ?? host.Host;
        var scheme = (call.IsWebSocket ? "ws" : "http") + (isSecure || call.IsSecure ? "s" : "");
        var prefix = baseUrl?.AbsolutePath.TrimEnd('/') is { Length: > 0 } path
            ? PathString.FromUriComponent(path)
            : request?.PathBase ?? Prefix;
        return $"{scheme}://{(port is { } number ? new HostString(name, number) : new HostString(name)).ToUriComponent()}{Under(prefix, call)}";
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

    private string Under(PathString prefix, Call call)
    {
        var url = call.Library is null ? call.Url : routes.PrefixOf(call.Library) + call.Url;
        if (call.File is not null && files.Fingerprint(call.File) is { } fingerprint)
            url = url.Insert(
                url.IndexOf('#', StringComparison.Ordinal) is >= 0 and var fragment ? fragment : url.Length,
                "?v=" + fingerprint
            );
        return prefix.HasValue ? prefix.ToUriComponent() + url : url;
    }
}
