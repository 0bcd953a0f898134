using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>Gives each run of a suspended request its own service scope, and holds none in between.</summary>
internal sealed class RunScopes : IServiceProvidersFeature, IAsyncDisposable
{
    private readonly IServiceScopeFactory root;
    private readonly IServiceProvidersFeature? outer;
    private AsyncServiceScope? scope;
    private IServiceProvider? current;

    private RunScopes(IServiceScopeFactory root, IServiceProvidersFeature? outer)
    {
        this.root = root;
        this.outer = outer;
    }

    public IServiceProvider RequestServices
    {
        get
        {
            if (current is null)
            {
                scope = root.CreateAsyncScope();
                current = scope.Value.ServiceProvider;
            }

            return current;
        }
        set => current = value;
    }

    /// <summary>Ends the scope of the run that is being suspended.</summary>
    /// <param name="http">The request.</param>
    /// <param name="root">The application's container.</param>
    /// <param name="outer">
    /// The scope that middleware made before the first run. It is left alone, since that middleware may still hold its
    /// services.
    /// </param>
    public static ValueTask Release(HttpContext http, IServiceScopeFactory root, IServiceProvidersFeature? outer)
    {
        var used = http.Features.Get<IServiceProvidersFeature>();
        if (used is not RunScopes)
        {
            var scopes = new RunScopes(root, outer);
            http.Features.Set<IServiceProvidersFeature>(scopes);
            http.Response.RegisterForDisposeAsync(scopes);
        }

        return used != outer && used is IAsyncDisposable disposable ? disposable.DisposeAsync() : default;
    }

    /// <summary>Gives middleware its own scope back, after the last run.</summary>
    public static void Restore(HttpContext http)
    {
        if (http.Features.Get<IServiceProvidersFeature>() is RunScopes { outer: { } outer })
            http.Features.Set(outer);
    }

    public ValueTask DisposeAsync()
    {
        var ended = scope;
        scope = null;
        current = null;
        return ended?.DisposeAsync() ?? default;
    }
}
