using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Changes tables on SQLite, which can add and drop plain columns, and must rebuild for all else.</summary>
/// <remarks>The runner turns foreign keys off for a script that drops a table, and checks them at its end.</remarks>
internal sealed class RebuildWriter(Schema from, Schema to, ModelSchema model, SectionBuilder section)
    : ChangeWriter(from, to, model, section)
{
    protected override void WriteTables(List<TableChange> changes)
    {
        // An index may move to another table under the same name.
        var moved = DroppedTables
            .SelectMany(table => table.Constraints)
            .Where(each => To.Tables.Exists(table => table.FindConstraint(each.Name) is not null));
        var indexes = changes.SelectMany(change => change.DroppedConstraints).Concat(moved);
        foreach (var index in indexes.Where(each => each.Kind == ConstraintKind.Index))
            Section.Add($"DROP INDEX {Quote(index.Name!)}");

        foreach (var table in NewTables)
            CreateTable(table, table.Constraints);
        foreach (var change in changes)
        {
            if (CanAlter(change))
                Alter(change);
            else
                Rebuild(change);
        }

        FillTables();
        DroppedTables.ForEach(DropTable);
    }

    private static bool CanBeAdded(ColumnDefinition column)
    {
        var isStored = column.Computed?.EndsWith("STORED", StringComparison.OrdinalIgnoreCase) == true;
        var isConstant =
            column.Default is null
            || !(
                column.Default.StartsWith('(')
                || column.Default.StartsWith("CURRENT_", StringComparison.OrdinalIgnoreCase)
            );
        return !column.NeedsValue && !isStored && isConstant;
    }

    private bool CanAlter(TableChange change)
    {
        // The definition of an external table is not ours to replace.
        if (change.Before.IsExternal)
            return true;

        bool GoesWithColumn(ConstraintDefinition each, List<ColumnDefinition> columns) =>
            each.Kind == ConstraintKind.Index
            || (
                each.Kind == ConstraintKind.ForeignKey
                && columns.Exists(column => To.Names.Equals(column.Name, each.InlineColumn) && column.Default is null)
            );

        return change.AlteredColumns.Count == 0
            && change.AddedColumns.TrueForAll(CanBeAdded)
            && change.AddedConstraints.TrueForAll(each => GoesWithColumn(each, change.AddedColumns))
            && change.DroppedConstraints.TrueForAll(each => GoesWithColumn(each, change.DroppedColumns));
    }

    private void Alter(TableChange change)
    {
        var table = Quote(change.Name);
        foreach (var column in change.AddedColumns.OrderBy(each => each.Computed is not null))
        {
            FillNewColumn(change, column);
            Section.Add($"ALTER TABLE {table} ADD {ColumnSql(column, change.AddedConstraints)}");
        }

        foreach (var index in change.AddedConstraints.Where(each => each.Kind == ConstraintKind.Index))
            Section.Add(CreateIndexSql(change.Name, index, isInUse: true));
        foreach (var column in change.DroppedColumns.OrderBy(each => each.Computed is null))
        {
            MarkDropped(change, column);
            Section.Add($"ALTER TABLE {table} DROP COLUMN {Quote(column.Name)}");
        }
    }

    private void Rebuild(TableChange change)
    {
        var table = change.After;
        var copy = new TableName(null, $"new_{table.Name.Name}");
        while (From.Find(copy) is not null || To.Find(copy) is not null)
            copy = new TableName(null, $"new_{copy.Name}");

        // The script may come to run after one that it does not know of, as when two branches are merged.
        var nulls = string.Join(", ", change.Before.Columns.Select(_ => "NULL"));
        Section.Comment($"SQLite cannot make this change in place, so {table.Name} is rebuilt.");
        Section.Comment(
            "This first statement fails if it has gained a column, which would be lost. If so, draft again."
        );
        Section.Add($"SELECT * FROM {Quote(table.Name)} UNION ALL SELECT {nulls} LIMIT 0");
        Section.Add(CreateTableSql(table, copy, table.Constraints));

        // Otherwise the keys of the newest deleted rows would be used again.
        if (table.PrimaryKey?.HasAutoIncrement == true && change.Before.PrimaryKey?.HasAutoIncrement == true)
        {
            Section.Add(
                $"INSERT INTO sqlite_sequence (name, seq) SELECT {Literal(copy.Name)}, seq FROM sqlite_sequence "
                    + $"WHERE name = {Literal(change.Before.Name.Name)}"
            );
        }

        CopyRows(change, copy);
        Section.Add($"DROP TABLE {Quote(table.Name)}");

        // Without this, the rename fails on any view or trigger that uses the table, since it is missing meanwhile.
        var isUsed = From.Objects.Exists(each =>
            !To.AreSame(each.Table, table.Name) && each.Kind is SchemaObject.View or SchemaObject.Trigger
        );
        if (isUsed)
            Section.Add("PRAGMA legacy_alter_table = ON");
        Section.Add($"ALTER TABLE {Quote(copy)} RENAME TO {Quote(table.Name)}");
        if (isUsed)
            Section.Add("PRAGMA legacy_alter_table = OFF");
        CreateIndexes(table);
        CreateTriggers(table);
    }

    private void CopyRows(TableChange change, TableName copy)
    {
        List<string> columns = [];
        List<string> values = [];
        foreach (var column in change.After.Columns)
        {
            if (ValueOf(change, column) is not { } value)
                continue;
            columns.Add(Quote(column.Name));
            values.Add(value);
        }

        // A full-text index finds its rows by these. They also carry rows that have no other column left.
        if (columns.Count == 0 || (HasHiddenRowId(change.Before) && HasHiddenRowId(change.After)))
        {
            columns.Insert(0, "rowid");
            values.Insert(0, "rowid");
        }

        change.DroppedColumns.ForEach(column => MarkDropped(change, column));
        Section.Add(
            $"INSERT INTO {Quote(copy)} ({string.Join(", ", columns)})\n"
                + $"SELECT {string.Join(", ", values)} FROM {Quote(change.Name)}"
        );
    }

    // Null for a column that gets its value by itself.
    private string? ValueOf(TableChange change, ColumnDefinition column)
    {
        var before = change.Before.FindColumn(column.Name);
        if (column.Computed is not null)
        {
            if (before is not null)
                MarkDropped(change, before);
            return null;
        }

        if (before is null)
            return IsRowId(change.After, column) ? null : FillNewColumn(change, column);
        MarkRetyped(change, before, column);
        var fill = IsRowId(change.Before, before) ? null : FillNulls(change, before, column);
        return fill is null ? Quote(column.Name) : $"coalesce({Quote(column.Name)}, {fill})";
    }

    private bool IsRowId(TableDefinition table, ColumnDefinition column) =>
        To.AreSame(table.PrimaryKey?.Columns ?? [], [column.Name]) && Model.Types.AreSame(column.Type, "INTEGER");

    private bool HasHiddenRowId(TableDefinition table) =>
        !table.Options.Contains("ROWID", StringComparison.OrdinalIgnoreCase)
        && table.FindColumn("rowid") is null
        && !table.Columns.Exists(column => IsRowId(table, column));

    private static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";
}
