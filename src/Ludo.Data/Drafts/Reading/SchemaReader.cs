using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Works out the schema that statements make, without a database.</summary>
/// <remarks>
/// It assumes that each statement succeeds, and passes over those that it does not know. A live schema would not do
/// instead: a draft is also written for dialects whose servers are not running, and a server rewrites types, defaults
/// and conditions, so that they no longer compare with the model's.
/// </remarks>
/// <param name="schema">The schema to change.</param>
/// <param name="readsRows">Whether to follow the rows of its tables as well.</param>
internal sealed class SchemaReader(Schema schema, bool readsRows = false)
{
    private static readonly string[] ObjectKinds =
    [
        SchemaObject.View,
        SchemaObject.Trigger,
        SchemaObject.Type,
        SchemaObject.Schema,
        SchemaObject.Extension,
        SchemaObject.Collation,
    ];

    private static readonly string[] Routines = ["FUNCTION", "PROCEDURE", "EVENT"];

    private string? currentSchema;

    public void Read(IEnumerable<SqlStatement> statements)
    {
        currentSchema = null;
        foreach (var statement in statements.Where(each => readsRows || each.MayChangeSchema))
            Read(statement.Sql);
    }

    public void Read(string statement)
    {
        var sql = new SqlCursor(statement, schema.Dialect) { CurrentSchema = currentSchema };
        if (sql.Take("CREATE"))
            Create(sql, statement);
        else if (sql.Take("ALTER"))
            Alter(sql);
        else if (sql.Take("DROP"))
            Drop(sql);
        else if (sql.Take("RENAME", "TABLE"))
            sql.TakeList().ForEach(RenameTable);
        else if (sql.Take("COMMENT", "ON"))
            Comment(sql);
        else if (sql.Take("DO"))
            ReadBlock(sql);
        else if (sql.IsAny("CALL", "EXECUTE"))
            schema.IsIncomplete = true;
        else if (sql.Take("SET", "search_path") && sql.TakeAny("TO", "="))
            currentSchema = sql.Is("DEFAULT") ? null : sql.TakeName();
        else if (readsRows)
            new RowReader(schema).Read(sql);
    }

    private static List<string> StringsIn(SqlCursor sql) =>
        [.. sql.Remaining.Select(token => token.Text).Where(text => text.StartsWith('\''))];

    // Such a block usually makes a change unless it has been made, so its conditions are taken to hold.
    private void ReadBlock(SqlCursor sql)
    {
        if (sql.Remaining.FirstOrDefault(token => token.Text.StartsWith('$')).Text is not { } quoted)
            return;
        var tagLength = quoted.IndexOf('$', 1) + 1;
        if (quoted.Length < 2 * tagLength)
            return;

        var body = new SqlCursor(quoted[tagLength..^tagLength], schema.Dialect);
        while (!body.AtEnd)
        {
            body.TakeUntil("CREATE", "ALTER", "DROP", "COMMENT", "EXECUTE", "CALL");

            // A draft widens a serial column in this way.
            var statement = body.TakeUntil(";");
            if (!statement.Contains("'ALTER SEQUENCE ", StringComparison.Ordinal))
                Read(statement);
        }
    }

    private void Create(SqlCursor sql, string statement)
    {
        var modifier = sql.TakeUntil(["TABLE", "INDEX", "SEQUENCE", .. ObjectKinds, .. Routines]);
        var kind = sql.TakeName().ToUpperInvariant();
        if (modifier.Contains("TEMP", StringComparison.OrdinalIgnoreCase))
            return;

        var isConcurrent = sql.Take("CONCURRENTLY");
        sql.Take("IF", "NOT", "EXISTS");
        if (kind == "TABLE")
            CreateTable(sql, modifier);
        else if (kind == "INDEX")
            CreateIndex(sql, modifier, isConcurrent);
        else if (kind == "SEQUENCE")
            CreateSequence(sql);
        else if (ObjectKinds.Contains(kind))
            CreateObject(sql, kind, statement);
    }

    private void CreateTable(SqlCursor sql, string modifier)
    {
        var name = sql.TakeTableName();
        if (schema.Find(name) is not null)
            return;
        var table = new TableDefinition(name, schema.Names) { Modifier = modifier };
        schema.Tables.Add(table);

        // Constraints come second, since one may stand before its columns.
        var items = sql.TakeGroup()?.TakeList() ?? [];
        var copiesColumns = items.RemoveAll(item => item.Is("LIKE")) > 0;
        var editor = new TableEditor(schema, table);
        foreach (var item in items.OrderBy(item => item.IsAny("CONSTRAINT", "PRIMARY", "UNIQUE", "FOREIGN", "CHECK")))
            editor.AddItem(item);

        var takesColumns = sql.Remaining.Any(token => token.Is("INHERITS") || token.Is("SELECT"));
        table.Options = sql.TakeRest();
        table.HasUnknownColumns = items.Count == 0 || copiesColumns || takesColumns;
        table.IsExternal = table.HasUnknownColumns;
    }

