using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>
/// Writes C# that makes a controller's attributes again, so that they become endpoint metadata without reflection.
/// </summary>
internal static class AttributeCode
{
    /// <summary>Those of the base classes first, since the last one wins in ASP.NET Core.</summary>
    public static List<string> OfClass(ITypeSymbol type, Compilation compilation) =>
        Of(ControllerReader.UserClasses(type), compilation);

    /// <summary>Those of the methods that it overrides first.</summary>
    public static List<string> OfMethod(IMethodSymbol method, Compilation compilation) =>
        Of(AndOverridden(method), compilation);

    public static IEnumerable<IMethodSymbol> AndOverridden(IMethodSymbol method)
    {
        for (var current = method; current is not null; current = current.OverriddenMethod)
            yield return current;
    }

    /// <summary>The expression that creates an attribute.</summary>
    public static string Create(AttributeData attribute)
    {
        var arguments = string.Join(", ", attribute.ConstructorArguments.Select(Code.Constant));
        var properties = attribute.NamedArguments.Select(pair =>
            $"{CodeWriter.Identifier(pair.Key)} = {Code.Constant(pair.Value)}"
        );
        return $"new {attribute.AttributeClass!.ToCode()}({arguments}) {{ {string.Join(", ", properties)} }}";
    }

    private static List<string> Of(IEnumerable<ISymbol> symbols, Compilation compilation) =>
        [
            .. symbols
                .Reverse()
                .SelectMany(symbol => symbol.GetAttributes())
                .Where(attribute => IsMetadata(attribute, compilation))
                .Select(Create),
        ];

    private static bool IsMetadata(AttributeData attribute, Compilation compilation) =>
        attribute is { AttributeClass: { } type, AttributeConstructor: { } constructor }
        && compilation.CanName(type)
        && compilation.CanName(constructor)
        && attribute
            .ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value))
            .All(value => value.Kind != TypedConstantKind.Error)
        && type.FullName().Split('.')
            is not (["System", "Runtime" or "Diagnostics" or "ObsoleteAttribute", ..] or ["Ludo", "WithAttribute"]);
}
