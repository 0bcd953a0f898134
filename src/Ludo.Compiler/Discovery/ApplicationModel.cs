using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>What an application is made of, apart from its routes and templates.</summary>
/// <param name="Modules">Those of referenced libraries, then its own.</param>
/// <param name="JsonContexts">Its <c>JsonSerializerContext</c> types, in C#.</param>
/// <param name="NeedsMain">Whether it is a program with no entry point of its own.</param>
/// <param name="Diagnostics">The errors found on the way.</param>
internal sealed record ApplicationModel(
    EquatableArray<ModuleModel> Modules,
    EquatableArray<string> JsonContexts,
    bool NeedsMain,
    EquatableArray<DiagnosticInfo> Diagnostics
)
{
    /// <summary>The classes that declare settings, in C#.</summary>
    public EquatableArray<string> SettingDeclarers { get; init; }

    /// <summary>The arguments of each <c>MissingPackage</c>, in C#.</summary>
    public EquatableArray<string> MissingPackages { get; init; }

    public static ApplicationModel Read(Compilation compilation, CancellationToken cancellation)
    {
        List<ModuleModel> modules = [];
        List<string> contexts = [];
        List<DiagnosticInfo> diagnostics = [];
        var classes = compilation
            .ApplicationClasses()
            .Where(type => type is { IsAbstract: false, IsGenericType: false })
            .ToList();
        foreach (var type in classes)
        {
            var isOwn = type.IsDeclaredIn(compilation);
            if (type.DerivesFrom("System.Text.Json.Serialization.JsonSerializerContext") && compilation.CanName(type))
                contexts.Add(type.ToCode());
            if (!type.DerivesFrom("Ludo.Module"))
                continue;

            var hasDefaultConstructor = type.InstanceConstructors.Any(found =>
                found.Parameters.IsEmpty && compilation.CanName(found)
            );
            if (compilation.CanName(type) && hasDefaultConstructor)
            {
                var isInLudoPackage = type.ContainingAssembly.Name.StartsWith("Ludo.", StringComparison.Ordinal);
                modules.Add(
                    new ModuleModel(
                        type.FullName(),
                        type.ToCode(),
                        isOwn || isInLudoPackage,
                        [.. Discoveries(compilation, type, classes)]
                    )
                );
            }
            else if (isOwn)
            {
                diagnostics.Add(
                    new DiagnosticInfo(
                        ControllerDiagnostics.BadModule,
                        SourceSpan.Of(type.Locations.FirstOrDefault()),
                        $"Ludo cannot create the module {type.Name}. "
                            + $"Make it public or internal, with a constructor that takes nothing; "
                            + "its methods are given the conf."
                    )
                );
            }
        }

        if (JobsPipeline.Applies(compilation))
            modules.Add(new ModuleModel(JobsPipeline.Module, "global::" + JobsPipeline.Module, true, []));
        var isProgram =
            compilation.Options.OutputKind is OutputKind.ConsoleApplication or OutputKind.WindowsApplication;
        return new ApplicationModel(
            [.. modules],
            [.. contexts],
            isProgram && compilation.GetEntryPoint(cancellation) is null,
            [.. diagnostics]
        )
        {
            SettingDeclarers =
            [
                .. classes
                    .Where(type => type.Implements("Ludo.Configuration.IDeclaresSettings") && compilation.CanName(type))
                    .Select(type => type.ToCode()),
            ],
            MissingPackages = [.. PackageHints.For(compilation)],
        };
    }

    private static IEnumerable<Discovery> Discoveries(
        Compilation compilation,
        INamedTypeSymbol module,
        List<INamedTypeSymbol> classes
    ) =>
        from contract in module.AllInterfaces
        where contract.Is("Ludo.IDiscovers")
        from found in classes
        where
            found
                .AndBases()
                .Concat(found.AllInterfaces)
                .Contains(contract.TypeArguments[0], SymbolEqualityComparer.Default) && compilation.CanName(found)
        select new Discovery(contract.ToCode(), found.ToCode());
}

/// <summary>
/// A module, whether it is enabled without a line of conf, and the classes that it discovers.
/// </summary>
internal sealed record ModuleModel(string Name, string Type, bool IsEnabled, EquatableArray<Discovery> Discoveries);

/// <summary>A class, and the <c>IDiscovers</c> interface through which a module hears of it, both in C#.</summary>
internal sealed record Discovery(string Interface, string Class);
