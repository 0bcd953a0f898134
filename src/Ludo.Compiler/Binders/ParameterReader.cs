using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Decides from its type how a parameter is bound.</summary>
internal static class ParameterReader
{
    public static ParameterModel Read(IParameterSymbol parameter)
    {
        var declared = parameter.Type;
        var type = declared is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : declared;
        var (kind, value) = parameter.RefKind == RefKind.None ? Classify(type) : (ParameterKind.Unbound, null);
        var hasNullDefault = parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: null, Type.IsReferenceType: true };
        return new ParameterModel(
            parameter.Name,
            kind,
            declared.ToCode(),
            declared.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat),
            value,
            declared.NullableAnnotation == NullableAnnotation.Annotated || !ReferenceEquals(type, declared) || hasNullDefault,
            parameter.HasExplicitDefaultValue ? Code.Constant(parameter.ExplicitDefaultValue, parameter.ExplicitDefaultValue is null ? declared : type) : null,
            SourceSpan.Of(parameter.Locations.FirstOrDefault()));
    }

    private static (ParameterKind, SimpleType?) Classify(ITypeSymbol type)
    {
        if (Simple(type) is { } simple) return (ParameterKind.Value, simple);
        if (type is IArrayTypeSymbol { Rank: 1 } array) return Repeated(ParameterKind.Collection, array.ElementType);
        if (type.DerivesFrom("System.Exception")) return (ParameterKind.Exception, null);
        return type.FullName() switch
        {
            "Microsoft.AspNetCore.Http.HttpRequest" => (ParameterKind.Request, null),
            "Microsoft.AspNetCore.Http.HttpContext" => (ParameterKind.Context, null),
            "Microsoft.AspNetCore.Http.IResult" => (ParameterKind.Result, null),
            "System.Threading.CancellationToken" => (ParameterKind.Cancellation, null),
            _ when type is INamedTypeSymbol { TypeArguments: [var item] } && type.FullName().StartsWith("System.Collections.", StringComparison.Ordinal) =>
                type.Name switch
                {
                    "List" or "IList" or "ICollection" or "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection" => Repeated(ParameterKind.List, item),
                    "HashSet" or "SortedSet" or "ImmutableList" or "ImmutableHashSet" => Repeated(ParameterKind.Collection, item),
                    _ => (ParameterKind.Unbound, null),
                },
            _ => (ParameterKind.Unbound, null),
        };
    }

    private static (ParameterKind, SimpleType?) Repeated(ParameterKind kind, ITypeSymbol item) =>
        Simple(item) is { } simple ? (kind, simple) : (ParameterKind.Unbound, null);

    private static SimpleType? Simple(ITypeSymbol type)
    {
        var code = type.ToCode();
        SimpleType Of(SimpleKind kind, string format) => new(code, type.Name, kind, Code.Services + format, type.IsValueType);
        if (type.TypeKind == TypeKind.Enum)
            return Of(SimpleKind.Enum, $"EnumFormat<{code}>") with { Members = [.. type.GetMembers().OfType<IFieldSymbol>().Select(member => member.Name)] };

        return type.FullName() switch
        {
            "System.String" => SimpleType.Text,
            "System.Boolean" => Of(SimpleKind.Flag, "FlagFormat"),
            "System.Byte" or "System.SByte" or "System.Int16" or "System.UInt16" or "System.Int32" or "System.UInt32" or "System.Int64" or "System.UInt64" =>
                Of(SimpleKind.Integer, $"IntegerFormat<{code}>"),
            "System.Single" or "System.Double" or "System.Decimal" => Of(SimpleKind.Number, $"NumberFormat<{code}>"),
            "System.DateOnly" => Of(SimpleKind.Other, "DateFormat"),
            "System.TimeOnly" => Of(SimpleKind.Other, "TimeFormat"),
            "System.DateTime" => Of(SimpleKind.Other, "DateTimeFormat"),
            "System.DateTimeOffset" => Of(SimpleKind.Other, "InstantFormat"),
            _ when type.AllInterfaces.Any(face => face.FullName() == "System.IParsable" && SymbolEqualityComparer.Default.Equals(face.TypeArguments[0], type)) =>
                Of(SimpleKind.Other, $"ParsableFormat<{code}>"),
            _ => null,
        };
    }
}
