using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.CompilerServices;

/// <summary>A route that serves a folder, whose last capture names the file, or one file of it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StaticRoute(RouteInfo info, string folder, string? file) : Route(info)
{
    internal override RequestDelegate CreateHandler(IServiceProvider services, EndpointMetadataCollection metadata)
    {
        var server = services.GetRequiredService<StaticFileServer>();
        return http =>
            server.Send(
                http,
                folder,
                file ?? Read(Captures[^1], http.Request, RequestPath.Of(http.Request)).ToString()
            );
    }
}
