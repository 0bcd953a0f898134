using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;

namespace Ludo;

/// <summary>
/// Lets ASP.NET Core's own routing choose Ludo's routes, in an application that has its own <c>Main</c>.
/// A catch-all endpoint is swapped for the route's, so middleware is ordered and sees metadata as for any other
/// endpoint.
/// </summary>
internal sealed class RouteTablePolicy(RouteTable routes) : MatcherPolicy, IEndpointSelectorPolicy
{
    /// <summary>Marks the catch-all endpoint.</summary>
    public static object Placeholder { get; } = new Marker();

    public override int Order => int.MaxValue;

    public bool AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => endpoints.Any(IsPlaceholder);

    public Task ApplyAsync(HttpContext httpContext, CandidateSet candidates)
    {
        for (var i = 0; i < candidates.Count; i++)
        {
            if (!candidates.IsValidCandidate(i))
                continue;

            // An endpoint of the application's own comes first.
            if (!IsPlaceholder(candidates[i].Endpoint))
                break;
            var found = routes.Find(httpContext.Request);
            candidates.ReplaceEndpoint(
                i,
                found,
                found is null ? null : RouteTable.ValuesFor(found, httpContext.Request)
            );
            break;
        }

        return Task.CompletedTask;
    }

    private static bool IsPlaceholder(Endpoint endpoint) => endpoint.Metadata.GetMetadata<Marker>() is not null;

    private sealed class Marker;
}
