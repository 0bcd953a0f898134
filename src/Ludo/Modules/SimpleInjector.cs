using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Ludo;

/// <summary>Instances that were created by hand, each under a type. It never changes, and ignores qualifiers.</summary>
/// <param name="fallback">Resolves every other type. By default it is a <see cref="NewInstanceInjector"/>.</param>
public sealed class SimpleInjector(IInjector? fallback = null) : IInjector
{
    private readonly IInjector fallback = fallback ?? new NewInstanceInjector();

    /// <summary>Its objects, for a module that gives them to the application.</summary>
    public IReadOnlyList<Binding> Bindings { get; private init; } = [];

    /// <summary>
    /// A copy that has this object too, in place of any other of that type. The compiler fills in the place, for error
    /// messages.
    /// </summary>
    public SimpleInjector With<T>(T component, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : class =>
        new(fallback)
        {
            Bindings =
            [
                .. Bindings.Where(other => other.Key.Service != typeof(T)),
                Module.Bind<T>(file, line).To(component),
            ],
        };

    /// <inheritdoc/>
    public object InstanceOf(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] Type service
    ) => Find(service) ?? fallback.InstanceOf(service);

    /// <inheritdoc/>
    public T InstanceOf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] T>(
        BindingKey<T>? key = null
    )
        where T : class => (T?)Find(typeof(T)) ?? fallback.InstanceOf(key);

    private object? Find(Type service) =>
        (Bindings.FirstOrDefault(binding => binding.Key.Service == service)?.Target as InstanceTarget)?.Instance;
}
