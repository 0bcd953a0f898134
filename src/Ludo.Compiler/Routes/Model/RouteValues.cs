using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Checks the types and values that a routes file names against C# parameters.</summary>
internal static class RouteValues
{
    private static readonly Regex Container = new(@"\A(?:[\w.]+\.)?(?<outer>\w+)[\[<](?<inner>.*)[\]>]\z");

    // Scala's, Java's and C#'s names for a type, by its name in .NET.
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["String"] = ["String", "Asset"],
        ["Boolean"] = ["Boolean", "bool"],
        ["Int16"] = ["Short"],
        ["Int32"] = ["Int", "Integer"],
        ["Int64"] = ["Long"],
        ["Single"] = ["Float"],
        ["Double"] = ["Double"],
        ["Decimal"] = ["BigDecimal", "Decimal"],
        ["Char"] = ["Char", "Character"],
        ["Guid"] = ["UUID"],
        ["DateOnly"] = ["LocalDate", "Date"],
        ["TimeOnly"] = ["LocalTime"],
        ["DateTime"] = ["LocalDateTime", "Instant", "Date"],
        ["DateTimeOffset"] = ["Instant", "OffsetDateTime", "ZonedDateTime"],
    };

    /// <summary>Whether a word is the name of a type that Play users write, whatever the parameter.</summary>
    public static bool IsKnownType(string type) =>
        Container.IsMatch(type)
        || type.Contains(".")
        || Aliases.Values.Any(names => names.Contains(type, StringComparer.Ordinal));

    public static bool IsRequest(string type) => type.Split('.')[^1] is "Request" or "RequestHeader" or "HttpRequest";

    /// <summary>Whether a type written in the routes file describes the parameter.</summary>
    public static bool Describes(string type, ParameterModel parameter)
    {
        if (parameter.Value is not { } value)
            return parameter.Kind == ParameterKind.Request && IsRequest(type);
        var container = Container.Match(type);
        return container.Groups["outer"].Value switch
        {
            "" when type.EndsWith("?", StringComparison.Ordinal) => parameter.IsNullable
                && IsNameOf(type.TrimEnd('?'), value),
            "" => !parameter.IsList && IsNameOf(type, value),
            "Option" or "Optional" => parameter.IsNullable
                && !parameter.IsList
                && IsNameOf(container.Groups["inner"].Value, value),
            _ => parameter.IsList && IsNameOf(container.Groups["inner"].Value, value),
        };
    }

    /// <summary>The value in C#, or null when it does not fit the parameter.</summary>
    public static string? CodeFor(ValueSyntax value, ParameterModel parameter)
    {
        if (parameter.Value is not { } type)
            return null;
        var items = value.Items.Select(item => CodeFor(item, type)).ToList();
        if (items.Contains(null))
            return null;
        if (parameter.IsList)
            return $"[{string.Join(", ", items)}]";
        if (value.IsList || items.Count > 1)
            return null;

        return items.FirstOrDefault() ?? (parameter.IsNullable ? "null" : null);
    }

    private static bool IsNameOf(string type, SimpleType value)
    {
        var name = type.Trim().Split('.')[^1];
        return (Aliases.TryGetValue(value.Name, out var aliases) ? aliases : [])
            .Append(value.Name)
            .Append(value.Type)
            .Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private static string? CodeFor(string text, SimpleType type) =>
        type.Kind switch
        {
            SimpleKind.Text => CodeWriter.Literal(text),
            SimpleKind.Flag => text.ToLowerInvariant() switch
            {
                "true" or "1" or "on" or "yes" => "true",
                "false" or "0" or "off" or "no" => "false",
                _ => null,
            },
            SimpleKind.Integer => Number(text.TrimEnd('L', 'l'), type, NumberStyles.AllowLeadingSign),
            SimpleKind.Number => Number(text.TrimEnd('f', 'F', 'd', 'D', 'm', 'M'), type, NumberStyles.Float),
            SimpleKind.Enum => EnumMember(text, type),
            _ when type.Name == "Guid" && !Guid.TryParse(text, out _) => null,
            _ when type.Name == "DateOnly" && !IsIsoDate(text) => null,
            _ => $"{Code.Services}UrlValues.Literal{type.TypeArguments}({CodeWriter.Literal(text)})",
        };

    private static string? EnumMember(string text, SimpleType type)
    {
        var written = text.Split('.')[^1];
        var member = type.Members.FirstOrDefault(name => name.Equals(written, StringComparison.OrdinalIgnoreCase));
        return member is null ? null : $"{type.Type}.{CodeWriter.Identifier(member)}";
    }

    public static bool IsIsoDate(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    private static string? Number(string text, SimpleType type, NumberStyles styles)
    {
        if (!decimal.TryParse(text, styles, CultureInfo.InvariantCulture, out var number))
            return null;
        try
        {
            _ = Convert.ChangeType(
                number,
                (TypeCode)Enum.Parse(typeof(TypeCode), type.Name),
                CultureInfo.InvariantCulture
            );
            return $"({type.Type})({number.ToString(CultureInfo.InvariantCulture)}"
                + $"{type.Name switch { "Decimal" => "m", "Double" or "Single" => "d", _ => "" }})";
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
