using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Ludo;

/// <summary>Creates a new object each time, with the constructor that takes nothing. It ignores qualifiers.</summary>
public sealed class NewInstanceInjector : IInjector
{
    /// <inheritdoc/>
    public object InstanceOf(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type service
    ) =>
        !service.IsAbstract && service.GetConstructor(Type.EmptyTypes) is { } constructor
            ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, null, null)
            : throw new InvalidOperationException(
                $"{BindingKey.NameOf(service)} has no public parameterless constructor. "
                    + $"Make one yourself, and add it to a SimpleInjector."
            );

    /// <inheritdoc/>
    public T InstanceOf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        BindingKey<T>? key = null
    )
        where T : class => (T)InstanceOf(typeof(T));
}
