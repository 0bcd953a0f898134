using Ludo.CompilerServices;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Dev;

/// <summary>
/// The pages that list the routes: the 404 of dev mode, and <c>/@routes</c>, which also tries a request.
/// </summary>
internal static class RoutePages
{
    public const string Path = "/@routes";

    private static readonly string[] Methods = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "HEAD", "WS"];

    /// <summary>The application's <c>http.path</c>.</summary>
    public static PathString PrefixOf(HttpContext http) => Links.Of(http).Prefix;

    /// <summary>Whether the routes file has a line for exactly this path.</summary>
    public static bool Has(HttpContext http, string path) => All(http).Exists(route => route.Info.Path == path);

    public static Report NotFound(HttpContext http)
    {
        var routes = All(http);
        var prefix = PrefixOf(http);

        // The request has the prefix as its base even when it was made outside it.
        var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var sent = PathString.FromUriComponent(target is ['/', ..] ? target.Split('?')[0] : "/");
        var isInside = sent.StartsWithSegments(prefix, StringComparison.Ordinal);
        var path = http.Request.Path.Value ?? "/";
        var requested = isInside ? $"{prefix.Value}{path}" : path;

        var nearest = Suggestions.Nearest(path, routes.Select(route => route.Info.Path));
        string fix;
        if (!isInside)
            fix = $"http.path puts every route under {prefix.Value}. Did you mean {prefix.Value}{nearest ?? path}?";
        else if (nearest is null || nearest == path)
            fix = "Add a line for it to conf/routes.";
        else
            fix = $"Did you mean {prefix.Value}{nearest}?";

        var link = ReportWriter.Escape($"{prefix}{Path}?path={Uri.EscapeDataString(requested)}");
        return new ReportWriter("404", $"No route matches {http.Request.Method} {requested}")
            .Paragraph(fix, "fix")
            .Heading(routes.Count == 0 ? "There are no routes yet" : "These were tried, in this order")
            .Table(Rows(routes, prefix))
            .Markup($"<p><a href=\"{link}\">Try other requests</a> · {DevLinks.Of(http)}</p>")
            .Finish();
    }

    public static Report List(HttpContext http)
    {
        var routes = All(http);
        var method = Array.Find(Methods, name => name == http.Request.Query["method"]) ?? "GET";
        var path = http.Request.Query["path"].ToString();
        var options = string.Concat(
            Methods.Select(name => $"<option{(name == method ? " selected" : "")}>{name}</option>")
        );
        var page = new ReportWriter("conf/routes", "Routes").Markup(
            $"<form><select name=\"method\" aria-label=\"Method\">{options}</select>"
                + "<input name=\"path\" aria-label=\"Path\" placeholder=\"/a/path\" "
                + $"value=\"{ReportWriter.Escape(path)}\" autofocus><button>Try</button></form>"
        );
        var matched = path.Length == 0 ? null : Try(http, method, path, page);
        return page.Table(Rows(routes, PrefixOf(http)), routes.FindIndex(route => route.Info == matched?.Info))
            .Markup($"<p>{DevLinks.Of(http)}</p>")
            .Finish();
    }

    // Uses the real matcher, and runs no action.
    private static Route? Try(HttpContext http, string method, string path, ReportWriter page)
    {
        if (
            !Uri.TryCreate(new Uri($"http://{http.Request.Host}"), path, out var url)
            || url.Scheme is not ("http" or "https" or "ws" or "wss")
        )
        {
            page.Paragraph($"'{path}' is not a path or a web address.", "fix");
            return null;
        }

        var prefix = PrefixOf(http);
        if (!PathString.FromUriComponent(url).StartsWithSegments(prefix, StringComparison.Ordinal, out var inside))
        {
            page.Paragraph(
                $"{method} {url.AbsolutePath} matches no route: http.path puts every route under {prefix.Value}.",
                "fix"
            );
            return null;
        }

        var trial = new DefaultHttpContext().Request;
        trial.Method = method == "WS" ? "GET" : method;
        trial.Host = new HostString(url.Authority);
        trial.PathBase = prefix;
        trial.Path = inside;
        if (method == "WS")
            trial.Headers.Upgrade = "websocket";
        var endpoint = http.RequestServices.GetRequiredService<RouteTable>().Find(trial);
        var route = (endpoint as LudoEndpoint)?.Route;
        var values = string.Concat(route?.Values(trial).Select(value => $", {value.Name} = {value.Value}") ?? []);
        var outcome = (route, endpoint) switch
        {
            (not null, _) => $"goes to {route.Info.Action}{values}",
            (_, null) => "matches no route: 404",
            _ => "matches only routes for other methods",
        };
        page.Paragraph($"{method} {url.AbsolutePath} {outcome}", "fix");
        return route;
    }

    private static List<Route> All(HttpContext http)
    {
        var router = http.RequestServices.GetRequiredService<ApplicationManifest>().Router;
        return [.. Enumerable.Range(0, router.Count).Select(index => router[index])];
    }

    private static List<string[]> Rows(List<Route> routes, PathString prefix) =>
        routes.ConvertAll(route => new[] { route.Info.Method, WithPrefix(route.Info.Path, prefix), route.Info.Action });

    // A route's path may start with a host.
    private static string WithPrefix(string path, PathString prefix) =>
        path.Insert(Math.Max(0, path.IndexOf('/')), prefix.Value ?? "");
}
