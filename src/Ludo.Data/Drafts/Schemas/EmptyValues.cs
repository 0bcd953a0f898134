using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Ludo.Data;

/// <summary>The values that existing rows get in a column that cannot be null.</summary>
internal static class EmptyValues
{
    /// <summary>A value that the column's property can read back, as the provider stores it.</summary>
    public static object? For(IColumn column)
    {
        if (column.PropertyMappings is not [var mapping, ..])
            return HoldsJsonList(column) ? "[]" : "{}";

        var property = mapping.Property;
        var converter = mapping.TypeMapping.Converter;
        var storedType = converter?.ProviderClrType ?? mapping.TypeMapping.ClrType;
        if (property.IsPrimitiveCollection && storedType == typeof(string))
            return "[]";

        var ownType = Nullable.GetUnderlyingType(property.ClrType) ?? property.ClrType;
        var isPlainValue = ownType.IsEnum || (ownType.IsValueType && ownType.Namespace == nameof(System));
        return converter is not null && isPlainValue
            ? converter.ConvertToProvider(For(ownType, column.StoreType))
            : For(storedType, column.StoreType);
    }

    public static object? For(Type? clrType, string storeType)
    {
        bool Says(string word) => storeType.Contains(word, StringComparison.OrdinalIgnoreCase);

        var type = clrType is null ? null : Nullable.GetUnderlyingType(clrType) ?? clrType;
        if (type == typeof(string))
            return Says("json") ? "{}" : "";
        if (type == typeof(DateTime))
        {
            var hasNoZone = Says("timestamp") && !Says("with time zone") && !Says("tz");
            return hasNoZone ? new DateTime(1970, 1, 1) : DateTime.UnixEpoch;
        }

        if (type == typeof(DateTimeOffset))
            return DateTimeOffset.UnixEpoch;
        if (type == typeof(DateOnly))
            return new DateOnly(1970, 1, 1);
        return type switch
        {
            { IsArray: true } => Array.CreateInstanceFromArrayType(type, 0),
            { IsValueType: true } => Activator.CreateInstance(type),
            { IsGenericType: true } when type.GetGenericTypeDefinition() == typeof(List<>) => Activator.CreateInstance(
                type
            ),
            _ => null,
        };
    }

    // A column with no property holds a whole owned or complex type.
    private static bool HoldsJsonList(IColumn column) =>
        column
            .Table.EntityTypeMappings.Concat(column.Table.ComplexTypeMappings)
            .Select(mapping => mapping.TypeBase)
            .FirstOrDefault(type => type.GetContainerColumnName() == column.Name) switch
        {
            IEntityType owned => owned.FindOwnership()?.IsUnique == false,
            IComplexType complex => complex.ComplexProperty.IsCollection,
            _ => false,
        };
}
