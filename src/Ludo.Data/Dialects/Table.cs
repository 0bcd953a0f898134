using System.Data.Common;

namespace Ludo.Data.Dialects;

/// <summary>A table or a view in a database.</summary>
public sealed class Table
{
    private Table(Dialect dialect, string? schema, string name, IReadOnlyList<string> columns)
    {
        Schema = schema;
        Name = name;
        QuotedName = dialect.QuoteName(schema, name);
        Columns = columns;
    }

    /// <summary>Its schema, or null for the connection's default one.</summary>
    public string? Schema { get; }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its schema and name, quoted for SQL.</summary>
    public string QuotedName { get; }

    internal IReadOnlyList<string> Columns { get; }

    internal string FullName => Schema is null ? Name : $"{Schema}.{Name}";

    /// <summary>Whether it belongs to Ludo or Play, and not to the application.</summary>
    internal bool IsFrameworkTable =>
        Name is PlayHistory.TableName or "play_evolutions_lock"
        || Name.StartsWith("ludo_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Their columns are not read, since a view whose table has been dropped has none.</summary>
    internal static List<Table> ReadViews(Database database, DbConnection connection) =>
        connection.Query(database.ViewsQuery, row => new Table(
            database.Dialect,
            row[0] as string,
            row.GetString(1),
            []
        ));

    internal static List<Table> ReadTables(
        Database database,
        DbConnection connection,
        DbTransaction? transaction = null
    )
    {
        using var command = transaction?.Command(database.ColumnsQuery) ?? connection.Command(database.ColumnsQuery);
        var columns = command.ReadRows(row =>
            (Schema: row[0] as string, Table: row.GetString(1), Name: row.GetString(2))
        );
        var tables = columns.GroupBy(column => (column.Schema, column.Table), column => column.Name);
        return [.. tables.Select(table => new Table(database.Dialect, table.Key.Schema, table.Key.Table, [.. table]))];
    }
}
