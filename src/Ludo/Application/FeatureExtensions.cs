using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo;

/// <summary>
/// Reads a request's features through the indexer. <c>Get&lt;T&gt;</c> is a generic virtual call, which costs several
/// times as much.
/// </summary>
internal static class FeatureExtensions
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T? Feature<T>(this HttpContext http)
        where T : class => (T?)http.Features[typeof(T)];

    public static Endpoint? Endpoint(this HttpContext http) => http.Feature<IEndpointFeature>()?.Endpoint;

    /// <summary>Sets the request's endpoint.</summary>
    public static void SelectEndpoint(this HttpContext http, Endpoint endpoint)
    {
        if (http.Feature<IEndpointFeature>() is { } feature)
            feature.Endpoint = endpoint;
        else
            http.SetEndpoint(endpoint);
    }
}
