using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

// What System.Text.Json's attributes add: types that only a converter can read, and derived types.
internal sealed partial class ShapeReader
{
    private const string Json = "System.Text.Json.Serialization.";

    private static bool IsConverter(AttributeData attribute) =>
        attribute.AttributeClass?.DerivesFrom(Json + "JsonConverterAttribute") == true;

    private static bool HasConverter(ITypeSymbol type) =>
        type.GetAttributes().Any(IsConverter)
        || type.Is("System.Text.Json.JsonElement")
        || type.DerivesFrom("System.Text.Json.Nodes.JsonNode");

    // A parameter could not go into a link, so only a member is left to its converter alone.
    private Shape? OrJsonOnly(ITypeSymbol declared, Func<Shape?> read)
    {
        if (seen.Count == 0)
            return read();

        return Attempt(read)
            ?? ValueShapeOf(declared) with
            {
                Simple = SimpleTypes.JsonOnly(WithoutNullable(declared)),
            };
    }

    private bool ReadAbstract(INamedTypeSymbol type)
    {
        if (!type.GetAttributes().Any(found => found.AttributeClass.Is(Json + "JsonDerivedTypeAttribute")))
            return false;
        if (!seen.Add(type.ToCode()))
            return true;

        var derived = ReadDerived(type);
        Structures.Add(new StructureModel(type.ToCode(), [], [], [], []) { Derived = derived });
        return derived is not null;
    }

    // A base that can be made needs none of its derived types, so one that cannot be bound is only left out.
    private DerivedTypes? ReadDerived(INamedTypeSymbol type)
    {
        List<(string, string)> types = [];
        foreach (
            var attribute in type.GetAttributes()
                .Where(found => found.AttributeClass.Is(Json + "JsonDerivedTypeAttribute"))
        )
        {
            if (
                attribute.ConstructorArguments
                is not [{ Value: INamedTypeSymbol { IsAbstract: false } derived }, { Value: { } name }]
            )
                continue;
            string? Read() => CanName(derived) && ReadStructure(derived, mayBeEmpty: true) ? derived.ToCode() : null;
            if ((type.IsAbstract ? Read() : Attempt(Read)) is { } code)
                types.Add((Convert.ToString(name, CultureInfo.InvariantCulture), code));
        }

        var settings = type.GetAttributes()
            .FirstOrDefault(found => found.AttributeClass.Is(Json + "JsonPolymorphicAttribute"));
        var member = NamedArgument(settings, "TypeDiscriminatorPropertyName") as string ?? "$type";
        return types.Count == 0 ? null : new DerivedTypes(member, [.. types], type.IsAbstract);
    }

    // Null if it fails, which then leaves no trace.
    private T? Attempt<T>(Func<T?> read)
        where T : class
    {
        var earlierError = Error;
        var earlierTypes = seen.ToList();
        var earlierCount = Structures.Count;
        Error = null;
        var result = read();
        var hasFailed = result is null || Error is not null;
        Error = earlierError;
        if (!hasFailed)
            return result;

        seen.IntersectWith(earlierTypes);
        Structures.RemoveRange(earlierCount, Structures.Count - earlierCount);
        return null;
    }
}
