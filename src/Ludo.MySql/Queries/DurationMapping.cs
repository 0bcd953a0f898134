using System.Globalization;
using Microsoft.EntityFrameworkCore.Storage;
using Microting.EntityFrameworkCore.MySql.Storage.Internal;

namespace Ludo.MySql;

/// <summary>
/// Writes a <see cref="TimeSpan"/> into SQL with its days and its sign, which the provider leaves out.
/// </summary>
internal sealed class DurationMapping : MySqlTimeTypeMapping
{
    public DurationMapping(RelationalTypeMapping original)
        : base(original.StoreType, typeof(TimeSpan), original.Precision) { }

    private DurationMapping(RelationalTypeMappingParameters parameters)
        : base(parameters, isDefaultValueCompatible: false) { }

    public override RelationalTypeMapping Clone(bool isDefaultValueCompatible = false) => this;

    protected override RelationalTypeMapping Clone(RelationalTypeMappingParameters parameters) =>
        new DurationMapping(parameters);

    protected override string GenerateNonNullSqlLiteral(object value)
    {
        var span = (TimeSpan)value;
        var sign = span < TimeSpan.Zero ? "-" : "";
        var hours = Math.Abs(span.Ticks / TimeSpan.TicksPerHour);
        return string.Create(CultureInfo.InvariantCulture, $@"TIME '{sign}{hours:00}:{span:mm\:ss\.ffffff}'");
    }
}
