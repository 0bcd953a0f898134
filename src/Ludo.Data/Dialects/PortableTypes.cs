using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Ludo.Data.Dialects;

/// <summary>Makes a provider store and read times and decimals as every other database does.</summary>
/// <remarks>A dialect derives from its provider's type mapping source, and passes each mapping through here.</remarks>
public static class PortableTypes
{
    /// <summary>The column type, on any database, of a <see cref="DateTime"/> that is not an instant.</summary>
    public const string WallClockType = "timestamp without time zone";

    /// <summary>Adds a converter to the mapping of a time or a decimal. Any other comes back as it is.</summary>
    /// <param name="mapping">What the provider found.</param>
    /// <param name="info">What it was asked for.</param>
    /// <param name="isWallClock">Whether the provider knows that the column holds no instant.</param>
    public static RelationalTypeMapping? Adapt(
        RelationalTypeMapping? mapping,
        in RelationalTypeMappingInfo info,
        bool isWallClock = false
    )
    {
        if (mapping is not { Converter: null })
            return mapping;
        var converter = ConverterFor(mapping, info, isWallClock);
        return converter is null ? mapping : (RelationalTypeMapping)mapping.WithComposedConverter(converter);
    }

    private static ValueConverter? ConverterFor(
        RelationalTypeMapping mapping,
        in RelationalTypeMappingInfo info,
        bool isWallClock
    )
    {
        var type = mapping.ClrType;
        if (type == typeof(DateTime))
        {
            var hasNoZone =
                mapping.StoreType.Equals("date", StringComparison.OrdinalIgnoreCase)
                || mapping.StoreType.EndsWith("without time zone", StringComparison.OrdinalIgnoreCase);
            return isWallClock || hasNoZone ? TimeConverters.WallClock : TimeConverters.Instant;
        }

        if (type == typeof(DateTimeOffset))
            return mapping.StoreTypeNameBase is "time with time zone" or "timetz" ? null : TimeConverters.Offset;
        if (type == typeof(TimeOnly))
            return TimeConverters.TimeOfDay;
        if (type == typeof(TimeSpan))
            return TimeConverters.Duration;
        if (type != typeof(decimal))
            return null;
        if (info.Precision is not null)
            return DecimalConverter.WithScale(info.Scale ?? 0);

        // A bare numeric is PostgreSQL's, which keeps the zeros that it was given or that its column declares.
        return mapping.StoreType is "numeric" or "money" ? DecimalConverter.Keeping : DecimalConverter.Trimming;
    }
}
