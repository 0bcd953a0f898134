using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>The types whose values are one piece of text.</summary>
internal static class SimpleTypes
{
    private static readonly Regex Quoted = new(@"'[^']*'|""[^""]*""|\\.");

    public static SimpleType WithPattern(SimpleType type, string pattern) =>
        type with
        {
            Format =
                $"{Code.Services}PatternFormat<{type.Type}, global::LudoGenerated.{Code.NameFor("Pattern", pattern)}>",
            Pattern = pattern,
        };

    public static SimpleType AsWallClock(SimpleType type) =>
        type with
        {
            Format = $"{Code.Services}WallClockFormat<{type.Format}>",
        };

    public static SimpleType JsonOnly(ITypeSymbol type) =>
        new(
            type.ToCode(),
            type.Name,
            SimpleKind.Other,
            $"{Code.Services}JsonOnlyFormat<{type.ToCode()}>",
            type.IsValueType
        )
        {
            IsJsonOnly = true,
        };

    /// <summary>Why no value of a type could be read by a pattern, or null.</summary>
    public static string? PatternError(string pattern, string type)
    {
        var letters = Quoted.Replace(pattern, "");
        var hasDate = letters.Contains("y") && letters.Contains("M");
        var hasTime = letters.IndexOfAny(['H', 'h', 'm', 's']) >= 0;
        var fits = type switch
        {
            "DateOnly" => hasDate && !hasTime,
            "TimeOnly" => hasTime && letters.IndexOfAny(['y', 'M', 'd']) < 0,
            _ => hasDate,
        };
        try
        {
            _ = DateTime.MaxValue.ToString(pattern, CultureInfo.InvariantCulture);
        }
        catch (FormatException)
        {
            fits = false;
        }

        return fits && letters.IndexOfAny(['Y', 'D']) < 0
            ? null
            : $"'{pattern}' is not a pattern for a {type}. "
                + $"Write yyyy for the year, MM for the month, dd for the day, HH for the hour and mm for the minute.";
    }

    public static SimpleType? Of(ITypeSymbol type, ITypeSymbol? binder)
    {
        var code = type.ToCode();
        SimpleType Make(SimpleKind kind, string format) =>
            new(code, type.Name, kind, Code.Services + format, type.IsValueType);
        bool IsOfThisType(INamedTypeSymbol generic) =>
            SymbolEqualityComparer.Default.Equals(generic.TypeArguments[0], type);

        if (
            binder is not null
            && binder.AllInterfaces.Any(contract => contract.Is("Ludo.IBinder") && IsOfThisType(contract))
        )
            return Make(SimpleKind.Other, $"BinderFormat<{code}, {binder.ToCode()}>") with { Binder = binder.ToCode() };
        if (type.TypeKind == TypeKind.Enum)
            return Make(SimpleKind.Enum, $"EnumFormat<{code}>") with
            {
                Members = [.. type.GetMembers().OfType<IFieldSymbol>().Select(member => member.Name)],
                IsFlags = type.GetAttributes().Any(found => found.AttributeClass.Is("System.FlagsAttribute")),
            };

        return type.FullName() switch
        {
            "System.String" => SimpleType.Text,
            "System.Boolean" => Make(SimpleKind.Flag, "FlagFormat"),
            "System.Byte"
            or "System.SByte"
            or "System.Int16"
            or "System.UInt16"
            or "System.Int32"
            or "System.UInt32"
            or "System.Int64"
            or "System.UInt64" => Make(SimpleKind.Integer, $"IntegerFormat<{code}>"),
            "System.Single" or "System.Double" or "System.Decimal" => Make(SimpleKind.Number, $"NumberFormat<{code}>"),
            "System.DateOnly" => Make(SimpleKind.Other, "DateFormat"),
            "System.TimeOnly" => Make(SimpleKind.Other, "TimeFormat"),
            "System.DateTime" => Make(SimpleKind.Other, "DateTimeFormat"),
            "System.DateTimeOffset" => Make(SimpleKind.Other, "InstantFormat"),
            "System.Uri" => Make(SimpleKind.Other, "UriFormat"),
            _ when type.AllInterfaces.Any(contract =>
                    contract.FullName() == "System.IParsable" && IsOfThisType(contract)
                ) => Make(SimpleKind.Other, $"ParsableFormat<{code}>"),
            _ => null,
        };
    }
}
