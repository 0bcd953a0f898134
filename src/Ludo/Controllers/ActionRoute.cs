using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.CompilerServices;

/// <summary>A route that leads to an action.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ActionRoute(RouteInfo info, Func<ActionRun> create) : Route(info)
{
    internal override RequestDelegate CreateHandler(IServiceProvider services, EndpointMetadataCollection metadata)
    {
        var endpoint = new ActionEndpoint(this, metadata, services.GetRequiredService<ActionServices>());
        return http => create().Serve(http, endpoint);
    }
}

/// <summary>
/// A service that a controller's constructor takes, so that a missing one stops the start and not a request.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Dependency(Type Service, object? Key, string Controller, string File, int Line, int Column);
