using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>The modules that an application runs with.</summary>
internal sealed class EnabledModules
{
    /// <summary>
    /// Chooses from the modules that the generator found, by <c>ludo.modules.enabled</c> and <c>disabled</c>.
    /// </summary>
    public EnabledModules(ApplicationManifest application, IConfiguration config)
    {
        var known = application.Modules();
        var enabled = application
            .Libraries.Select(library => $"{LibraryFiles.ModulesByLibraryKey}.{library}")
            .Append(LibraryFiles.ModulesKey)
            .SelectMany(key => Named(key, known, config))
            .ToList();
        var disabled = Named("ludo.modules.disabled", known, config);
        var chosen = known.Where(module => module.IsEnabled || enabled.Contains(module)).Except(disabled).ToList();
        All = [new BuiltinModule(application), .. chosen.Select(module => module.Create())];
        NotEnabled = [.. known.Except(chosen).Select(module => module.Name)];
    }

    public IReadOnlyList<Module> All { get; }

    /// <summary>The names of those that are there and are not enabled.</summary>
    public IReadOnlyList<string> NotEnabled { get; }

    /// <summary>
    /// Translates every module to Microsoft's container. The bindings of <paramref name="overrides"/> replace the
    /// others'.
    /// </summary>
    public BindingRegistry Register(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config,
        Module? overrides
    )
    {
        foreach (var module in All)
            module.ConfigureServices(services, environment, config);
        overrides?.ConfigureServices(services, environment, config);
        return new BindingRegistry(
            services,
            All.SelectMany(module => module.Bindings(environment, config)),
            overrides?.Bindings(environment, config) ?? []
        );
    }

    private static List<KnownModule> Named(string key, IReadOnlyList<KnownModule> known, IConfiguration config)
    {
        List<KnownModule> modules = [];
        foreach (var name in config.GetList(key))
        {
            var matches = known
                .Where(module => $".{module.Name}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase))
                .ToList();
            if (matches.Count == 0)
            {
                var names = known.SelectMany(module => new[] { module.Name, module.Name.Split('.')[^1] });
                var fix = Suggestions.DidYouMean(
                    name,
                    names,
                    "Name a public class that derives from Module, in the application or in a "
                        + "package that it references."
                );
                throw config.Invalid(key, $"There is no module '{name}'. {fix}");
            }

            modules.AddRange(matches);
        }

        return modules;
    }
}
