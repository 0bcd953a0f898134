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
            return ReadList(file, property, element.ClrType, items);

        // A type of the application's own is written as the database stores it.
        if (!CanParse(type) && property.GetValueConverter() is { } converter)
            return converter.ConvertFromProvider(Scalar(file, property, converter.ProviderClrType, node));
        return Scalar(file, property, type, node);
    }

    private static bool CanParse(Type type) =>
        type.IsEnum || type == typeof(byte[]) || TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string));

    private static object ReadList(FixtureFile file, IProperty property, Type itemType, YamlSequenceNode items)
    {
        var array = Array.CreateInstance(itemType, items.Children.Count);
        foreach (var (index, item) in items.Index())
            array.SetValue(Scalar(file, property, itemType, item), index);

        var type = Nullable.GetUnderlyingType(property.ClrType) ?? property.ClrType;
        if (type.IsArray)
            return array;
        var listType = type.IsInterface ? typeof(List<>).MakeGenericType(itemType) : type;
        return Activator.CreateInstance(listType, (IEnumerable)array)!;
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
            var fix = HowToWrite(type, property, text);
            var shown = text.Length > 60 ? text[..60] + "..." : text;
            throw file.Error(node, $"'{shown}' does not fit {property.Name}, whose type is {type.Name}. {fix}");
        }
    }

    private static string HowToWrite(Type type, IProperty property, string text)
    {
        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            return Suggestions.DidYouMean(text, names, $"Write one of: {string.Join(", ", names)}.");
        }

        if (type == typeof(bool))
            return "Write true or false.";
        if (type == typeof(TimeSpan))
            return "Write it like 1:30:00, or with days like 2.1:30:00.";
        if (type == typeof(DateOnly))
            return "Write it like 2024-01-31.";
        if (type == typeof(DateTime) || type == typeof(DateTimeOffset))
            return "Write it like 2024-01-31 or 2024-01-31 14:30:00.";
        if (type.IsPrimitive || type == typeof(decimal))
            return "Write digits within its range, with a point before any decimals.";
        return property.IsPrimitiveCollection ? "Write a list, like [a, b]." : "Correct the value.";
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
