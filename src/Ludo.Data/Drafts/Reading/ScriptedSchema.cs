using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The schema that a database's scripts make in one dialect, with the origin of each of its parts.</summary>
internal sealed class ScriptedSchema
{
    private readonly IReadOnlyList<ScriptSet> sets;

    public ScriptedSchema(Dialect dialect, IReadOnlyList<ScriptSet> sets)
    {
        this.sets = sets;
        OwnScripts = [.. sets.Where(set => set.Module is null).SelectMany(set => set.Scripts)];
        Origins = new Origins(dialect, OwnScripts);
        Schema = Read(dialect, AllUps);
        Origins.Mark(Schema);

        var modules = sets.Where(set => set.Module is not null).SelectMany(set => set.Scripts);
        foreach (var table in Read(dialect, [.. modules.Select(script => script.Ups)]).Tables)
            Schema.Find(table.Name)?.IsExternal = true;
    }

    public Schema Schema { get; }

    public Origins Origins { get; }

    /// <summary>The application's scripts, without those of its modules.</summary>
    public IReadOnlyList<Script> OwnScripts { get; }

    /// <summary>The tables of the model that the database has, and that no script creates.</summary>
    public List<TableName> OlderTables { get; } = [];

    public List<ScriptSection> AllUps => [.. sets.SelectMany(set => set.Scripts).Select(script => script.Ups)];

    /// <summary>The views, triggers and other objects, as they are after some more statements.</summary>
    public List<SchemaObject> ObjectsAfter(string sql) =>
        Read(Schema.Dialect, [.. AllUps, new ScriptSection(sql, Schema.Dialect.Syntax)]).Objects;

    /// <summary>The tables with the rows that the scripts give them, after some more statements.</summary>
    public Schema RowsAfter(string sql)
    {
        var schema = new Schema(Schema.Dialect);
        var reader = new SchemaReader(schema, readsRows: true);
        foreach (var section in AllUps.Append(new ScriptSection(sql, Schema.Dialect.Syntax)))
            reader.Read(section.Statements);
        return schema;
    }

    /// <summary>Whether a script creates a table, even if a later one drops or renames it.</summary>
    public bool Creates(TableName table) =>
        AllUps
            .SelectMany(ups => ups.Statements)
            .Where(statement => statement.StartsWith("CREATE", "TABLE"))
            .Select(statement => new SqlCursor(statement.Sql, Schema.Dialect).TakeUntil("("))
            .Any(start => SqlText.Mentions(start, table.Name, Schema.Dialect));

    private static Schema Read(Dialect dialect, List<ScriptSection> sections)
    {
        if (sections.Select(section => section.SyntaxError).FirstOrDefault(error => error is not null) is { } error)
            throw error;
        if (dialect.RebuildsTables && sections.Count > 0)
        {
            using var sqlite = new SqliteSchemaReader(dialect);
            sections.ForEach(sqlite.Run);
            return sqlite.Read();
        }

        var schema = new Schema(dialect);
        var reader = new SchemaReader(schema);
        foreach (var section in sections)
            reader.Read(section.Statements);
        return schema;
    }
}
