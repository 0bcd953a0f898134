using Ludo.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Dev;

/// <summary>The pages that list the routes: the 404 of dev mode, and <c>/@routes</c>, which also tries a request.</summary>
internal static class RoutePages
{
    private static readonly string[] Methods = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "HEAD", "WS"];

    public static Report NotFound(HttpContext http)
    {
        var (routes, path) = (All(http), http.Request.Path.Value ?? "/");
        var nearest = Suggestions.Nearest(path, routes.Select(route => route.Info.Path));
        return new ReportWriter("404", $"No route matches {http.Request.Method} {http.Request.PathBase}{path}")
            .Paragraph(nearest is null || nearest == path ? "Add a line for it to conf/routes." : $"Did you mean {nearest}?", "fix")
            .Heading(routes.Count == 0 ? "There are no routes yet" : "These were tried, in this order")
            .Table(Rows(routes))
            .Markup($"<p><a href=\"/@routes?path={Uri.EscapeDataString(path)}\">Try other requests</a></p>")
            .Finish();
    }

    public static Report List(HttpContext http)
    {
        var routes = All(http);
        var (method, path) = (Array.Find(Methods, name => name == http.Request.Query["method"]) ?? "GET", http.Request.Query["path"].ToString());
        var options = string.Concat(Methods.Select(name => $"<option{(name == method ? " selected" : "")}>{name}</option>"));
        var page = new ReportWriter("conf/routes", "Routes").Markup(
            $"<form><select name=\"method\" aria-label=\"Method\">{options}</select>" +
            $"<input name=\"path\" aria-label=\"Path\" placeholder=\"/a/path\" value=\"{ReportWriter.Escape(path)}\" autofocus><button>Try</button></form>");
        var matched = path.Length == 0 ? null : Try(http, method, path, page);
        return page.Table(Rows(routes), routes.FindIndex(route => route.Info == matched?.Info)).Finish();
    }

    // The real matcher is asked, and no action runs.
    private static Route? Try(HttpContext http, string method, string path, ReportWriter page)
    {
        if (!Uri.TryCreate(new Uri($"http://{http.Request.Host}"), path, out var url) || url.Scheme is not ("http" or "https" or "ws" or "wss"))
        {
            page.Paragraph($"'{path}' is not a path or a web address.", "fix");
            return null;
        }

        var trial = new DefaultHttpContext().Request;
        (trial.Method, trial.Host, trial.Path) = (method == "WS" ? "GET" : method, new HostString(url.Authority), PathString.FromUriComponent(url));
        if (method == "WS") trial.Headers.Upgrade = "websocket";
        var endpoint = LudoRuntime.Of(http).Routes.Find(trial);
        var route = (endpoint as LudoEndpoint)?.Route;
        var values = string.Concat(route?.Values(trial).Select(value => $", {value.Name} = {value.Value}") ?? []);
        page.Paragraph($"{method} {url.AbsolutePath} " + (route is not null ? $"goes to {route.Info.Action}{values}"
            : endpoint is null ? "matches no route: 404" : "matches only routes for other methods"), "fix");
        return route;
    }

    private static List<Route> All(HttpContext http)
    {
        var router = http.RequestServices.GetRequiredService<ApplicationManifest>().Router;
        return [.. Enumerable.Range(0, router.Count).Select(index => router[index])];
    }

    private static List<string[]> Rows(List<Route> routes) => routes.ConvertAll(route => new[] { route.Info.Method, route.Info.Path, route.Info.Action });
}
