using System.ComponentModel;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.CompilerServices;

/// <summary>
/// Resolves the services of <c>#{inject}</c>: from the request's scope, or else from the given provider.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PageInjector
{
    private const string MissingService = "LUDO2060";

    private readonly Page page;
    private AsyncServiceScope? ownScope;

    internal PageInjector(Page page) => this.page = page;

    /// <summary>Resolves a service, or throws an error that points to the tag.</summary>
    /// <exception cref="LudoException">The service is not registered, or the view has no services.</exception>
    public T Required<T>(string typeName, string file, int line, int column)
        where T : class
    {
        if (Optional<T>() is { } service)
            return service;
        var description = Provider() is null
            ? $"The template injects {typeName}, and is rendered with no services. Call Render(services) instead."
            : $"The template injects {typeName}, and no module provides it. Bind it in a module, "
                + $"or declare it as {typeName}? if the template can do without.";
        throw new LudoException(MissingService, description, file, line, column);
    }

    /// <summary>Resolves a service, or returns null.</summary>
    public T? Optional<T>()
        where T : class
    {
        // A scoped service, such as the signed-in user, belongs to one request.
        page.UncacheableUses++;
        return Provider()?.GetService<T>();
    }

    /// <summary>Disposes the scope that it created, if any. Rendering to a string is synchronous.</summary>
    internal void DisposeScope() => ownScope?.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private IServiceProvider? Provider()
    {
        if (page.Http is { } http)
            return http.RequestServices;
        if (ownScope is { } scope)
            return scope.ServiceProvider;
        if (page.Provider is not { } given)
            return null;

        // The root provider would hold a scoped service until the application stops.
        var isRoot = ReferenceEquals(given.GetService<IServiceProvider>(), page.Services?.Root);
        if (!isRoot)
            return given;
        ownScope = given.CreateAsyncScope();
        return ownScope.Value.ServiceProvider;
    }
}
