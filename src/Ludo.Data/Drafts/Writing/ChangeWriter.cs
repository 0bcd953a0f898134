using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Writes the statements that turn one schema into another, for Ups and Downs alike.</summary>
/// <remarks>Tables and columns are paired by name, so any renames must come before.</remarks>
internal abstract class ChangeWriter(Schema from, Schema to, ModelSchema model, SectionBuilder section)
{
    protected Schema From => from;

    protected Schema To => to;

    protected ModelSchema Model => model;

    protected SectionBuilder Section => section;

    protected Dialect Dialect => to.Dialect;

    protected List<TableDefinition> NewTables => to.Tables.FindAll(table => from.Find(table.Name) is null);

    /// <summary>The tables to drop, the newest first.</summary>
    protected List<TableDefinition> DroppedTables =>
        [.. from.Tables.Where(table => to.Find(table.Name) is null).Reverse()];

    public static void Write(Schema from, Schema to, ModelSchema model, SectionBuilder section)
    {
        ChangeWriter writer = to.Dialect.RebuildsTables
            ? new RebuildWriter(from, to, model, section)
            : new AlterWriter(from, to, model, section);
        var objects = new ObjectWriter(from, to, section);
        objects.WriteAdditions();
        writer.WriteTables([
            .. from
                .Tables.Where(table => to.Find(table.Name) is not null)
                .Select(table => new TableChange(from, to, table.Name)),
        ]);
        objects.WriteRemovals();
    }

    protected abstract void WriteTables(List<TableChange> changes);

    protected string Quote(TableName name) => Dialect.QuoteName(name);

    protected string Quote(string name) => Dialect.QuoteIdentifier(name);

    /// <summary>A table's <c>CREATE TABLE</c>, with some of its constraints and none of its indexes.</summary>
    protected string CreateTableSql(
        TableDefinition table,
        TableName name,
        IEnumerable<ConstraintDefinition> constraints
    )
    {
        var own = constraints.Where(each => each.Kind != ConstraintKind.Index).ToList();

        // Elsewhere the form makes no difference, or MySQL ignores it.
        var inline = own.FindAll(each =>
            each.InlineColumn is not null
            && (Dialect.RebuildsTables || each.HasAutoIncrement || each.Kind == ConstraintKind.Check)
        );
        var items = table
            .Columns.Select(column => ColumnSql(column, inline))
            .Concat(own.Except(inline).Select(ConstraintSql));
        var start = SqlText.Join("CREATE", table.Modifier, "TABLE", Quote(name));
        return SqlText.Join($"{start} (\n    {string.Join(",\n    ", items)}\n)", table.Options);
    }

    /// <summary>A column's definition, with those of the constraints that stand in it.</summary>
    protected string ColumnSql(ColumnDefinition column, IEnumerable<ConstraintDefinition> constraints)
    {
        var inline = constraints.Where(each => to.Names.Equals(each.InlineColumn, column.Name));
        return SqlText.Join([column.ToSql(Dialect), .. inline.Select(each => ConstraintSql(each, isInline: true))]);
    }

    protected string ConstraintSql(ConstraintDefinition constraint) => ConstraintSql(constraint, isInline: false);

    protected string CreateIndexSql(TableName table, ConstraintDefinition index, bool isInUse)
    {
        var concurrently = index.IsConcurrent && isInUse && !section.IsDowns ? "CONCURRENTLY" : null;
        var name = index.Name is null ? null : Quote(index.Name);
        return SqlText.Join(
            "CREATE",
            index.Modifier,
            "INDEX",
            concurrently,
            name,
            "ON",
            Quote(table),
            index.Body,
            index.Options
        );
    }

    protected void CreateTable(TableDefinition table, IEnumerable<ConstraintDefinition> constraints)
    {
        if (section.IsDowns)
            section.Comment($"The rows of {table.Name} do not come back.");
        section.Add(CreateTableSql(table, table.Name, constraints));
        CreateIndexes(table);
    }

    protected void CreateIndexes(TableDefinition table)
    {
        foreach (var index in table.Constraints.Where(each => each.Kind == ConstraintKind.Index))
            section.Add(CreateIndexSql(table.Name, index, isInUse: false));
    }

    protected void CreateTriggers(TableDefinition table)
    {
        foreach (var trigger in to.Objects.Where(each => to.AreSame(each.Table, table.Name)))
            section.Add(trigger.Sql);
    }

