using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Records which contract generated code is built for, and rejects a library that cannot run on this one.
/// </summary>
/// <remarks>
/// The contract is the public API of <c>Ludo.CompilerServices</c>, and the meaning of what its attributes carry.
/// It only grows. Raise <see cref="Version"/> in the first release whose generated code needs an addition.
/// </remarks>
internal static class GeneratedCodeContract
{
    public const int Version = 1;

    private const string Attribute = "Ludo.CompilerServices.GeneratedCodeContractAttribute";

    private static readonly DiagnosticDescriptor TooNew = DiagnosticInfo.Define(
        "LUDO4006",
        "A library was built with a newer Ludo"
    );

    private static readonly DiagnosticDescriptor TooOld = DiagnosticInfo.Define(
        "LUDO4007",
        "A library was built before generated code had a contract"
    );

    public static void Register(IncrementalGeneratorInitializationContext context)
    {
        var stamp = Code.NewFile().Line($"[assembly: global::{Attribute}({Version})]").ToString();
        context.RegisterSourceOutput(context.CompilationProvider.Select((_, _) => stamp), static (output, code) =>
            output.AddSource("Contract.g.cs", code)
        );

        var errors = context.CompilationProvider.SelectMany(
            static (compilation, _) => compilation.LudoLibraries().Select(Check).OfType<DiagnosticInfo>()
        );
        context.RegisterSourceOutput(errors, static (output, error) => output.ReportDiagnostic(error.ToRoslyn()));
    }

    private static DiagnosticInfo? Check(IAssemblySymbol library)
    {
        int? version = library.ArgumentsOf(Attribute) is [{ Value: int recorded }] ? recorded : null;
        if (version <= Version || !HasRoutesOrTemplates(library))
            return null;

        var name = $"{library.Name} {library.Identity.Version}";
        if (version is null)
        {
            return new DiagnosticInfo(
                TooOld,
                default,
                $"{name} has routes or templates that an early Ludo compiled, and they cannot run on this one. "
                    + "Update the library, or build it again from the same source. It then runs on later releases too."
            );
        }

        return new DiagnosticInfo(
            TooNew,
            default,
            $"{name} was built with a newer Ludo: its generated code needs contract {version}, and this Ludo has "
                + $"contract {Version}. Upgrade the application with 'ludo upgrade', or use an older version of "
                + $"the library."
        );
    }

    // No other generated code of a library is ever run, so one with only services or controllers needs no contract.
    private static bool HasRoutesOrTemplates(IAssemblySymbol library)
    {
        var hasRoutes = TypesIn(library, "LudoGenerated")
            .Any(type => type.Name.StartsWith("Route_", StringComparison.Ordinal));
        return hasRoutes || TypesIn(library, TemplateEmitter.Namespace).Any();
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(IAssemblySymbol library, string name) =>
        library.GlobalNamespace.GetMembers(name).SelectMany(space => space.GetTypeMembers());
}
