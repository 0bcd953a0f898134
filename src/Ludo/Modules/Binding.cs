using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>How one service is provided. By default, each consumer gets a new instance.</summary>
public sealed record Binding
{
    internal Binding(BindingKey key, BindingTarget target, string file, int line)
    {
        Key = key;
        Target = target;
        File = file;
        Line = line;
        Lifetime = target is InstanceTarget ? ServiceLifetime.Singleton : ServiceLifetime.Transient;
    }

    /// <summary>The service's type and qualifier.</summary>
    public BindingKey Key { get; }

    /// <summary>How the service is resolved.</summary>
    public BindingTarget Target { get; }

    /// <summary>How long one instance is used.</summary>
    public ServiceLifetime Lifetime { get; private init; }

    /// <summary>Whether it is created when the application starts.</summary>
    public bool IsEager { get; private init; }

    /// <summary>The source file that declares it.</summary>
    public string File { get; }

    /// <summary>The line that declares it.</summary>
    public int Line { get; }

    /// <summary>
    /// Shares one instance: <see cref="ServiceLifetime.Singleton"/> in the application,
    /// <see cref="ServiceLifetime.Scoped"/> in a request.
    /// </summary>
    public Binding In(ServiceLifetime lifetime) =>
        this with
        {
            Lifetime = lifetime,
            IsEager = IsEager && lifetime == ServiceLifetime.Singleton,
        };

    /// <summary>Makes it a singleton that is built at start, so that its failure stops the start.</summary>
    public Binding Eagerly() => this with { Lifetime = ServiceLifetime.Singleton, IsEager = true };

    internal LudoException Error(string id, string description) => new(id, description, File, Line);
}
