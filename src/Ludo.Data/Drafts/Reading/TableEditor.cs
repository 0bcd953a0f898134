using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Applies the items of <c>CREATE TABLE</c> and the actions of <c>ALTER TABLE</c> to one table.</summary>
internal sealed class TableEditor(Schema schema, TableDefinition table)
{
    private const int MaxNameAttempts = 100;

    /// <summary>Adds a column or a constraint.</summary>
    public void AddItem(SqlCursor sql)
    {
        if (!ConstraintParser.IsConstraint(sql, table))
            AddColumn(sql);
        else if (ConstraintParser.Parse(sql) is { } constraint)
            AddConstraint(constraint);
    }

    public void AddConstraint(ConstraintDefinition constraint)
    {
        // Only IF NOT EXISTS, or a condition in a block, lets a script repeat a name.
        if (table.FindConstraint(constraint.Name)?.Kind == constraint.Kind)
            return;
        table.Constraints.Add(constraint with { Name = constraint.Name ?? ImplicitNameOf(constraint) });

        // SQLite alone lets a primary key hold NULL.
        if (constraint.Kind != ConstraintKind.PrimaryKey || schema.Dialect.RebuildsTables)
            return;
        foreach (var column in constraint.Columns)
            table.ChangeColumn(column, each => each.AsNullable(false));
    }

    public void Alter(SqlCursor sql)
    {
        if (sql.Take("ADD"))
            Add(sql);
        else if (sql.Take("DROP"))
            Drop(sql);
        else if (sql.Take("RENAME"))
            Rename(sql);
        else if (sql.Take("ALTER"))
            AlterColumn(sql);
        else if (sql.IsAny("MODIFY", "CHANGE"))
            Redefine(sql);
        else if (sql.Take("SET", "SCHEMA"))
            schema.RenameTable(table, sql.ToTableName([sql.TakeName(), table.Name.Name]));
    }

    public void RenameConstraint(string old, string name) =>
        table.ChangeConstraints(each => schema.Names.Equals(each.Name, old) ? each with { Name = name } : each);

    /// <summary>On MySQL, an index may have the name of its foreign key, which stays.</summary>
    public void DropIndex(string name) =>
        table.Constraints.RemoveAll(each => each.IsIndexed && schema.Names.Equals(each.Name, name));

    private static ColumnDefinition Altered(ColumnDefinition column, SqlCursor sql)
    {
        if (sql.Take("TYPE") || sql.Take("SET", "DATA", "TYPE"))
        {
            var type = sql.TakeUntil("COLLATE", "USING");
            var collation = sql.Take("COLLATE") ? sql.TakeUntil("USING") : null;
            return column with { Type = ColumnTypes.KeepSerial(column.Type, type), Collation = collation };
        }

        if (sql.Take("SET", "DEFAULT"))
            return column with { Default = ColumnParser.ParseDefault(sql) };
        if (sql.Take("DROP", "DEFAULT"))
            return column with { Default = null };
        if (sql.Take("SET", "NOT", "NULL"))
            return column.AsNullable(false);
        if (sql.Take("DROP", "NOT", "NULL"))
            return column.AsNullable(true);
        if (sql.Take("ADD"))
            return column with { Identity = sql.TakeRest() };
        if (sql.Take("SET", "GENERATED"))
            return column with { Identity = $"GENERATED {sql.TakeRest()} AS IDENTITY" };
        if (sql.Take("DROP", "IDENTITY"))
            return column with { Identity = null };
        return sql.Take("DROP", "EXPRESSION") ? column with { Computed = null } : column;
    }

    private string? ImplicitNameOf(ConstraintDefinition constraint)
    {
        IReadOnlyList<string> columns =
            constraint.Kind == ConstraintKind.Check
                ? [.. table.Columns.Select(column => column.Name).Where(column => schema.Uses(constraint, column))]
                : constraint.Columns;
        return Enumerable
            .Range(0, MaxNameAttempts)
            .Select(attempt => schema.Dialect.GetImplicitName(constraint.Kind, table.Name.Name, columns, attempt))
            .FirstOrDefault(name => table.FindConstraint(name) is null);
    }

