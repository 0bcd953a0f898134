using System.Data.Common;
using System.Globalization;

namespace Ludo.Jobs;

/// <summary>Reads columns alike from every driver, which differ in the types that they give numbers.</summary>
internal static class Rows
{
    public static Guid Id(this DbDataReader row, int column) => Guid.ParseExact(row.GetString(column), "N");

    public static string? Text(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static long? Number(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : Convert.ToInt64(row.GetValue(column), CultureInfo.InvariantCulture);

    public static int Count(this DbDataReader row, int column) => (int)(row.Number(column) ?? 0);

    public static DateTimeOffset? Moment(this DbDataReader row, int column) =>
        row.Number(column) is { } milliseconds ? QueueClock.ToMoment(milliseconds) : null;
}
