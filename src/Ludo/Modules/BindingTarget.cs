using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>The source of the service of a <see cref="Binding"/>.</summary>
public abstract class BindingTarget
{
    private protected BindingTarget() { }
}

/// <summary>Resolves the service by constructing a class. For <c>ToSelf</c>, that is the service's own class.</summary>
public sealed class ConstructionTarget : BindingTarget
{
    internal ConstructionTarget(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type implementation
    ) => Implementation = implementation;

    /// <summary>The class to construct.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    public Type Implementation { get; }
}

/// <summary>Resolves the service to an existing instance.</summary>
public sealed class InstanceTarget : BindingTarget
{
    internal InstanceTarget(object instance) => Instance = instance;

    /// <summary>The instance.</summary>
    public object Instance { get; }
}

/// <summary>Resolves the service through an <see cref="IProvider{T}"/>.</summary>
public sealed class ProviderTarget : BindingTarget
{
    internal ProviderTarget(IProvider<object> provider) => Provider = provider;

    /// <summary>The provider.</summary>
    public IProvider<object> Provider { get; }
}

/// <summary>Resolves the service through an <see cref="IProvider{T}"/> that the container constructs.</summary>
public sealed class ProviderConstructionTarget : BindingTarget
{
    internal ProviderConstructionTarget(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type provider
    ) => Provider = provider;

    /// <summary>The provider's class.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    public Type Provider { get; }
}

/// <summary>Resolves the service as an alias of another.</summary>
public sealed class BindingKeyTarget : BindingTarget
{
    internal BindingKeyTarget(BindingKey key) => Key = key;

    /// <summary>The key of the other service.</summary>
    public BindingKey Key { get; }
}

/// <summary>Resolves the service by calling a factory.</summary>
public sealed class FunctionTarget : BindingTarget
{
    internal FunctionTarget(Func<IServiceProvider, object> function) => Function = function;

    /// <summary>The factory.</summary>
    public Func<IServiceProvider, object> Function { get; }
}