    private void CreateIndex(SqlCursor sql, string modifier, bool isConcurrent)
    {
        var name = sql.Is("ON") ? null : sql.TakePath()[^1];
        sql.TakeUntil("ON");
        sql.Take("ON");
        sql.Take("ONLY");
        var table = FindOrAssume(sql.TakeTableName());
        var index = new ConstraintDefinition(ConstraintKind.Index, name)
        {
            Modifier = modifier.Length == 0 ? null : modifier.ToUpperInvariant(),
            IsConcurrent = isConcurrent,
        };
        new TableEditor(schema, table).AddConstraint(ConstraintParser.ParseColumns(sql, index));
    }

    private void CreateSequence(SqlCursor sql)
    {
        var name = sql.TakeTableName();
        if (schema.FindSequence(name) is null)
            schema.Sequences.Add(SequenceParser.Apply(sql, new SequenceDefinition(name)));
    }

    private void CreateObject(SqlCursor sql, string kind, string statement)
    {
        var isInSchema = kind is not (SchemaObject.Schema or SchemaObject.Extension);
        var name = isInSchema ? sql.TakeTableName() : new TableName(null, sql.TakeName());
        var created = new SchemaObject(kind, name, statement);
        if (kind == SchemaObject.Type && sql.Take("AS", "ENUM"))
            created = created with { Labels = StringsIn(sql) };
        if (kind == SchemaObject.Trigger)
        {
            sql.TakeUntil("ON");
            sql.Take("ON");
            created = created with { Table = sql.TakeTableName() };
        }

        schema.Objects.RemoveAll(each =>
            each.Kind == kind && schema.AreSame(each.Name, name) && schema.AreSame(each.Table, created.Table)
        );
        schema.Objects.Add(created);
    }

    private void Alter(SqlCursor sql)
    {
        sql.TakeAny("IGNORE", "ONLINE");
        var kind = sql.TakeName().ToUpperInvariant();
        var mayBeMissing = sql.Take("IF", "EXISTS");
        sql.Take("ONLY");
        var name = sql.TakeTableName();
        if (kind == "TABLE")
        {
            // A dump alters sequences and views as if they were tables.
            var isOther =
                schema.FindSequence(name) is not null || schema.FindObject(SchemaObject.View, name) is not null;
            if (!isOther && (mayBeMissing ? schema.Find(name) : FindOrAssume(name)) is { } table)
                sql.TakeList().ForEach(new TableEditor(schema, table).Alter);
        }
        else if (kind == "INDEX" && sql.Take("RENAME", "TO"))
        {
            var newName = sql.TakeName();
            foreach (var editor in EditorsIn(name.Schema))
                editor.RenameConstraint(name.Name, newName);
        }
        else if (kind == "SEQUENCE" && schema.FindSequence(name) is { } sequence)
        {
            schema.Sequences[schema.Sequences.IndexOf(sequence)] = SequenceParser.Apply(sql, sequence);
        }
        else if (schema.FindObject(kind, name) is { } altered)
        {
            var newName = sql.Take("RENAME", "TO") ? name with { Name = sql.TakeName() } : name;
            List<string> labels = [.. altered.Labels.Union(StringsIn(sql))];
            schema.Objects[schema.Objects.IndexOf(altered)] = altered with { Name = newName, Labels = labels };
        }
    }

    private void Drop(SqlCursor sql)
    {
        sql.TakeAny("MATERIALIZED", "FOREIGN");
        var kind = sql.TakeName().ToUpperInvariant();
        sql.Take("CONCURRENTLY");
        sql.Take("IF", "EXISTS");
        foreach (var item in sql.TakeList())
        {
            var name = item.TakeTableName();
            var owner = item.Take("ON") ? schema.Find(item.TakeTableName()) : null;
            if (kind == "TABLE" && schema.Find(name) is { } table)
            {
                schema.DropTable(table);
            }
            else if (kind == "INDEX")
            {
                foreach (var editor in owner is null ? EditorsIn(name.Schema) : [new TableEditor(schema, owner)])
                    editor.DropIndex(name.Name);
            }
            else if (kind == "SEQUENCE")
            {
                schema.Sequences.RemoveAll(each => schema.AreSame(each.Name, name));
            }
            else
            {
                schema.Objects.RemoveAll(each => each.Kind == kind && schema.AreSame(each.Name, name));
            }
        }
    }

    private void RenameTable(SqlCursor sql)
    {
        var table = FindOrAssume(sql.TakeTableName());
        sql.Take("TO");
        schema.RenameTable(table, sql.TakeTableName());
    }

    private void Comment(SqlCursor sql)
    {
        var kind = sql.TakeName().ToUpperInvariant();
        var path = sql.TakePath();
        sql.Take("IS");
        var comment = sql.Is("NULL") ? null : sql.TakeRest();
        if (kind == "TABLE")
            schema.Find(sql.ToTableName(path))?.Comment = comment;
        else if (kind == "COLUMN" && path.Count > 1)
            schema.Find(sql.ToTableName(path[..^1]))?.ChangeColumn(path[^1], each => each with { Comment = comment });
    }

    private IEnumerable<TableEditor> EditorsIn(string? schemaName) =>
        schema.Tables.Where(table => table.Name.Schema == schemaName).Select(table => new TableEditor(schema, table));

    // A script may change a table that it did not create.
    private TableDefinition FindOrAssume(TableName name)
    {
        if (schema.Find(name) is { } known)
            return known;
        var table = new TableDefinition(name, schema.Names) { IsExternal = true, HasUnknownColumns = true };
        schema.Tables.Add(table);
        return table;
    }
}
