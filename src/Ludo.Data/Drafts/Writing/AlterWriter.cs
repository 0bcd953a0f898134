using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Changes tables with <c>ALTER TABLE</c>.</summary>
/// <remarks>
/// Constraints go first and come back last, so that none is in the way. What holds data is dropped as late as it can
/// be, so that the author can add statements that move the data.
/// </remarks>
internal sealed class AlterWriter(Schema from, Schema to, ModelSchema model, SectionBuilder section)
    : ChangeWriter(from, to, model, section)
{
    private readonly List<(TableName Table, ConstraintDefinition Key)> lateForeignKeys = [];

    protected override void WriteTables(List<TableChange> changes)
    {
        var dependencies = new Dependencies(From, To, changes);
        foreach (var change in changes)
            DropConstraints(change, each => each.Kind == ConstraintKind.ForeignKey);
        foreach (var table in DroppedTables)
        {
            foreach (var constraint in dependencies.ToDropEarly(table))
                DropConstraint(table.Name, constraint);
        }

        foreach (var change in changes)
        {
            DropIdentityOfOldKey(change);
            DropConstraints(change, each => each.Kind != ConstraintKind.ForeignKey);
        }

        Section.AddRange(dependencies.Renames);
        changes.ForEach(ChangeColumns);
        CreateNewTables();
        FillTables();
        foreach (var (table, key) in lateForeignKeys)
            AddConstraint(table, key);
        foreach (var change in changes)
            DropColumns(change, column => !IsDroppedEarly(change, column));
        DroppedTables.ForEach(DropTable);
    }

    // A computed column would hold on to the columns that it uses, and one that comes back needs its name.
    private static bool IsDroppedEarly(TableChange change, ColumnDefinition column) =>
        column.Computed is not null || change.After.FindColumn(column.Name) is not null;

    // MySQL numbers only a column that is a key.
    private void DropIdentityOfOldKey(TableChange change)
    {
        foreach (var column in change.Before.Columns.Where(each => LosesIdentityEarly(change, each)))
            Section.AddRange(
                Dialect.AlterColumn(change.Name, column, column with { Identity = null }, convertsValues: false)
            );
    }

    private bool LosesIdentityEarly(TableChange change, ColumnDefinition column) =>
        Dialect.IdentityNeedsKey
        && column.Identity is not null
        && change.DroppedConstraints.Exists(each => each.Kind == ConstraintKind.PrimaryKey);

    private void DropConstraints(TableChange change, Func<ConstraintDefinition, bool> isChosen)
    {
        foreach (var constraint in change.DroppedConstraints.Where(isChosen))
        {
            var goesWithColumn =
                constraint.Kind == ConstraintKind.Check
                && change.DroppedColumns.Exists(each => To.Names.Equals(each.Name, constraint.InlineColumn));
            if (!goesWithColumn)
                DropConstraint(change.Name, constraint);
        }
    }

    private void DropConstraint(TableName table, ConstraintDefinition constraint)
    {
        if (constraint.Name is null && Dialect.UsesNameOf(constraint.Kind))
            Section.Warn($"Drop {constraint.Describe(table)} here by hand, since the scripts do not show its name.");
        else
            Section.Add(Dialect.DropConstraint(table, constraint.Kind, constraint.Name ?? ""));
    }

    private void ChangeColumns(TableChange change)
    {
        DropColumns(change, column => IsDroppedEarly(change, column));
        var newKey = change.AddedConstraints.Find(each => each.Kind == ConstraintKind.PrimaryKey);
        var waitsForKey = newKey is not null && Dialect.IdentityNeedsKey;
        var kept = change.After.Columns.Except(change.AddedColumns).ToList();
        foreach (var column in kept)
            AlterColumn(change, waitsForKey ? column with { Identity = null } : column);

        var numbered = waitsForKey ? change.AddedColumns.Find(column => column.Identity is not null) : null;
        var others = change.AddedColumns.Where(each => each != numbered);
        foreach (var column in others.OrderBy(each => each.Computed is not null))
            AddColumn(change, column);
        if (numbered is not null)
        {
            Section.Add(
                $"ALTER TABLE {Quote(change.Name)} ADD {numbered.ToSql(Dialect)}, ADD {ConstraintSql(newKey!)}"
            );
            change.AddedConstraints.Remove(newKey!);
        }

        foreach (var constraint in change.AddedConstraints.OrderBy(each => each.Kind))
        {
            if (constraint.Kind == ConstraintKind.ForeignKey)
                lateForeignKeys.Add((change.Name, constraint));
            else
                AddConstraint(change.Name, constraint);
        }

        foreach (var column in kept.Where(each => waitsForKey && each.Identity is not null))
            Section.AddRange(
                Dialect.AlterColumn(change.Name, column with { Identity = null }, column, convertsValues: false)
            );
        WriteComments(change.Before, change.After, change.AddedColumns);
    }

    private void AlterColumn(TableChange change, ColumnDefinition after)
    {
        var before = change.Before.FindColumn(after.Name)!;
        if (LosesIdentityEarly(change, before))
            before = before with { Identity = null };
        if (before.ToSql(Dialect) == after.ToSql(Dialect))
            return;

        // MariaDB would drop a check that stands in the old definition and not in the new one.
        var checks = change.After.Constraints.Where(each =>
            each.Kind == ConstraintKind.Check && To.Names.Equals(each.InlineColumn, after.Name)
        );
        var otherClauses = SqlText.Join([after.OtherClauses, .. checks.Select(each => $"CHECK {each.Body}")]);
        void Alter(ColumnDefinition old, ColumnDefinition column)
        {
            var converts = Model.Types.Converts(old.Type, column.Type);
            Section.AddRange(
                Dialect.AlterColumn(change.Name, old, column with { OtherClauses = otherClauses }, converts)
            );
        }

        MarkRetyped(change, before, after);
        var becomesRequired = before.IsNullable && !after.IsNullable;
        if (becomesRequired && before.Type != after.Type)
        {
            var retyped = after.AsNullable(true) with { Identity = before.Identity };
            Alter(before, retyped);
            before = retyped;
        }

        var name = Quote(after.Name);
        if (FillNulls(change, before, after) is { } value)
            Section.Add($"UPDATE {Quote(change.Name)} SET {name} = {value} WHERE {name} IS NULL");
        Alter(before, after);
    }

    private void AddColumn(TableChange change, ColumnDefinition column)
    {
        var value = FillNewColumn(change, column);
        var filled = value is null ? column : column with { Default = value };
        Section.Add($"ALTER TABLE {Quote(change.Name)} ADD {filled.ToSql(Dialect)}");
        if (value is not null)
            Section.AddRange(Dialect.AlterColumn(change.Name, filled, column, convertsValues: false));
    }

    private void DropColumns(TableChange change, Func<ColumnDefinition, bool> isChosen)
    {
        foreach (var column in change.DroppedColumns.Where(isChosen))
        {
            MarkDropped(change, column);
            Section.Add($"ALTER TABLE {Quote(change.Name)} DROP COLUMN {Quote(column.Name)}");
        }
    }

    private void AddConstraint(TableName table, ConstraintDefinition constraint) =>
        Section.Add(
            constraint.Kind == ConstraintKind.Index
                ? CreateIndexSql(table, constraint, isInUse: true)
                : $"ALTER TABLE {Quote(table)} ADD {ConstraintSql(constraint)}"
        );

    // A foreign key to a table that comes later, or to an index of its own table, is added at the end.
    private void CreateNewTables()
    {
        var tables = NewTables;
        foreach (var (index, table) in tables.Index())
        {
            bool MustWait(ConstraintDefinition key) =>
                To.AreSame(key.Principal, table.Name)
                    ? !To.AreSame(To.PrincipalColumnsOf(key), table.PrimaryKey?.Columns ?? [])
                    : tables.Skip(index).Any(later => To.AreSame(later.Name, key.Principal));

            var late = table.ForeignKeys.Where(MustWait).ToList();
            lateForeignKeys.AddRange(late.Select(key => (table.Name, key)));
            CreateTable(table, table.Constraints.Except(late));
            WriteComments(before: null, table, table.Columns);
        }
    }

    private void WriteComments(TableDefinition? before, TableDefinition table, List<ColumnDefinition> newColumns)
    {
        if (before?.Comment != table.Comment)
            Section.Add($"COMMENT ON TABLE {Quote(table.Name)} IS {table.Comment ?? "NULL"}");
        foreach (var column in table.Columns)
        {
            var old = newColumns.Contains(column) ? null : before?.FindColumn(column.Name)?.Comment;
            var name = $"{Quote(table.Name)}.{Quote(column.Name)}";
            if (old != column.Comment)
                Section.Add($"COMMENT ON COLUMN {name} IS {column.Comment ?? "NULL"}");
        }
    }
}
