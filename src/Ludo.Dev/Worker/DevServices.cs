using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Dev;

/// <summary>
/// What an application gains under <c>ludo run</c>: the error pages, <c>/@routes</c>, and the address of the real
/// client.
/// </summary>
internal sealed class DevServices(FrameLocations locations) : IStartupFilter, IDevErrors
{
    private static readonly string[] Pages = [RoutePages.Path, "/@db", "/@evolutions", "/@mail"];

    public void AddTo(IServiceCollection services) =>
        services.AddSingleton<IStartupFilter>(this).AddSingleton<IDevErrors>(this);

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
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
                    return ServeDevPage(http) ?? rest(http);
                }
            );
            next(app);
        };

    public Task ShowFailure(HttpContext http, Exception exception) =>
        ExceptionPage.For(Environment.CurrentDirectory, exception, http, locations).Send(http, 500);

    public Task ShowNoRoute(HttpContext http) => RoutePages.NotFound(http).Send(http, 404);

    // Every dev page is under http.path, and its address without that leads there.
    private static Task? ServeDevPage(HttpContext http)
    {
        var path = http.Request.Path;
        if (path.Value?.Contains("/@", StringComparison.Ordinal) != true)
            return null;

        var prefix = RoutePages.PrefixOf(http);
        if (path == prefix.Add(RoutePages.Path))
            return DevPage.Refuse(http)?.ExecuteAsync(http) ?? RoutePages.List(http).Send(http, 200);
        if (!prefix.HasValue || !Pages.Contains(path.Value.TrimEnd('/')))
            return null;
        return Results.Redirect(prefix.Add(path).Add(http.Request.QueryString)).ExecuteAsync(http);
    }
}
