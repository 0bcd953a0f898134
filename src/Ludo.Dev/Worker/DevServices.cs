using System.Net;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Dev;

/// <summary>
/// What an application gains under <c>ludo run</c>: the error pages, <c>/@routes</c>, <c>/@requests</c>, and the
/// address of the real client.
/// </summary>
internal sealed class DevServices(FrameLocations locations) : IStartupFilter, IDevErrors
{
    /// <summary>The dev pages that packages serve.</summary>
    public static readonly string[] PackagePages = ["/@db", "/@evolutions", "/@jobs", "/@mail"];

    private static readonly string[] Pages = [RoutePages.Path, RequestPages.Path, .. PackagePages];

    private readonly RequestRecorder recorder = new(locations);

    public void AddTo(IServiceCollection services) =>
        services
            .AddSingleton<IStartupFilter>(this)
            .AddSingleton<IDevErrors>(this)
            .AddSingleton<IQueryObserver>(recorder);

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            var requests = OpenRequestFolder(app.ApplicationServices);
            app.Use(rest =>
                http =>
                {
                    // The proxy connects from loopback for every client, which would open the dev pages to the whole
                    // network.
                    if (
                        http.Request.Headers.Remove(WorkerChannel.PeerHeader, out var peer)
                        && IPAddress.TryParse(peer, out var address)
                    )
                        http.Connection.RemoteIpAddress = address;
                    if (requests is null)
                        return rest(http);
                    return ServeDevPage(http, requests) ?? recorder.Follow(http, rest, requests);
                }
            );
            next(app);
        };

    public Task ShowFailure(HttpContext http, Exception exception) =>
        ExceptionPage.For(Environment.CurrentDirectory, exception, http, locations).Send(http, 500);

    public Task ShowNoRoute(HttpContext http) => RoutePages.NotFound(http).Send(http, 404);

    // The folder lasts as long as ludo run does. An own Main may build a second host, which has no Ludo and no folder.
    private static RequestFolder? OpenRequestFolder(IServiceProvider services)
    {
        var scratch = services.GetRequiredService<IConfiguration>()["ludo.dev.scratch"];
        var hasLudo = services.GetService<LudoEnvironment>() is not null;
        return hasLudo && scratch is not null ? new RequestFolder(Path.Combine(scratch, "requests")) : null;
    }

    private static bool ApplicationServes(HttpContext http, string path)
    {
        var endpoints = http.RequestServices.GetService<EndpointDataSource>()?.Endpoints ?? [];
        return RoutePages.Has(http, path)
            || endpoints.OfType<RouteEndpoint>().Any(endpoint => endpoint.RoutePattern.RawText == path);
    }

    // Every dev page is under http.path, and its address without that leads there.
    private static Task? ServeDevPage(HttpContext http, RequestFolder requests)
    {
        var path = http.Request.Path;
        if (path.Value?.Contains("/@", StringComparison.Ordinal) != true)
            return null;

        var prefix = RoutePages.PrefixOf(http);
        if (path == prefix.Add(RoutePages.Path))
            return DevPage.Refuse(http)?.ExecuteAsync(http) ?? RoutePages.List(http).Send(http, 200);
        if (path == prefix.Add(RequestPages.Path) && !ApplicationServes(http, RequestPages.Path))
            return DevPage.Refuse(http)?.ExecuteAsync(http)
                ?? RequestPages.List(http, requests.ReadAll()).Send(http, 200);
        if (!prefix.HasValue || !Pages.Contains(path.Value.TrimEnd('/')))
            return null;
        return Results.Redirect(prefix.Add(path).Add(http.Request.QueryString)).ExecuteAsync(http);
    }
}
