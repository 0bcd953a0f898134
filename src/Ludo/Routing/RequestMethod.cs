using Ludo.CompilerServices;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo;

/// <summary>Tells which kind of route a request is for.</summary>
internal static class RequestMethod
{
    /// <summary>The query parameter through which a form's POST stands for PUT, PATCH or DELETE.</summary>
    public const string OverrideParameter = "x-http-method-override";

    private static readonly Methods[] Named =
    [
        Methods.Get,
        Methods.Head,
        Methods.Post,
        Methods.Put,
        Methods.Patch,
        Methods.Delete,
        Methods.Options,
    ];

    public static Methods Parse(string? method) =>
        method switch
        {
            "GET" => Methods.Get,
            "POST" => Methods.Post,
            "HEAD" => Methods.Head,
            "PUT" => Methods.Put,
            "PATCH" => Methods.Patch,
            "DELETE" => Methods.Delete,
            "OPTIONS" => Methods.Options,
            _ => Methods.Other,
        };

    /// <summary>The request's kind. A POST that stands for another method is given that method.</summary>
    public static Methods Resolve(HttpRequest request)
    {
        var method = Parse(request.Method);
        if (method == Methods.Post && request.QueryString.HasValue)
            return Override(request);
        var isUpgrade = method switch
        {
            Methods.Get => request.Headers.Upgrade is { Count: > 0 } upgrade && IsWebSocket(upgrade),
            Methods.Other => IsWebSocket(request.HttpContext.Features.Get<IHttpExtendedConnectFeature>()?.Protocol),
            _ => false,
        };
        return isUpgrade ? Methods.WebSocket : method;
    }

    /// <summary>The value of an <c>Allow</c> header.</summary>
    public static string Describe(Methods allowed) =>
        string.Join(
            ", ",
            Named.Where(method => allowed.HasFlag(method)).Select(method => method.ToString().ToUpperInvariant())
        );

    private static bool IsWebSocket(string? protocol) =>
        "websocket".Equals(protocol, StringComparison.OrdinalIgnoreCase);

    private static Methods Override(HttpRequest request)
    {
        foreach (var pair in new QueryStringEnumerable(request.QueryString.Value))
        {
            if (!pair.EncodedName.Span.Equals(OverrideParameter, StringComparison.OrdinalIgnoreCase))
                continue;
            var name = pair.EncodedValue.ToString().ToUpperInvariant();
            if (Parse(name) is not ((Methods.Put or Methods.Patch or Methods.Delete) and var method))
                break;
            request.Method = name;
            OverriddenPost.Mark(request.HttpContext);
            return method;
        }

        return Methods.Post;
    }
}
