using Ludo.CompilerServices;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.AspNetCore.Routing;

namespace Ludo;

/// <summary>Finds the endpoint for a request. An endpoint is made when its route is first used.</summary>
internal sealed class RouteTable(
    ICompiledRoutes routes,
    IBuiltInEndpoints builtIn,
    IErrorResponder errors,
    IServiceProvider services
)
{
    private readonly Router router = routes.Router;
    private readonly LudoEndpoint?[] endpoints = new LudoEndpoint?[routes.Router.Count];

    /// <summary>
    /// The route's endpoint, one that refuses the method of a known path, or null for an unknown path.
    /// </summary>
    public Endpoint? Find(HttpRequest request)
    {
        var method = RequestMethod.Resolve(request);
        var path = RequestPath.Of(request);
        if (path is ['/', '@', ..] && method is (Methods.Get or Methods.Head) && BuiltIn(path) is { } own)
            return own;
        var match = Match(method, request, path);
        if (!match.Found && method == Methods.WebSocket)
            match = Match(Methods.Get, request, path);
        if (match.Found)
            return EndpointAt(match.Best);
        return match.Allowed == Methods.None ? null : Refusal(method, match.Allowed, request, path);
    }

    /// <summary>
    /// What a policy or a rate limiter may ask <see cref="HttpRequest.RouteValues"/> for; null when nothing will ask.
    /// </summary>
    public static RouteValueDictionary? ValuesFor(Endpoint endpoint, HttpRequest request)
    {
        if (endpoint is not LudoEndpoint { HasAttributes: true } found)
            return null;
        var values = new RouteValueDictionary();
        foreach (var (name, value) in found.Route.Values(request))
            values[name] = value;
        return values;
    }

    private Endpoint? BuiltIn(string path) =>
        path switch
        {
            ConfirmScript.Path => ConfirmScript.Endpoint,
            FormsScript.Path => FormsScript.Endpoint,
            _ => builtIn.Find(path),
        };

    private RouteMatch Match(Methods method, HttpRequest request, string path)
    {
        var match = new RouteMatch(method, null, request);
        router.Match(ref match, path);
        return match;
    }

    private LudoEndpoint EndpointAt(int index) => endpoints[index] ??= LudoEndpoint.For(router[index], services);

    private Endpoint Refusal(Methods method, Methods allowed, HttpRequest request, string path)
    {
        // A CORS preflight is answered by the policy of the action that it asks about.
        var asked =
            method == Methods.Options
                ? Match(RequestMethod.Parse(request.Headers.AccessControlRequestMethod), request, path)
                : default(RouteMatch?);
        var metadata = asked is { Found: true } target ? EndpointAt(target.Best).Metadata.OfType<ICorsMetadata>() : [];
        var wantsUpgrade = allowed.HasFlag(Methods.WebSocket) && method is (Methods.Get or Methods.Head);
        return new Endpoint(
            http => wantsUpgrade ? DemandUpgrade(http) : RefuseMethod(http, allowed),
            new(metadata),
            "Method not allowed"
        );
    }

    private Task DemandUpgrade(HttpContext http)
    {
        if (HttpProtocol.IsHttp11(http.Request.Protocol))
        {
            http.Response.Headers.Upgrade = "websocket";
            http.Response.Headers.Connection = "Upgrade";
        }
        return errors.Send(
            http,
            StatusCodes.Status426UpgradeRequired,
            "This address is a WebSocket. Open it with a WebSocket client."
        );
    }

    private Task RefuseMethod(HttpContext http, Methods allowed)
    {
        var allow = RequestMethod.Describe(allowed.HasFlag(Methods.WebSocket) ? allowed | Methods.Get : allowed);
        http.Response.Headers.Allow = allow;
        return errors.Send(http, StatusCodes.Status405MethodNotAllowed, $"This address takes {allow}.");
    }
}
