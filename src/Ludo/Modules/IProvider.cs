using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// Resolves a service on demand. A constructor can take a provider in place of any service with no qualifier, which
/// breaks a cycle.
/// </summary>
public interface IProvider<out T>
    where T : class
{
    /// <summary>Resolves the service.</summary>
    [SuppressMessage("Naming", "CA1716", Justification = "It is the name that Play and Guice use.")]
    T Get();
}

internal sealed class ContainerProvider<T>(IServiceProvider services) : IProvider<T>
    where T : class
{
    public T Get() => services.GetRequiredService<T>();
}
