using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// Follows each binding through the constructors that it needs, without calling any, and reports an error at the
/// binding that has it.
/// </summary>
/// <remarks>The container's own check names no line, and does not see through an alias or a provider class.</remarks>
internal sealed class BindingValidator(
    IServiceCollection services,
    Dictionary<ServiceDescriptor, Binding> sources,
    IServiceProviderIsKeyedService container
)
{
    // For each service that has been checked, the path from it to a scoped service that it is or depends on. It is
    // empty if there is none.
    private readonly Dictionary<ServiceDescriptor, BindingKey[]> followed = [];
    private readonly List<ServiceDescriptor> path = [];
    private readonly Dictionary<BindingKey, ServiceDescriptor> newest = services
        .GroupBy(KeyOf)
        .ToDictionary(same => same.Key, same => same.Last());

    /// <summary>What the container would use for a key, unless it provides that by itself.</summary>
    public static ServiceDescriptor? Find(IServiceCollection services, BindingKey key) =>
        services.LastOrDefault(service => KeyOf(service).Equals(key))
        ?? services.LastOrDefault(service => KeyOf(service).Equals(AsOpenGeneric(key)));

    /// <summary>
    /// Whether a key is provided. The container claims every <see cref="IProvider{T}"/>, so for one of those it is
    /// asked about T.
    /// </summary>
    public static bool Provides(IServiceProviderIsKeyedService container, BindingKey key) =>
        key.Qualifier is null
            ? container.IsService(ProvidedKey(key)?.Service ?? key.Service)
            : container.IsKeyedService(key.Service, key.Qualifier);

    public void Run()
    {
        foreach (var (service, binding) in sources)
            Follow(service, binding);
    }

    private static BindingKey KeyOf(ServiceDescriptor service) => new(service.ServiceType, service.ServiceKey);

    private static BindingKey AsOpenGeneric(BindingKey key) =>
        key.Service.IsConstructedGenericType ? new(key.Service.GetGenericTypeDefinition(), key.Qualifier) : key;

    private static BindingKey? ProvidedKey(BindingKey key) =>
        key.Qualifier is null && AsOpenGeneric(key).Service == typeof(IProvider<>)
            ? new(key.Service.GenericTypeArguments[0], null)
            : null;

    private static BindingKey KeyOf(ParameterInfo parameter, object? ownQualifier)
    {
        var keyed = parameter.GetCustomAttribute<FromKeyedServicesAttribute>();
        var qualifier = keyed?.LookupMode == ServiceKeyLookupMode.InheritKey ? ownQualifier : keyed?.Key;
        return new BindingKey(parameter.ParameterType, qualifier);
    }

    // It enumerates them all, since following a dependency is also what checks it.
    private static BindingKey[] FirstPath(IEnumerable<BindingKey[]> paths) =>
        paths.ToList().Find(each => each.Length > 0) ?? [];

    private BindingKey[] Follow(ServiceDescriptor service, Binding blamed)
    {
        if (followed.TryGetValue(service, out var known))
            return known;
        blamed = sources.GetValueOrDefault(service) ?? blamed;
        var key = KeyOf(service);
        if (path.IndexOf(service) is >= 0 and var start)
        {
            throw blamed.Error(
                BindingRegistry.Cycle,
                $"{key} needs itself: {string.Join(" -> ", path.Skip(start).Select(KeyOf))} -> {key}. "
                    + "Move what they share to a class of its own, or let one of them take an IProvider of the next."
            );
        }

        path.Add(service);
        var held = FirstPath(DependenciesOf(service, blamed).Select(needed => PathToScoped(needed, blamed)));
        path.RemoveAt(path.Count - 1);
        return followed[service] = (service.Lifetime, held) switch
        {
            (ServiceLifetime.Scoped, _) => [key],
            (_, []) => [],
            (ServiceLifetime.Transient, _) => [key, .. held],
            _ => throw blamed.Error(
                BindingRegistry.Captive,
                $"{key} is a singleton, and would keep one request's {held[^1]} for ever: {key} -> "
                    + $"{string.Join(" -> ", held.AsEnumerable())}. "
                    + "Give it a shorter lifetime, or let it take an IServiceScopeFactory and make a scope for "
                    + "each use."
            ),
        };
    }

    private BindingKey[] PathToScoped(BindingKey needed, Binding blamed)
    {
        if (newest.TryGetValue(needed, out var service))
            return Follow(service, blamed);
        if (AsOpenGeneric(needed).Service == typeof(IEnumerable<>))
        {
            var item = new BindingKey(needed.Service.GenericTypeArguments[0], needed.Qualifier);
            return FirstPath(services.Where(each => KeyOf(each).Equals(item)).Select(each => Follow(each, blamed)));
        }

        // A provider resolves its service lazily, so it is part of no cycle.
        var meant = ProvidedKey(needed) ?? needed;
        var registered = newest.GetValueOrDefault(meant) ?? newest.GetValueOrDefault(AsOpenGeneric(meant));
        return registered?.Lifetime == ServiceLifetime.Scoped ? [meant] : [];
    }

    private List<BindingKey> DependenciesOf(ServiceDescriptor service, Binding blamed)
    {
        switch (sources.GetValueOrDefault(service)?.Target)
        {
            case BindingKeyTarget { Key: var other }:
                return Provides(container, other)
                    ? [other]
                    : throw blamed.Error(
                        BindingRegistry.Missing,
                        $"{blamed.Key} is bound to {other}, which nothing provides. {other.HowToBind()}"
                    );
            case ProviderConstructionTarget target:
                return [new BindingKey(target.Provider, null)];
        }

        // What ASP.NET Core and its libraries register for themselves is taken on trust, which keeps the start quick.
        var type = service.IsKeyedService ? service.KeyedImplementationType : service.ImplementationType;
        var isTrusted =
            !sources.ContainsKey(service)
            && type?.Namespace?.StartsWith("Microsoft.", StringComparison.Ordinal) == true;
        return type is null || isTrusted ? [] : Arguments(type, service.ServiceKey, blamed);
    }

    // As the container chooses: the longest constructor that it can fill.
    private List<BindingKey> Arguments(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type type,
        object? qualifier,
        Binding blamed
    )
    {
        BindingKey? missing = null;
        var constructors = type.GetConstructors().Select(each => each.GetParameters());
        foreach (var parameters in constructors.OrderByDescending(each => each.Length))
        {
            var wanted = parameters
                .Where(parameter => !parameter.IsDefined(typeof(ServiceKeyAttribute)))
                .Select(parameter => new { Key = KeyOf(parameter, qualifier), parameter.HasDefaultValue })
                .ToList();
            var provided = wanted.FindAll(each => Provides(container, each.Key));
            missing = wanted.Except(provided).FirstOrDefault(each => !each.HasDefaultValue)?.Key;
            if (missing is null)
                return provided.ConvertAll(each => each.Key);
        }

        throw missing is null
            ? BindingRegistry.NotConstructible(blamed, type)
            : blamed.Error(
                BindingRegistry.Missing,
                $"{BindingKey.NameOf(type)} takes a {missing}, which nothing provides. "
                    + $"{(ProvidedKey(missing) ?? missing).HowToBind()}"
            );
    }
}