    /// <summary>Writes the rows in the model's order, which has principals first.</summary>
    protected void FillTables()
    {
        var inModel = model.Schema.Tables.Select(table => to.Find(table.Name)).OfType<TableDefinition>();
        section.AddRange(inModel.Union(to.Tables).SelectMany(table => table.RowStatements));
        NewTables.ForEach(CreateTriggers);
    }

    protected void DropTable(TableDefinition table)
    {
        section.MarkLoss($"Drops the table {table.Name}, with its rows.");
        section.Add($"DROP TABLE {Quote(table.Name)}");
    }

    protected void MarkDropped(TableChange change, ColumnDefinition column)
    {
        if (column.Computed is null)
            section.MarkLoss($"Drops the column {change.Name}.{column.Name}, with its values.");
    }

    protected void MarkRetyped(TableChange change, ColumnDefinition before, ColumnDefinition after)
    {
        if (before.Computed is null && model.Types.MayLoseValues(before.Type, after.Type))
        {
            section.MarkLoss(
                $"Changes {change.Name}.{after.Name} from {before.Type} to {after.Type}. "
                    + "A value that does not fit is changed, or fails the script."
            );
        }
    }

    /// <summary>The value that existing rows get in a new column with no default, if it needs and has one.</summary>
    protected string? FillNewColumn(TableChange change, ColumnDefinition column)
    {
        var name = $"{change.Name}.{column.Name}";
        var value = column.NeedsValue ? EmptyValueOf(change, column) : null;
        var isUnique = change.After.Constraints.Exists(each =>
            each.IsUnique && to.AreSame(each.Columns, [column.Name])
        );
        var isSameForAll = !column.IsNullable && column.Computed is null && !column.IsNumbered;
        if (section.IsDowns && column.Computed is null)
            section.Comment($"The values of {name} do not come back.");
        if ((column.NeedsValue && value is null) || (isUnique && isSameForAll))
            section.Warn($"If {change.Name} has rows, this fails unless you give each a value for {column.Name}.");
        else if (!section.IsDowns && column is { Default: not null, HasDraftedDefault: false })
            section.Comment($"Existing rows get {column.Default} in {name}.");
        return value;
    }

    /// <summary>The value that replaces NULL in a column that becomes required, if there is one.</summary>
    protected string? FillNulls(TableChange change, ColumnDefinition before, ColumnDefinition after)
    {
        if (!before.IsNullable || after.IsNullable || after.Computed is not null)
            return null;
        var value = after.Default ?? EmptyValueOf(change, after);
        if (value is null)
            section.Warn(
                $"This fails if {change.Name}.{after.Name} is NULL in any row. Give those rows a value first."
            );
        else
            section.MarkLoss($"Replaces NULL with {value} in {change.Name}.{after.Name}, which becomes required.");
        return value;
    }

    // No value can be made up for a key.
    private string? EmptyValueOf(TableChange change, ColumnDefinition column)
    {
        var isKey = change.After.Constraints.Exists(each =>
            each.Kind is ConstraintKind.PrimaryKey or ConstraintKind.ForeignKey
            && each.Columns.Contains(column.Name, to.Names)
        );
        return isKey ? null : model.EmptyValueOf(change.Name, column);
    }

    private string ConstraintSql(ConstraintDefinition constraint, bool isInline)
    {
        var name = constraint.Name is null ? null : $"CONSTRAINT {Quote(constraint.Name)}";
        var columns = isInline ? null : constraint.Body;
        var definition = constraint.Kind switch
        {
            ConstraintKind.PrimaryKey => SqlText.Join("PRIMARY KEY", columns),
            ConstraintKind.Unique => SqlText.Join("UNIQUE", columns),
            ConstraintKind.Check => $"CHECK {constraint.Body}",
            _ => SqlText.Join(isInline ? null : $"FOREIGN KEY {columns}", References(constraint)),
        };
        return SqlText.Join(name, definition, constraint.Options);
    }

    private string References(ConstraintDefinition key)
    {
        var columns = key.PrincipalColumns.Count == 0 ? null : SqlText.ColumnList(key.PrincipalColumns, Dialect);
        return SqlText.Join("REFERENCES", Quote(key.Principal!), columns);
    }
}
