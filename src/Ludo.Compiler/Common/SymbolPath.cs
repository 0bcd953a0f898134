using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Names a C# declaration without its position, so that a model stays equal when lines move.</summary>
/// <param name="Type">The metadata name of the type.</param>
/// <param name="Member">The member's name, or null for the type itself.</param>
/// <param name="Overload">Which of the members of that name.</param>
/// <param name="Parameter">The parameter's name, or null for the member itself.</param>
internal sealed record SymbolPath(string Type, string? Member = null, int Overload = 0, string? Parameter = null)
{
    /// <summary>Null for a symbol that is not declared in source.</summary>
    public static SymbolPath? Of(ISymbol symbol) =>
        symbol.Locations is [{ IsInSource: true }, ..] ? OfDefinition(symbol.OriginalDefinition) : null;

    /// <summary>Where it is declared now, or null if the compilation has no such source.</summary>
    public SourceSpan? Locate(Compilation compilation)
    {
        var type = compilation.GetTypeByMetadataName(Type);
        var symbol = Member is null ? type : type?.GetMembers(Member).ElementAtOrDefault(Overload);
        if (Parameter is not null)
        {
            symbol = (symbol as IMethodSymbol)?.Parameters.FirstOrDefault(parameter => parameter.Name == Parameter);
        }

        return symbol?.Locations is [{ IsInSource: true } location, ..] ? SourceSpan.Of(location) : null;
    }

    private static SymbolPath OfDefinition(ISymbol symbol)
    {
        if (symbol is INamedTypeSymbol type)
            return new SymbolPath(MetadataName(type));
        if (symbol is IParameterSymbol)
            return OfDefinition(symbol.ContainingSymbol) with { Parameter = symbol.Name };

        var overloads = symbol.ContainingType.GetMembers(symbol.Name);
        var overload = overloads.IndexOf(symbol, 0, SymbolEqualityComparer.Default);
        return new SymbolPath(MetadataName(symbol.ContainingType), symbol.Name, overload);
    }

    private static string MetadataName(INamedTypeSymbol type)
    {
        if (type.ContainingType is { } outer)
            return $"{MetadataName(outer)}+{type.MetadataName}";
        var space = type.ContainingNamespace;
        return space.IsGlobalNamespace ? type.MetadataName : $"{space.FullName()}.{type.MetadataName}";
    }
}
