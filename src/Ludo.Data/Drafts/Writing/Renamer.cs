using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Applies the renames that a person has asked for to a schema, and writes their statements.</summary>
internal sealed class Renamer(Schema schema, Schema model)
{
    private readonly Dialect dialect = schema.Dialect;
    private readonly Dictionary<string, TableDefinition> oldNames = new(StringComparer.OrdinalIgnoreCase);

    public List<string> Ups { get; } = [];

    public List<string> Downs { get; } = [];

    /// <summary>Why each of the others could not be applied. It may still be meant for another dialect.</summary>
    public Dictionary<Rename, string> Failures { get; } = [];

    /// <summary>Tables come first, so that a column's table can go by either name.</summary>
    public void Apply(IReadOnlyList<Rename> renames)
    {
        var ofTables = renames
            .Where(rename => FindTable(schema, rename.Old) is not null || !rename.Old.Contains('.'))
            .ToList();
        foreach (var rename in ofTables.Concat(renames.Except(ofTables)))
        {
            if ((ofTables.Contains(rename) ? RenameTable(rename) : RenameColumn(rename)) is { } failure)
                Failures[rename] = failure;
        }
    }

    private static T? Find<T>(List<T> items, Func<T, string> nameOf, string name)
        where T : class =>
        items.Find(item => nameOf(item) == name)
        ?? items.Find(item => nameOf(item).Equals(name, StringComparison.OrdinalIgnoreCase));

    private static TableDefinition? FindTable(Schema schema, string name) =>
        Find(schema.Tables, table => table.Name.ToString(), name)
        ?? Find(schema.Tables, table => schema.ShortNameOf(table.Name), name);

    private static string Missing(string owner, string what, string name, IEnumerable<string> names) =>
        $"{owner} no {what} '{name}'. {Suggestions.DidYouMean(name, names, $"There are: {string.Join(", ", names)}.")}";

    private static IEnumerable<string> TableNames(Schema schema) =>
        schema.Tables.Select(table => table.Name.ToString());

    private string? RenameTable(Rename rename)
    {
        if (FindTable(schema, rename.Old) is not { } table)
        {
            return schema.Tables.Exists(each => each.FindColumn(rename.Old) is not null)
                ? $"The scripts make no table '{rename.Old}'. For a column, write TABLE.{rename}."
                : Missing("The scripts make", "table", rename.Old, TableNames(schema));
        }

        if (FindTable(model, rename.New)?.Name is not { } name)
            return Missing("The model has", "table", rename.New, TableNames(model));
        // MySQL minds the case of a table's name on some systems. SQLite refuses to change it.
        var changesCase = schema.Find(name) == table && table.Name != name && !dialect.RebuildsTables;
        if (schema.Find(name) is not null && !changesCase)
            return $"The scripts already make a table {name}. Drop or rename that in an earlier script.";

        var old = table.Name;
        oldNames[old.ToString()] = table;
        oldNames[schema.ShortNameOf(old)] = table;
        schema.RenameTable(table, name);
        if (name.Schema is not null && name.Schema != old.Schema)
            Ups.Add($"CREATE SCHEMA IF NOT EXISTS {dialect.QuoteIdentifier(name.Schema)}");
        Ups.AddRange(RenameTableSql(old, name));
        Downs.InsertRange(0, RenameTableSql(name, old));
        return null;
    }

    private IEnumerable<string> RenameTableSql(TableName old, TableName name)
    {
        if (old.Name != name.Name)
            yield return $"ALTER TABLE {dialect.QuoteName(old)} RENAME TO {dialect.QuoteIdentifier(name.Name)}";
        if (old.Schema != name.Schema && (name.Schema ?? dialect.DefaultSchema) is { } newSchema)
        {
            var table = dialect.QuoteName(old with { Name = name.Name });
            yield return $"ALTER TABLE {table} SET SCHEMA {dialect.QuoteIdentifier(newSchema)}";
        }
    }

    private string? RenameColumn(Rename rename)
    {
        var dot = rename.Old.LastIndexOf('.');
        var tableName = rename.Old[..dot];
        var oldName = rename.Old[(dot + 1)..];
        var newName = rename.New[(rename.New.LastIndexOf('.') + 1)..];
        if ((oldNames.GetValueOrDefault(tableName) ?? FindTable(schema, tableName)) is not { } table)
            return Missing("The scripts make", "table", tableName, TableNames(schema));
        if (model.Find(table.Name) is not { } wanted)
            return $"The model has no table {table.Name}. If it has a new name, add '--rename {table.Name}=NEW'.";
        if (Find(table.Columns, column => column.Name, oldName)?.Name is not { } old)
            return Missing($"{table.Name} has", "column", oldName, table.Columns.Select(column => column.Name));
        if (Find(wanted.Columns, column => column.Name, newName)?.Name is not { } name)
            return Missing(
                $"The model's {table.Name} has",
                "column",
                newName,
                wanted.Columns.Select(column => column.Name)
            );
        if (table.FindColumn(name) is not null)
            return $"{table.Name} already has a column {name}. Drop or rename that in an earlier script.";

        Downs.InsertRange(0, RenameColumnSql(table, name, old));
        schema.RenameColumn(table, old, name);
        Ups.AddRange(RenameColumnSql(table, old, name));
        return null;
    }

    /// <param name="table">The table as it is after the statements.</param>
    /// <param name="old">The column's name before them.</param>
    /// <param name="name">Its name after them.</param>
    private List<string> RenameColumnSql(TableDefinition table, string old, string name)
    {
        var alter = $"ALTER TABLE {dialect.QuoteName(table.Name)}";
        var rename = $"{alter} RENAME COLUMN {dialect.QuoteIdentifier(old)} TO {dialect.QuoteIdentifier(name)}";
        if (dialect.RenamesInExpressions)
            return [rename];

        var checks = table.Constraints.FindAll(each =>
            each is { Kind: ConstraintKind.Check, Name: not null } && schema.Uses(each, name)
        );
        var computed = table.Columns.Where(column => SqlText.Mentions(column.Computed, name, dialect));
        return
        [
            .. checks.Select(check => dialect.DropConstraint(table.Name, check.Kind, check.Name!)),
            rename + string.Concat(computed.Select(column => $", MODIFY COLUMN {column.ToSql(dialect)}")),
            .. checks.Select(check =>
                $"{alter} ADD CONSTRAINT {dialect.QuoteIdentifier(check.Name!)} CHECK {check.Body}"
            ),
        ];
    }
}
