using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo;

/// <summary>Translates an application's bindings to Microsoft's container.</summary>
internal sealed class BindingRegistry
{
    public const string Missing = "LUDO4020";
    public const string Duplicate = "LUDO4021";
    public const string Cycle = "LUDO4022";
    public const string Captive = "LUDO4023";

    private readonly OrderedDictionary<BindingKey, Binding> bound = [];
    private readonly Dictionary<ServiceDescriptor, Binding> sources = [];
    private readonly IServiceCollection services;

    /// <param name="services">What the modules have registered directly. The bindings are added to it.</param>
    /// <param name="bindings">Those of the modules, of which no two may have one key.</param>
    /// <param name="overrides">Those of a test, which replace others.</param>
    public BindingRegistry(IServiceCollection services, IEnumerable<Binding> bindings, IEnumerable<Binding> overrides)
    {
        this.services = services;
        foreach (var binding in bindings.Where(binding => !bound.TryAdd(binding.Key, binding)))
        {
            var first = bound[binding.Key];
            throw binding.Error(
                Duplicate,
                $"{binding.Key} is already bound at {first.File}({first.Line}). "
                    + $"Remove one binding, or tell them apart with QualifiedWith."
            );
        }

        foreach (var binding in overrides)
            bound[binding.Key] = binding;
        foreach (var binding in bound.Values)
            sources[Describe(binding)] = binding;
        services.Add(sources.Keys);
        foreach (var target in bound.Values.Select(binding => binding.Target).OfType<ProviderConstructionTarget>())
            services.TryAddTransient(target.Provider);
    }

    public static LudoException NotConstructible(Binding binding, Type type) =>
        binding.Error(
            "LUDO4024",
            $"{BindingKey.NameOf(type)} is abstract, or has no public constructor. "
                + $"Bind to a class that can be constructed, or to a provider."
        );

    /// <summary>Checks every binding, and then builds the eager ones.</summary>
    public void Start(IServiceProvider container)
    {
        new BindingValidator(services, sources, container.GetRequiredService<IServiceProviderIsKeyedService>()).Run();
        foreach (var binding in bound.Values.Where(binding => binding.IsEager))
            container.GetRequiredKeyedService(binding.Key.Service, binding.Key.Qualifier);
    }

    // The container cannot see into a function, and would overflow its stack on a cycle through one.
    private static ServiceDescriptor FromFactory(
        Binding binding,
        ServiceLifetime lifetime,
        Func<IServiceProvider, object?> provide
    )
    {
        var isResolving = new ThreadLocal<bool>();
        return new ServiceDescriptor(binding.Key.Service, binding.Key.Qualifier, Provide, lifetime);

        object Provide(IServiceProvider container, object? qualifier)
        {
            if (isResolving.Value)
                throw binding.Error(
                    Cycle,
                    $"The provider of {binding.Key} asks for something that needs {binding.Key}. "
                        + $"Resolve that lazily, through an IProvider."
                );
            isResolving.Value = true;
            try
            {
                return provide(container)
                    ?? throw binding.Error(
                        Missing,
                        $"The provider of {binding.Key} returned null. Return an object, or throw."
                    );
            }
            finally
            {
                isResolving.Value = false;
            }
        }
    }

    private ServiceDescriptor Describe(Binding binding) =>
        binding.Target switch
        {
            ConstructionTarget { Implementation.IsAbstract: true } target => throw NotConstructible(
                binding,
                target.Implementation
            ),
            ProviderConstructionTarget { Provider.IsAbstract: true } target => throw NotConstructible(
                binding,
                target.Provider
            ),
            ConstructionTarget target => new(
                binding.Key.Service,
                binding.Key.Qualifier,
                target.Implementation,
                binding.Lifetime
            ),
            InstanceTarget target => new(binding.Key.Service, binding.Key.Qualifier, target.Instance),
            ProviderTarget target => FromFactory(binding, binding.Lifetime, _ => target.Provider.Get()),
            ProviderConstructionTarget target => FromFactory(binding, binding.Lifetime, container =>
                ((IProvider<object>)container.GetRequiredService(target.Provider)).Get()
            ),
            BindingKeyTarget target => Alias(binding, target.Key),
            _ => FromFactory(binding, binding.Lifetime, ((FunctionTarget)binding.Target).Function),
        };

    // The container disposes whatever a function gave it, so an alias has to live at least as long as what it names.
    private ServiceDescriptor Alias(Binding binding, BindingKey other)
    {
        var lifetime = binding.Lifetime;
        var last = other;
        var seen = new HashSet<BindingKey>();
        while (seen.Add(last) && bound.GetValueOrDefault(last) is { Target: BindingKeyTarget next } link)
        {
            lifetime = Longer(lifetime, link.Lifetime);
            last = next.Key;
        }

        var end = bound.GetValueOrDefault(last) is { Target: not BindingKeyTarget } named
            ? Describe(named)
            : BindingValidator.Find(services, last);
        var instance = end?.IsKeyedService == true ? end.KeyedImplementationInstance : end?.ImplementationInstance;
        if (instance is not null)
            return new(binding.Key.Service, binding.Key.Qualifier, instance);

        lifetime = Longer(lifetime, end?.Lifetime ?? lifetime);
        return FromFactory(binding, lifetime, container =>
            container.GetRequiredKeyedService(other.Service, other.Qualifier)
        );

        static ServiceLifetime Longer(ServiceLifetime one, ServiceLifetime another) => one < another ? one : another;
    }
}
