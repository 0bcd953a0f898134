using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Ludo.Data;

/// <summary>
/// Gives a decimal the same trailing zeros on every database: as many as its declared scale, or none.
/// </summary>
/// <remarks>It never rounds, since a query's parameters and results pass through it too.</remarks>
internal sealed class DecimalConverter : ValueConverter<decimal, decimal>
{
    private const int MaxScale = 28;

    private static readonly ConcurrentDictionary<int, DecimalConverter> ByScale = [];

    private DecimalConverter(int scale)
        : base(value => Trim(value), stored => Pad(Trim(stored), scale)) => Scale = scale;

    private DecimalConverter(bool trimsOnReading)
        : base(value => Trim(value), stored => trimsOnReading ? Trim(stored) : stored) { }

    /// <summary>For a column with no declared scale, in a database that adds zeros of its own.</summary>
    public static DecimalConverter Trimming { get; } = new(trimsOnReading: true);

    /// <summary>For a column with no declared scale, in a database that reads back what was written.</summary>
    public static DecimalConverter Keeping { get; } = new(trimsOnReading: false);

    /// <summary>The digits after the point that the model declares, if it does.</summary>
    public int? Scale { get; }

    public static DecimalConverter WithScale(int scale) =>
        ByScale.GetOrAdd(Math.Clamp(scale, 0, MaxScale), key => new DecimalConverter(key));

    // A quotient has no more digits than it needs.
    private static decimal Trim(decimal value) => value / 1.0000000000000000000000000000m;

    // A sum has the larger scale of its terms.
    private static decimal Pad(decimal value, int scale) =>
        value + new decimal(0, 0, 0, isNegative: false, (byte)scale);
}
