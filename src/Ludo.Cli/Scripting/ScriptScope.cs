using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Cli.Scripting;

/// <summary>
/// What code in the console can name: the application's libraries, their namespaces, and its contexts.
/// </summary>
internal sealed class ScriptScope
{
    private const string EfCore = "Microsoft.EntityFrameworkCore";

    private static readonly string[] Common =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
        "Microsoft.Extensions.Configuration",
        "Microsoft.Extensions.DependencyInjection",
    ];

    public ScriptScope(Assembly application, IServiceProvider services)
    {
        Name = application.GetName().Name!;
        var types = application.GetExportedTypes();
        var libraries = Libraries.Select(path => Path.GetFileNameWithoutExtension(path));
        var own = types.Select(type => type.Namespace).OfType<string>();
        Namespaces =
        [
            .. Common
                .Union(libraries.Where(name => name is "Ludo" or EfCore or ['L', 'u', 'd', 'o', '.', ..]))
                .Union(own),
        ];

        var registered = services.GetRequiredService<IServiceProviderIsService>();
        var contexts = types
            .Where(type => IsContext(type) && registered.IsService(type))
            .DistinctBy(type => type.Name)
            .ToList();
        Contexts = contexts.ToDictionary(type => JsonNamingPolicy.CamelCase.ConvertName(type.Name));
        if (contexts is [var only])
            Contexts = new() { ["db"] = only };
    }

    /// <summary>Every assembly that the program may load.</summary>
    public static string[] Libraries { get; } =
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    public string Name { get; }

    public List<string> Namespaces { get; }

    /// <summary>The application's contexts, by the names of their variables.</summary>
    public Dictionary<string, Type> Contexts { get; }

    /// <summary>The code that runs first, where <c>Value</c> is the provider of services.</summary>
    public string Declarations =>
        $"""
            var services = Value;
            T Get<T>() => services.GetRequiredService<T>();
            var config = Get<IConfiguration>();
            {string.Concat(
                Contexts.Select(each => $"var @{each.Key} = Get<global::{each.Value.FullName!.Replace('+', '.')}>();")
            )}
            """;

    private static bool IsContext(Type type) =>
        type.BaseType is { } parent && (parent.FullName == $"{EfCore}.DbContext" || IsContext(parent));
}
