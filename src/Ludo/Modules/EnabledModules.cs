using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>The modules that an application runs with, and their bindings.</summary>
internal sealed class EnabledModules
{
    private readonly List<Binding> eager = [];

    /// <summary>Chooses from the modules that the generator found, by <c>ludo.modules.enabled</c> and <c>disabled</c>.</summary>
    public EnabledModules(Module builtIn, IReadOnlyList<KnownModule> known, IConfiguration config)
    {
        var enabled = Named("ludo.modules.enabled", known, config);
        var disabled = Named("ludo.modules.disabled", known, config);
        All = [builtIn, .. known.Where(module => module.IsEnabled || enabled.Contains(module)).Except(disabled).Select(module => module.Create())];
    }

    public IReadOnlyList<Module> All { get; }

    /// <summary>Translates every module to Microsoft's container.</summary>
    public void Register(IServiceCollection services, LudoEnvironment environment, IConfiguration config)
    {
        foreach (var module in All) module.ConfigureServices(services, environment, config);

        Dictionary<(Type, object?), Binding> bound = [];
        foreach (var binding in All.SelectMany(module => module.Bindings(environment, config)))
        {
            if (bound.TryGetValue((binding.Service, binding.Qualifier), out var first))
            {
                throw new LudoException(
                    "LUDO4021",
                    $"{binding.Service.Name} is already bound at {first.File}({first.Line}). Remove one binding, or tell them apart with QualifiedWith.",
                    binding.File,
                    binding.Line);
            }

            bound.Add((binding.Service, binding.Qualifier), binding);
            services.Add(binding.ToDescriptor());
            if (binding.IsEager) eager.Add(binding);
        }
    }

    /// <summary>Builds the eager singletons.</summary>
    public void Start(IServiceProvider services)
    {
        foreach (var binding in eager) services.GetRequiredKeyedService(binding.Service, binding.Qualifier);
    }

    private static List<KnownModule> Named(string key, IReadOnlyList<KnownModule> known, IConfiguration config) =>
    [
        .. config.GetList(key).SelectMany(name =>
            known.Where(module => $".{module.Name}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase)).ToList() is [_, ..] found
                ? found
                : throw config.Invalid(key, $"There is no module '{name}'. " + Suggestions.DidYouMean(
                    name,
                    known.SelectMany(module => new[] { module.Name, module.Name.Split('.')[^1] }),
                    "Name a public class that derives from Module, in the application or in a package that it references."))),
    ];
}
