using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The names of the tables, columns and indexes that a database has now.</summary>
/// <remarks>They fill in what the scripts do not show, such as tables that are older than the first script.</remarks>
internal sealed class LiveSchema(Database database, DbConnection connection)
{
    private readonly List<Table> tables = Table.ReadTables(database, connection);
    private readonly List<Table> views = Table.ReadViews(database, connection);
    private readonly string? defaultSchema = database.GetDefaultSchema(connection);

    private readonly List<Index> indexes = connection.Query(database.IndexesQuery, row => new Index(
        row[0] as string,
        row.GetString(1),
        row.GetString(2),
        row[3] as string ?? ""
    ));

    /// <summary>Adds to a schema what the database knows about the model's tables, where the scripts do not.</summary>
    public void Complete(ScriptedSchema scripted, Schema model)
    {
        var schema = scripted.Schema;
        foreach (var name in model.Tables.Select(table => table.Name))
        {
            var known = schema.Find(name);
            var isShownByScripts = known is null ? scripted.Creates(name) : !known.HasUnknownColumns;
            if (isShownByScripts && !schema.IsIncomplete)
                continue;
            if (views.Exists(view => Is(name, view.Schema, view.Name)))
                schema.Objects.Add(new SchemaObject(SchemaObject.View, name, ""));
            if (tables.Find(table => Is(name, table.Schema, table.Name)) is not { } live)
                continue;

            if (known is null)
            {
                known = new TableDefinition(name, schema.Names);
                schema.Tables.Add(known);
                scripted.OlderTables.Add(name);
            }

            Complete(known, live);
        }
    }

    private void Complete(TableDefinition table, Table live)
    {
        var unknown = live.Columns.Where(column => table.FindColumn(column) is null).ToList();
        table.Columns.AddRange(unknown.Select(column => new ColumnDefinition(column, "")));
        table.IsExternal |= unknown.Count > 0;
        table.HasUnknownColumns = false;
        if (!table.IsExternal)
            return;
        foreach (var index in indexes.Where(index => Is(table.Name, index.Schema, index.Table)))
        {
            if (table.FindConstraint(index.Name) is null)
                table.Constraints.Add(new(ConstraintKind.Index, index.Name) { Columns = index.Columns.Split(',') });
        }
    }

    private bool Is(TableName name, string? schema, string table)
    {
        var expectedSchema = defaultSchema is null || name.Schema == defaultSchema ? null : name.Schema;
        return schema == expectedSchema && database.Dialect.IdentifierComparer.Equals(name.Name, table);
    }

    private sealed record Index(string? Schema, string Table, string Name, string Columns);
}
