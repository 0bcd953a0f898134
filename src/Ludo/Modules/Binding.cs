using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>How one service is provided. Unless told otherwise, a new one is made wherever it is needed.</summary>
public sealed record Binding
{
    private readonly Func<ServiceLifetime, ServiceDescriptor> describe;

    internal Binding(Type service, object? qualifier, string file, int line, Func<ServiceLifetime, ServiceDescriptor> describe) =>
        (Service, Qualifier, File, Line, this.describe) = (service, qualifier, file, line, describe);

    /// <summary>The type that is asked for.</summary>
    public Type Service { get; }

    /// <summary>What tells it from other services of that type, if anything.</summary>
    public object? Qualifier { get; }

    /// <summary>How long one instance is used.</summary>
    public ServiceLifetime Lifetime { get; internal init; }

    /// <summary>Whether it is made when the application starts.</summary>
    public bool IsEager { get; private init; }

    /// <summary>The source file that declares it.</summary>
    public string File { get; }

    /// <summary>The line that declares it.</summary>
    public int Line { get; }

    /// <summary>Shares one instance: <see cref="ServiceLifetime.Singleton"/> in the application, <see cref="ServiceLifetime.Scoped"/> in a request.</summary>
    public Binding In(ServiceLifetime lifetime) => this with { Lifetime = lifetime, IsEager = IsEager && lifetime == ServiceLifetime.Singleton };

    /// <summary>Makes it a singleton that is built at start, so that its failure stops the start.</summary>
    public Binding Eagerly() => this with { Lifetime = ServiceLifetime.Singleton, IsEager = true };

    internal ServiceDescriptor ToDescriptor() => describe(Lifetime);
}
