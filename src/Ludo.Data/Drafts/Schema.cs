using System.Data.Common;

namespace Ludo.Data;

/// <summary>The tables and indexes that a database has.</summary>
internal sealed class Schema(Database database, DbConnection connection)
{
    private readonly List<Table> tables = Table.In(database, connection);
    private readonly string? ownSchema = database is SqliteDatabase ? null : connection.Scalar("SELECT current_schema()") as string;

    private readonly List<(string? Schema, string Table, string Name, string? Columns)> indexes =
        connection.Query(database.IndexesQuery, row => (row[0] as string, row.GetString(1), row.GetString(2), row[3] as string));

    public StringComparer Names => database.Names;

    public bool IsEmpty => tables.TrueForAll(table => table.IsHistory);

    public Table? Find(string? schema, string name) => tables.Find(table => table.Schema == Local(schema) && Names.Equals(table.Name, name));

    /// <summary>An index that was written by hand counts under any name.</summary>
    public bool HasIndex(string? schema, string table, string name, IEnumerable<string> columns) => indexes.Exists(index =>
        index.Schema == Local(schema) && Names.Equals(index.Table, table)
            && (Names.Equals(index.Name, name) || Names.Equals(index.Columns, string.Join(',', columns))));

    // SQLite has no schemas.
    private string? Local(string? schema) => ownSchema is null || schema == ownSchema ? null : schema;
}
