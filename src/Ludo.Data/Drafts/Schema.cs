using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The tables and indexes that a database has.</summary>
internal sealed class Schema(Database database, DbConnection connection)
{
    private readonly List<Table> tables = Table.ReadTables(database, connection);
    private readonly string? defaultSchema = database.GetDefaultSchema(connection);

    private readonly List<(string? Schema, string Table, string Name, string? Columns)> indexes = connection.Query(
        database.IndexesQuery,
        row => (row[0] as string, row.GetString(1), row.GetString(2), row[3] as string)
    );

    public StringComparer Comparer => database.Dialect.IdentifierComparer;

    public bool IsEmpty => tables.TrueForAll(table => table.IsFrameworkTable);

    public Table? Find(string? schema, string name) =>
        tables.Find(table => table.Schema == NullIfDefault(schema) && Comparer.Equals(table.Name, name));

    /// <summary>An index that was written by hand counts under any name.</summary>
    public bool HasIndex(string? schema, string table, string name, IEnumerable<string> columns) =>
        indexes.Exists(index =>
            index.Schema == NullIfDefault(schema)
            && Comparer.Equals(index.Table, table)
            && (Comparer.Equals(index.Name, name) || Comparer.Equals(index.Columns, string.Join(',', columns)))
        );

    private string? NullIfDefault(string? schema) => defaultSchema is null || schema == defaultSchema ? null : schema;
}
