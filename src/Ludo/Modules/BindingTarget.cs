using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>What provides the service of a <see cref="Binding"/>.</summary>
public abstract class BindingTarget
{
    private protected BindingTarget() { }
}

/// <summary>A class that is constructed. For <c>ToSelf</c> it is the service's own.</summary>
public sealed class ConstructionTarget : BindingTarget
{
    internal ConstructionTarget(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type implementation
    ) => Implementation = implementation;

    /// <summary>The class.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    public Type Implementation { get; }
}

/// <summary>One object.</summary>
public sealed class InstanceTarget : BindingTarget
{
    internal InstanceTarget(object instance) => Instance = instance;

    /// <summary>The object.</summary>
    public object Instance { get; }
}

/// <summary>An object that is asked.</summary>
public sealed class ProviderTarget : BindingTarget
{
    internal ProviderTarget(IProvider<object> provider) => Provider = provider;

    /// <summary>The object.</summary>
    public IProvider<object> Provider { get; }
}

/// <summary>A class that is constructed and then asked.</summary>
public sealed class ProviderConstructionTarget : BindingTarget
{
    internal ProviderConstructionTarget(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type provider
    ) => Provider = provider;

    /// <summary>The class, which is an <see cref="IProvider{T}"/>.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    public Type Provider { get; }
}

/// <summary>Whatever provides another key.</summary>
public sealed class BindingKeyTarget : BindingTarget
{
    internal BindingKeyTarget(BindingKey key) => Key = key;

    /// <summary>The other key.</summary>
    public BindingKey Key { get; }
}

/// <summary>A function that is called.</summary>
public sealed class FunctionTarget : BindingTarget
{
    internal FunctionTarget(Func<IServiceProvider, object> function) => Function = function;

    /// <summary>The function.</summary>
    public Func<IServiceProvider, object> Function { get; }
}
