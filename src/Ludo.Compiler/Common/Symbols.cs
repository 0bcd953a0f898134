using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Questions that the readers ask about C# symbols.</summary>
internal static class Symbols
{
    /// <summary>What the full names of .NET's validation attributes start with.</summary>
    public const string Annotations = "System.ComponentModel.DataAnnotations.";

    /// <summary>The type of a parameter, a property or a field.</summary>
    public static ITypeSymbol DeclaredType(this ISymbol member) =>
        member switch
        {
            IParameterSymbol parameter => parameter.Type,
            IPropertySymbol property => property.Type,
            _ => ((IFieldSymbol)member).Type,
        };

    /// <summary>The type as generated code writes it.</summary>
    public static string ToCode(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>The dotted name, without type arguments.</summary>
    public static string FullName(this ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.Name
            : $"{symbol.ContainingSymbol.FullName()}.{symbol.Name}";

    /// <summary>The type, then each of its base classes.</summary>
    public static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol type)
    {
        for (var current = type; current is not null; current = current.BaseType)
            yield return current;
    }

    /// <summary>Whether the type is, or derives from, the class with that full name.</summary>
    public static bool DerivesFrom(this ITypeSymbol type, string fullName) =>
        type.AndBases().Any(candidate => candidate.Is(fullName));

    /// <summary>Whether the type is, or implements, the interface with that full name.</summary>
    public static bool Implements(this ITypeSymbol type, string fullName) =>
        type.Is(fullName) || type.AllInterfaces.Any(face => face.Is(fullName));

    public static bool Is(this ISymbol? symbol, string fullName) =>
        symbol is not null && fullName.EndsWith(symbol.Name, StringComparison.Ordinal) && symbol.FullName() == fullName;

    /// <summary>The constructor arguments of an assembly's attribute; none if it lacks the attribute.</summary>
    public static IReadOnlyList<TypedConstant> ArgumentsOf(this IAssemblySymbol assembly, string attribute) =>
        assembly.GetAttributes().FirstOrDefault(found => found.AttributeClass.Is(attribute))?.ConstructorArguments
        ?? [];

    /// <summary>Whether generated code can name the symbol.</summary>
    public static bool CanName(this Compilation compilation, ISymbol symbol) =>
        symbol is not INamedTypeSymbol { IsFileLocal: true }
        && compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    /// <summary>Every referenced library that is built on Ludo.</summary>
    public static IEnumerable<IAssemblySymbol> LudoLibraries(this Compilation compilation) =>
        compilation
            .SourceModule.ReferencedAssemblySymbols.Where(library =>
                library.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == "Ludo"))
            )
            .OrderBy(library => library.Name, StringComparer.Ordinal);

    /// <summary>The classes of those libraries, then those of the application.</summary>
    public static IEnumerable<INamedTypeSymbol> ApplicationClasses(this Compilation compilation) =>
        compilation
            .LudoLibraries()
            .Append(compilation.Assembly)
            .SelectMany(assembly =>
                ClassesIn(assembly.GlobalNamespace).OrderBy(type => type.FullName(), StringComparer.Ordinal)
            );

    public static bool IsDeclaredIn(this ISymbol symbol, Compilation compilation) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, compilation.Assembly);

    private static IEnumerable<INamedTypeSymbol> ClassesIn(INamespaceOrTypeSymbol container)
    {
        foreach (var member in container is INamespaceSymbol space ? space.GetMembers() : container.GetTypeMembers())
        {
            if (member is INamedTypeSymbol { TypeKind: TypeKind.Class } type)
                yield return type;
            foreach (var nested in ClassesIn(member))
                yield return nested;
        }
    }
}
