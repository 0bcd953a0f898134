using System.Collections;
using System.ComponentModel;
using System.Globalization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using YamlDotNet.RepresentationModel;

namespace Ludo.Data;

/// <summary>Reads a property's value from YAML, alike on every machine. An ambiguous value is an error.</summary>
internal static class FixtureValues
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] DateTimeFormats =
    [
        "yyyy-M-d",
        "yyyy-M-d H:mmK",
        "yyyy-M-d'T'H:mmK",
        "yyyy-M-d H:mm:ss.FFFFFFFK",
        "yyyy-M-d'T'H:mm:ss.FFFFFFFK",
        "yyyy-M-d H:mm:ss.FFFFFFF zzz",
    ];

    // Left to itself, .NET reads 90 and 90:00:00 as days.
    private static readonly string[] TimeSpanFormats =
    [
        @"h\:mm",
        @"h\:mm\:ss",
        @"h\:mm\:ss\.FFFFFFF",
        @"d\.h\:mm\:ss",
        @"d\.h\:mm\:ss\.FFFFFFF",
    ];

    public static object? Read(FixtureFile file, IProperty property, YamlNode node)
    {
        if (FixtureFile.IsNull(node))
        {
            return property.IsNullable
                ? null
                : throw file.Error(node, $"{property.Name} cannot be null. Give it a value; '' is an empty text.");
        }

        var type = Nullable.GetUnderlyingType(property.ClrType) ?? property.ClrType;
        if (property.GetElementType() is { } element && node is YamlSequenceNode items)
        {
            var array = Array.CreateInstance(element.ClrType, items.Children.Count);
            foreach (var (index, item) in items.Index())
                array.SetValue(Scalar(file, property, element.ClrType, item), index);
            return type.IsInstanceOfType(array) && type.IsArray
                ? array
                : (IEnumerable)
                    Activator.CreateInstance(
                        type.IsInterface ? typeof(List<>).MakeGenericType(element.ClrType) : type,
                        array
                    )!;
        }

        // A type of the application's own is written as the database stores it.
        return
            !type.IsEnum
            && type != typeof(byte[])
            && !TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string))
            && property.GetValueConverter() is { } converter
            ? converter.ConvertFromProvider(Scalar(file, property, converter.ProviderClrType, node))
            : Scalar(file, property, type, node);
    }

    private static object Scalar(FixtureFile file, IProperty property, Type type, YamlNode node)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (node is not YamlScalarNode scalar)
            throw file.Error(
                node,
                $"{property.Name} takes one value. Put quotes around a text that starts with a bracket."
            );
        var text = file.Text(scalar);
        try
        {
            return type == typeof(string) ? text : Parse(text.Trim(), type, property);
        }
        catch (Exception failure)
            when (failure is FormatException or ArgumentException or OverflowException or NotSupportedException)
        {
            var fix =
                type.IsEnum
                    ? Suggestions.DidYouMean(
                        text,
                        Enum.GetNames(type),
                        $"Write one of: {string.Join(", ", Enum.GetNames(type))}."
                    )
                : type == typeof(bool) ? "Write true or false."
                : type == typeof(TimeSpan) ? "Write it like 1:30:00, or with days like 2.1:30:00."
                : type == typeof(DateOnly) ? "Write it like 2024-01-31."
                : type == typeof(DateTime) || type == typeof(DateTimeOffset)
                    ? "Write it like 2024-01-31 or 2024-01-31 14:30:00."
                : type.IsPrimitive || type == typeof(decimal)
                    ? "Write digits within its range, with a point before any decimals."
                : property.IsPrimitiveCollection ? "Write a list, like [a, b]."
                : "Correct the value.";
            var shown = text.Length > 60 ? text[..60] + "..." : text;
            throw file.Error(node, $"'{shown}' does not fit {property.Name}, whose type is {type.Name}. {fix}");
        }
    }

    private static object Parse(string text, Type type, IProperty property)
    {
        if (type == typeof(DateTimeOffset))
            return ParseDateTime(text);
        if (type == typeof(DateOnly))
            return DateOnly.ParseExact(text, "yyyy-M-d", Invariant);
        if (type == typeof(TimeSpan))
            return text is ['-', .. var span] ? -ParseTimeSpan(span) : ParseTimeSpan(text);
        if (type == typeof(byte[]))
            return Convert.FromBase64String(text);
        if (type == typeof(DateTime))
        {
            return property.GetColumnType().Contains("without time zone", StringComparison.Ordinal)
                ? ParseDateTime(text).DateTime
                : ParseDateTime(text).UtcDateTime;
        }

        if (type.IsEnum)
        {
            // Play's enums are written IN_STOCK.
            var value = Enum.TryParse(type, text, ignoreCase: true, out var exact)
                ? exact
                : Enum.Parse(type, text.Replace("_", ""), ignoreCase: true);
            return Enum.IsDefined(type, value) || type.IsDefined(typeof(FlagsAttribute), inherit: false)
                ? value
                : throw new FormatException();
        }

        if (type != typeof(bool))
        {
            return (text.Length == 0 ? null : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text))
                ?? throw new FormatException();
        }

        return text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => throw new FormatException(),
        };
    }

    private static TimeSpan ParseTimeSpan(string text) => TimeSpan.ParseExact(text, TimeSpanFormats, Invariant);

    private static DateTimeOffset ParseDateTime(string text) =>
        DateTimeOffset.ParseExact(text, DateTimeFormats, Invariant, DateTimeStyles.AssumeUniversal).ToUniversalTime();
}
