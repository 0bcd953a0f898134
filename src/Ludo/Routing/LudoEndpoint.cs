using Ludo.CompilerServices;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>A route of one running application, as ASP.NET Core's middleware sees it.</summary>
internal sealed class LudoEndpoint : ApplicationEndpoint
{
    private LudoEndpoint(
        IServiceProvider services,
        Route route,
        EndpointMetadataCollection metadata,
        bool hasAttributes
    )
        : base(
            services.GetRequiredService<ApplicationSingletons>(),
            route.CreateHandler(services, metadata),
            metadata,
            route.Info.Action
        )
    {
        Route = route;
        HasAttributes = hasAttributes;
    }

    public Route Route { get; }

    /// <summary>
    /// Whether middleware has a reason to look at this endpoint, and so at the request's route values.
    /// </summary>
    public bool HasAttributes { get; }

    public static LudoEndpoint For(Route route, IServiceProvider services)
    {
        var attributes = route.Attributes?.Invoke() ?? [];
        var metadata = new EndpointMetadataCollection([route.Info, new RouteName(route.Info.Path), .. attributes]);
        return new LudoEndpoint(services, route, metadata, attributes.Length > 0);
    }

    /// <summary>Names the request in ASP.NET Core's metrics and traces.</summary>
    public sealed record RouteName(string Route) : IRouteDiagnosticsMetadata;
}
