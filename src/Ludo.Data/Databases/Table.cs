using System.Data.Common;

namespace Ludo.Data;

/// <summary>A table that a database has.</summary>
/// <param name="Schema">Its schema, or null for the connection's own.</param>
/// <param name="Name">Its name.</param>
/// <param name="Columns">The names of its columns.</param>
internal sealed record Table(string? Schema, string Name, IReadOnlyList<string> Columns)
{
    public string Quoted => Sql.Quote(Schema, Name);

    public string FullName => Schema is null ? Name : $"{Schema}.{Name}";

    /// <summary>Whether it is one of Ludo's own or Play's record of evolutions, and not the application's.</summary>
    public bool IsHistory => Name is PlayHistory.TableName or "play_evolutions_lock" || Name.StartsWith("ludo_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Their columns are not read, since a view whose table has been dropped has none.</summary>
    public static List<Table> ViewsIn(Database database, DbConnection connection) =>
        connection.Query(database.ViewsQuery, row => new Table(row[0] as string, row.GetString(1), []));

    public static List<Table> In(Database database, DbConnection connection) =>
    [
        .. connection.Query(database.ColumnsQuery, row => (Schema: row[0] as string, Table: row.GetString(1), Column: row.GetString(2)))
            .GroupBy(row => (row.Schema, row.Table), (table, rows) => new Table(table.Schema, table.Table, [.. rows.Select(row => row.Column)])),
    ];
}
