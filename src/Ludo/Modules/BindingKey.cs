using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>
/// Identifies a service: a type, and a qualifier if there are several of that type. Keys compare by both.
/// </summary>
public class BindingKey
{
    internal BindingKey(Type service, object? qualifier)
    {
        Service = service;
        Qualifier = qualifier;
    }

    /// <summary>The service's type.</summary>
    public Type Service { get; }

    /// <summary>
    /// Its key in Microsoft's container: a name, the <c>Key</c> of a <see cref="QualifierAttribute"/>, or null.
    /// </summary>
    public object? Qualifier { get; }

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) =>
        obj is BindingKey other && Service == other.Service && Equals(Qualifier, other.Qualifier);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => HashCode.Combine(Service, Qualifier);

    /// <summary>As a message shows it: <c>IGateway "offline"</c>.</summary>
    public sealed override string ToString() =>
        NameOf(Service)
        + Qualifier switch
        {
            null => "",
            string name => $" \"{name}\"",
            var other => $" {other}",
        };

    internal static string NameOf(Type type) =>
        type.IsConstructedGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
            : type.Name;

    /// <summary>The sentence that says how to bind it.</summary>
    internal string HowToBind()
    {
        var qualified = Qualifier switch
        {
            null => "",
            string name => $".QualifiedWith(\"{name}\")",
            _ => ".QualifiedWith(...)",
        };
        var target = Service.IsAbstract ? ".To<YourClass>()" : ".ToSelf()";
        return $"Return Bind<{NameOf(Service)}>(){qualified}{target} from the Bindings method of a Module.";
    }
}

/// <summary>The key of a binding that has no target yet. <see cref="Module.Bind{T}"/> returns it.</summary>
public sealed class BindingKey<T> : BindingKey
    where T : class
{
    private readonly string file;
    private readonly int line;

    internal BindingKey(object? qualifier, string file, int line)
        : base(typeof(T), qualifier)
    {
        this.file = file;
        this.line = line;
    }

    /// <summary>
    /// Names one of several services of this type. A constructor asks for it with <c>[FromKeyedServices(name)]</c>.
    /// </summary>
    public BindingKey<T> QualifiedWith(string name) =>
        new(name ?? throw new ArgumentNullException(nameof(name)), file, line);

    /// <summary>Marks one of several services of this type. A constructor asks for it with that attribute.</summary>
    public BindingKey<T> QualifiedWith<TQualifier>()
        where TQualifier : QualifierAttribute, new() => QualifiedWith(new TQualifier());

    /// <summary>
    /// Marks one of several services of this type. A constructor asks for it with that attribute and the same values.
    /// </summary>
    public BindingKey<T> QualifiedWith(QualifierAttribute qualifier) => new(qualifier.Key, file, line);

    /// <summary>Resolves the service by constructing a class, whose dependencies are injected.</summary>
    public Binding To<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TImplementation>()
        where TImplementation : class, T => Create(new ConstructionTarget(typeof(TImplementation)));

    /// <summary>Resolves the service to an existing instance, which Ludo does not dispose.</summary>
    public Binding To(T instance) =>
        Create(new InstanceTarget(instance ?? throw new ArgumentNullException(nameof(instance))));

    /// <summary>
    /// Makes the service an alias of another. They resolve to the same instance if that one is shared.
    /// </summary>
    public Binding To<TOther>(BindingKey<TOther> other)
        where TOther : class, T =>
        Create(new BindingKeyTarget(other ?? throw new ArgumentNullException(nameof(other))));

    /// <summary>Resolves the service through a provider. The result is disposed when its lifetime ends.</summary>
    public Binding ToProvider(IProvider<T> provider) =>
        Create(new ProviderTarget(provider ?? throw new ArgumentNullException(nameof(provider))));

    /// <summary>
    /// Resolves the service through a provider that the container constructs. The result is disposed when its lifetime
    /// ends.
    /// </summary>
    public Binding ToProvider<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TProvider
    >()
        where TProvider : class, IProvider<T> => Create(new ProviderConstructionTarget(typeof(TProvider)));

    /// <summary>
    /// Resolves the service by calling a factory. The factory's own dependencies cannot be checked at start.
    /// </summary>
    public Binding ToProvider(Func<IServiceProvider, T> provider) =>
        Create(new FunctionTarget(provider ?? throw new ArgumentNullException(nameof(provider))));

    private Binding Create(BindingTarget target) => new(this, target, file, line);
}

/// <summary>Binds a class to itself.</summary>
public static class BindingKeyExtensions
{
    /// <summary>Resolves the class by constructing it.</summary>
    public static Binding ToSelf<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T>(
        this BindingKey<T> key
    )
        where T : class => key.To<T>();
}
