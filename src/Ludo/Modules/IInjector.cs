using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// Gives services to code that learns only at run time which it needs. Other code should take them in its constructor.
/// </summary>
/// <remarks>Each method throws <see cref="InvalidOperationException"/> if there is no such service.</remarks>
public interface IInjector
{
    /// <summary>The service of a type.</summary>
    object InstanceOf(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type service
    );

    /// <summary>The service of a type, or of a key with a qualifier.</summary>
    T InstanceOf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        BindingKey<T>? key = null
    )
        where T : class;
}

/// <summary>The injector of a running application. It belongs to the scope of whatever took it.</summary>
internal sealed class ContainerInjector(IServiceProvider services) : IInjector
{
    public object InstanceOf(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type service
    ) => Find(new BindingKey(service, null));

    public T InstanceOf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        BindingKey<T>? key = null
    )
        where T : class => (T)Find(key ?? new BindingKey(typeof(T), null));

    private object Find(BindingKey key) =>
        services.GetKeyedService(key.Service, key.Qualifier)
        ?? throw new InvalidOperationException($"Nothing provides {key}. {key.HowToBind()}");
}
