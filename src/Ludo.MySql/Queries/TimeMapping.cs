using System.Globalization;
using Microsoft.EntityFrameworkCore.Storage;
using Microting.EntityFrameworkCore.MySql.Storage.Internal;

namespace Ludo.MySql;

/// <summary>Writes a time into SQL with its days and its sign, which the provider leaves out.</summary>
/// <remarks>Each has six places, since MySQL finds nothing in an IN list of times whose places differ.</remarks>
internal sealed class TimeMapping : MySqlTimeTypeMapping
{
    private readonly bool isForDefault;

    public TimeMapping(RelationalTypeMapping original)
        : base(original.StoreType, original.ClrType, original.Precision) { }

    private TimeMapping(RelationalTypeMappingParameters parameters, bool isForDefault)
        : base(parameters, isForDefault) => this.isForDefault = isForDefault;

    public override RelationalTypeMapping Clone(bool isDefaultValueCompatible = false) =>
        new TimeMapping(Parameters, isDefaultValueCompatible);

    protected override RelationalTypeMapping Clone(RelationalTypeMappingParameters parameters) =>
        new TimeMapping(parameters, isForDefault);

    protected override string GenerateNonNullSqlLiteral(object value)
    {
        var span = value is TimeOnly time ? time.ToTimeSpan() : (TimeSpan)value;
        var sign = span < TimeSpan.Zero ? "-" : "";
        var hours = Math.Abs(span.Ticks / TimeSpan.TicksPerHour);
        var text = string.Create(CultureInfo.InvariantCulture, $@"'{sign}{hours:00}:{span:mm\:ss\.ffffff}'");

        // MySQL rejects a typed literal as a column's default.
        return isForDefault ? text : $"TIME {text}";
    }
}
