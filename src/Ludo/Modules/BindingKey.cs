using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>A service type and an optional qualifier, waiting to be told what provides it.</summary>
public sealed class BindingKey<T>
    where T : class
{
    private readonly object? qualifier;
    private readonly string file;
    private readonly int line;

    internal BindingKey(object? qualifier, string file, int line) => (this.qualifier, this.file, this.line) = (qualifier, file, line);

    /// <summary>Names one of several services of this type. A constructor asks for it with <c>[FromKeyedServices(name)]</c>.</summary>
    public BindingKey<T> QualifiedWith(string name) => new(name, file, line);

    /// <summary>Provides it by constructing a class, with services of its own.</summary>
    public Binding To<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TImplementation>()
        where TImplementation : class, T =>
        Create(ServiceLifetime.Transient, lifetime => new ServiceDescriptor(typeof(T), qualifier, typeof(TImplementation), lifetime));

    /// <summary>Provides one object, which Ludo does not dispose.</summary>
    public Binding To(T instance) => Create(ServiceLifetime.Singleton, _ => new ServiceDescriptor(typeof(T), qualifier, instance));

    /// <summary>Provides it by calling a function.</summary>
    public Binding ToProvider(Func<IServiceProvider, T> provider) =>
        Create(ServiceLifetime.Transient, lifetime => new ServiceDescriptor(typeof(T), qualifier, (services, _) => provider(services), lifetime));

    private Binding Create(ServiceLifetime lifetime, Func<ServiceLifetime, ServiceDescriptor> describe) =>
        new(typeof(T), qualifier, file, line, describe) { Lifetime = lifetime };
}

/// <summary>Binds a class to itself.</summary>
public static class BindingKeyExtensions
{
    /// <summary>Provides the class by constructing it.</summary>
    public static Binding ToSelf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T>(this BindingKey<T> key)
        where T : class => key.To<T>();
}
