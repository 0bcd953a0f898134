using Ludo.Compiler;
using Microsoft.CodeAnalysis;

namespace Ludo.Cli.Generators;

/// <summary>An entity that the application has, which a new one refers to. It may have been written by hand.</summary>
internal sealed class ExistingEntity(INamedTypeSymbol type)
{
    public INamedTypeSymbol Type => type;

    public List<IPropertySymbol> Properties { get; } =
    [
        .. type.AndBases()
            .SelectMany(each => each.GetMembers())
            .OfType<IPropertySymbol>()
            .Where(property => property is { IsStatic: false, SetMethod.DeclaredAccessibility: Accessibility.Public })
            .DistinctBy(property => property.Name),
    ];

    /// <summary>Its key, if it has one by a name that EF Core knows.</summary>
    public IPropertySymbol? Key =>
        type.AndBases().SelectMany(each => each.GetMembers("Id")).OfType<IPropertySymbol>().FirstOrDefault();

    /// <summary>The text that names a row, if every row has one. A short text is better than a long one.</summary>
    public string? Label =>
        Properties
            .Where(property => property.Type.SpecialType == SpecialType.System_String && !IsOptional(property.Type))
            .OrderByDescending(property => property.Name is "Name" or "Title")
            .ThenByDescending(property => MaxLengthOf(property) is not null)
            .FirstOrDefault()
            ?.Name;

    public static bool IsOptional(ITypeSymbol type) => type.NullableAnnotation == NullableAnnotation.Annotated;

    public static int? MaxLengthOf(ISymbol member) =>
        member
            .GetAttributes()
            .Where(attribute => attribute.AttributeClass?.Name is "MaxLengthAttribute" or "StringLengthAttribute")
            .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value as int?)
            .FirstOrDefault();
}