    private void Add(SqlCursor sql)
    {
        var isColumn = sql.Take("COLUMN");
        sql.Take("IF", "NOT", "EXISTS");
        if (sql.TakeGroup() is { } several)
            several.TakeList().ForEach(AddItem);
        else if (isColumn)
            AddColumn(sql);
        else if (!sql.Is("PARTITION"))
            AddItem(sql);
    }

    private void AddColumn(SqlCursor sql)
    {
        List<ConstraintDefinition> constraints = [];
        var column = ColumnParser.Parse(sql, constraints);
        if (table.FindColumn(column.Name) is not null)
            return;
        table.Columns.Add(column);
        constraints.ForEach(AddConstraint);
    }

    private void Drop(SqlCursor sql)
    {
        string TakeName()
        {
            sql.Take("IF", "EXISTS");
            return sql.TakeName();
        }

        // Where KEY is not reserved, it may be the name of a column.
        var isIndex = sql.IsAny("INDEX", "KEY") && sql.Peek(1).Text.Length > 0 && !sql.Peek(1).Is("CASCADE");
        if (sql.Take("PRIMARY", "KEY"))
        {
            table.Constraints.RemoveAll(each => each.Kind == ConstraintKind.PrimaryKey);
        }
        else if (isIndex)
        {
            sql.Skip();
            DropIndex(TakeName());
        }
        else if (sql.Take("FOREIGN", "KEY"))
        {
            var name = TakeName();
            table.Constraints.RemoveAll(each => each.Principal is not null && schema.Names.Equals(each.Name, name));
        }
        else if (sql.TakeAny("CONSTRAINT", "CHECK"))
        {
            var name = TakeName();
            table.Constraints.RemoveAll(each => schema.Names.Equals(each.Name, name));
        }
        else
        {
            sql.Take("COLUMN");
            schema.DropColumn(table, TakeName());
        }
    }

    private void Rename(SqlCursor sql)
    {
        if (sql.TakeAny("TO", "AS") || !sql.Remaining.Any(token => token.Is("TO")))
        {
            schema.RenameTable(table, table.Name with { Name = sql.TakePath()[^1] });
            return;
        }

        var isConstraint = !sql.Peek(1).Is("TO") && sql.TakeAny("CONSTRAINT", "INDEX", "KEY");
        sql.Take("COLUMN");
        var old = sql.TakeName();
        sql.Take("TO");
        if (isConstraint)
            RenameConstraint(old, sql.TakeName());
        else
            schema.RenameColumn(table, old, sql.TakeName());
    }

    private void AlterColumn(SqlCursor sql)
    {
        sql.Take("COLUMN");
        table.ChangeColumn(sql.TakeName(), column => Altered(column, sql));
    }

    // MySQL's MODIFY, and its CHANGE, which gives the old name first.
    private void Redefine(SqlCursor sql)
    {
        var hasOldName = sql.Is("CHANGE");
        sql.Skip();
        sql.Take("COLUMN");
        sql.Take("IF", "EXISTS");
        var old = hasOldName ? sql.TakeName() : null;

        List<ConstraintDefinition> constraints = [];
        var column = ColumnParser.Parse(sql, constraints);
        if (old is not null)
            schema.RenameColumn(table, old, column.Name);
        table.Constraints.RemoveAll(each =>
            each.Kind == ConstraintKind.Check && schema.Names.Equals(each.InlineColumn, column.Name)
        );
        var isKey = table.PrimaryKey?.Columns.Contains(column.Name, schema.Names) == true;
        table.ChangeColumn(column.Name, _ => isKey ? column.AsNullable(false) : column);
        constraints.ForEach(AddConstraint);
    }
}
