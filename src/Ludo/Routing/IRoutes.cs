namespace Ludo;

/// <summary>The application's router, for a module that lists the routes or asks where a request would go.</summary>
public interface IRoutes
{
    /// <summary>Every route in the order in which they are tried, with includes followed.</summary>
    IReadOnlyList<RouteInfo> All { get; }

    /// <summary>The route that matches a request, or null.</summary>
    RouteInfo? Find(HttpRequest request);
}

internal sealed class RouteList(ICompiledRoutes routes, RouteTable table) : IRoutes
{
    public IReadOnlyList<RouteInfo> All { get; } =
    [.. Enumerable.Range(0, routes.Router.Count).Select(index => routes.Router[index].Info)];

    public RouteInfo? Find(HttpRequest request) => (table.Find(request) as LudoEndpoint)?.Route.Info;
}
