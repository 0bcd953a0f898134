using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Chooses the constructor that generated code calls: the one marked for it, else the longest.</summary>
internal static class ConstructionReader
{
    private const string Container = "Microsoft.Extensions.DependencyInjection.";

    public static Construction Read(INamedTypeSymbol type, Compilation compilation) => Read(type, compilation.CanName);

    public static Construction Read(INamedTypeSymbol type, Func<ISymbol, bool> canName)
    {
        var constructor = type
            .InstanceConstructors.Where(candidate => canName(candidate))
            .OrderByDescending(candidate => Find(candidate, "ActivatorUtilitiesConstructorAttribute") is not null)
            .ThenByDescending(candidate => candidate.Parameters.Length)
            .FirstOrDefault();
        var unusableReason = type switch
        {
            { IsAbstract: true } => "is abstract. Name a class that derives from it.",
            { IsGenericType: true } when type.IsDefinition => "is generic. Name a class that derives from it.",
            _ when !canName(type) => "is private to its file or class. Make it public or internal.",
            _ when constructor is null => "has no public constructor. Add one.",
            _ when type.AndBases().SelectMany(declaring => declaring.GetMembers()).Any(IsRequired) =>
                "has required members. Take services through the constructor instead.",
            _ => null,
        };
        var isDisposable = type.Implements("System.IDisposable") || type.Implements("System.IAsyncDisposable");
        return new Construction(
            type.ToCode(),
            [.. constructor?.Parameters.Select(ReadService) ?? []],
            isDisposable,
            unusableReason
        );
    }

    private static bool IsRequired(ISymbol member) =>
        member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public static ServiceModel ReadService(IParameterSymbol parameter) =>
        new(
            parameter.Type.ToCode(),
            KeyOf(parameter),
            parameter.HasExplicitDefaultValue || parameter.NullableAnnotation == NullableAnnotation.Annotated,
            SymbolPath.Of(parameter)
        );

    private static string? KeyOf(IParameterSymbol parameter)
    {
        if (Find(parameter, "FromKeyedServicesAttribute") is { ConstructorArguments: [var key] })
            return Code.Constant(key);

        var qualifier = parameter
            .GetAttributes()
            .FirstOrDefault(found => found.AttributeClass?.DerivesFrom("Ludo.QualifierAttribute") == true);
        return qualifier is null ? null : AttributeCode.Create(qualifier) + ".Key";
    }

    private static AttributeData? Find(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(found => found.AttributeClass.Is(Container + name));
}
