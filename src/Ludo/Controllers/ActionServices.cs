using Ludo.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>What running an action needs of its application.</summary>
internal sealed class ActionServices(
    ApplicationSingletons singletons,
    IServiceScopeFactory scopes,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    AllowedHosts allowedHosts,
    SameOrigin sameOrigin,
    CookieSettings cookies,
    Languages languages,
    ErrorResponses errors,
    RequestMetrics metrics,
    PageCache pageCache
)
{
    public ApplicationSingletons Singletons => singletons;

    public IServiceScopeFactory Scopes => scopes;

    /// <summary>
    /// Cancelled when the application begins to stop, which releases the requests that are only waiting.
    /// </summary>
    public CancellationToken Stopping { get; } = lifetime.ApplicationStopping;

    public TimeProvider Time => time;

    public AllowedHosts AllowedHosts => allowedHosts;

    public SameOrigin SameOrigin => sameOrigin;

    public CookieSettings Cookies => cookies;

    public Languages Languages => languages;

    public ErrorResponses Errors => errors;

    public RequestMetrics Metrics => metrics;

    public PageCache PageCache => pageCache;
}

/// <summary>What every request to one action shares.</summary>
internal sealed class ActionEndpoint(Route route, EndpointMetadataCollection metadata, ActionServices services)
{
    public Route Route => route;

    public ActionServices Services => services;

    public Timings Timings { get; } = services.Metrics.OfAction(route.Info.Action);

    /// <summary>The attributes that wrap the action, outermost first.</summary>
    public IAroundAction[] Wrappers { get; } = [.. metadata.GetOrderedMetadata<IAroundAction>()];

    /// <summary>The rule by which its responses are cached; null if they are not.</summary>
    public CacheForAttribute? CacheFor { get; } =
        services.PageCache.IsEnabled && route.Info.Method != "WS" ? metadata.GetMetadata<CacheForAttribute>() : null;
}
