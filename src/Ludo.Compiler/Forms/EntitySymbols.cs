using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>What can be told of an entity from its class, by EF Core's conventions and attributes.</summary>
internal static class EntitySymbols
{
    public static IEnumerable<IPropertySymbol> Properties(this ITypeSymbol type) =>
        type.AndBases()
            .SelectMany(each => each.GetMembers().OfType<IPropertySymbol>())
            .Where(property => property is { IsStatic: false, IsIndexer: false, GetMethod: not null })
            .Where(property => property.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal);

    public static IPropertySymbol? Property(this ITypeSymbol type, string name) =>
        type.Properties().FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static IPropertySymbol? Key(this ITypeSymbol type) =>
        type.Properties().FirstOrDefault(property => property.Has(Symbols.Annotations + "KeyAttribute"))
        ?? type.Property("Id")
        ?? type.Property(type.Name + "Id");

    public static bool HasCompositeKey(this ITypeSymbol type) =>
        type.Has("Microsoft.EntityFrameworkCore.PrimaryKeyAttribute");

    public static bool IsVersion(this IPropertySymbol property) =>
        property.Has(Symbols.Annotations + "TimestampAttribute")
        || (
            property.Has(Symbols.Annotations + "ConcurrencyCheckAttribute")
            && VersionNames.Matches(property.Name, property.Type.Is("System.String"))
        );

    /// <summary>The type of a collection's items; null for any other type, and for a string.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol type)
    {
        if (type.SpecialType == SpecialType.System_String)
            return null;

        var interfaces = type is INamedTypeSymbol named ? type.AllInterfaces.Prepend(named) : type.AllInterfaces;
        return interfaces
            .FirstOrDefault(each =>
                each.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
            )
            ?.TypeArguments[0];
    }

    /// <summary>Whether it is a class with members of its own, as an entity or an owned type is.</summary>
    public static bool IsEntityLike(this ITypeSymbol type) =>
        type.TypeKind == TypeKind.Class && type.ItemType() is null && SimpleTypes.Of(type, null) is null;

    /// <summary>The collection that <c>TagIds</c> stands for: <c>Tags</c>, or the only one of <c>Tag</c>.</summary>
    public static IPropertySymbol? CollectionFor(this ITypeSymbol type, string singular)
    {
        var collections = type.Properties().Where(each => each.Type.ItemType()?.IsEntityLike() == true).ToList();
        string[] plurals = [singular + "s", singular + "es", singular.TrimEnd('y') + "ies", singular];
        var ofThatClass = collections.FindAll(each => each.Type.ItemType()!.Name == singular);
        return collections.Find(each => plurals.Contains(each.Name, StringComparer.OrdinalIgnoreCase))
            ?? (ofThatClass is [var only] ? only : null);
    }

    private static bool Has(this ISymbol symbol, string attribute) =>
        symbol.GetAttributes().Any(found => found.AttributeClass.Is(attribute));
}
