using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Works out what must make way for changes in place, and what only needs a new name.</summary>
/// <remarks>It adjusts the changes that it is given.</remarks>
internal sealed class Dependencies
{
    private readonly Schema from;
    private readonly Schema to;
    private readonly List<TableChange> changes;

    public Dependencies(Schema from, Schema to, List<TableChange> changes)
    {
        this.from = from;
        this.to = to;
        this.changes = changes;

        changes.ForEach(RecreateComputedColumns);

        // An index that is only renamed is not in the way of a foreign key, so those come second.
        foreach (var change in changes)
            FindRenames(change, old => old.IsIndexed && !change.DroppedColumns.Exists(each => to.Uses(old, each.Name)));
        foreach (var change in changes)
        {
            change.Recreate(key => IsForeignKeyInTheWay(key, change));
            FindRenames(change, old => old.Principal is not null && !IsForeignKeyInTheWay(old, change));
        }
    }

    /// <summary>The statements that rename constraints and indexes.</summary>
    public List<string> Renames { get; } = [];

    /// <summary>The constraints of a table that is dropped at the end, which cannot wait until then.</summary>
    public IEnumerable<ConstraintDefinition> ToDropEarly(TableDefinition table)
    {
        var newer = from.Tables.Skip(from.Tables.IndexOf(table) + 1);
        var droppedBefore = newer.Where(each => to.Find(each.Name) is null).ToList();
        var neighbors = to.Tables.FindAll(each => each.Name.Schema == table.Name.Schema);

        bool RefersToDropped(ConstraintDefinition key) =>
            droppedBefore.Exists(each => to.AreSame(each.Name, key.Principal));
        bool HasNeededName(ConstraintDefinition constraint) =>
            to.Dialect.UsesNameOf(constraint.Kind)
            && neighbors.Exists(each => each.FindConstraint(constraint.Name) is not null);

        return table
            .Constraints.Where(each => RefersToDropped(each) || LosesPrincipal(each) || HasNeededName(each))
            .OrderByDescending(each => each.Kind);
    }

    private static bool ChangesMoreThanDefault(ColumnDefinition before, ColumnDefinition after) =>
        before.Type != after.Type
        || before.Collation != after.Collation
        || before.IsNullable != after.IsNullable
        || before.Identity != after.Identity;

    private void FindRenames(TableChange change, Func<ConstraintDefinition, bool> canStay)
    {
        foreach (var old in change.DroppedConstraints.FindAll(each => each.Name is not null && canStay(each)))
        {
            var renamed = change.AddedConstraints.Find(each =>
                each.Name is not null && to.AreEquivalent(each, old) && change.Before.FindConstraint(each.Name) is null
            );
            if (renamed is null)
                continue;
            if (to.Dialect.RenameConstraint(change.Name, old.Kind, old.Name!, renamed.Name!) is not { } sql)
                continue;
            change.DroppedConstraints.Remove(old);
            change.AddedConstraints.Remove(renamed);
            Renames.Add(sql);
        }
    }

    private void RecreateComputedColumns(TableChange change)
    {
        var retyped = change.AlteredColumns.FindAll(each => change.Before.FindColumn(each.Name)!.Type != each.Type);
        foreach (var column in change.After.Columns.Except(change.AddedColumns).ToList())
        {
            var old = change.Before.FindColumn(column.Name)!;
            var isComputed = old.Computed is not null || column.Computed is not null;
            var usesRetyped = retyped.Exists(each => SqlText.Mentions(old.Computed, each.Name, to.Dialect));
            if (isComputed && (change.AlteredColumns.Contains(column) || usesRetyped))
                change.Recreate(column);
        }
    }

    private bool IsForeignKeyInTheWay(ConstraintDefinition key, TableChange own)
    {
        if (key.Kind != ConstraintKind.ForeignKey)
            return false;
        var losesIndex = to.Dialect.ForeignKeysNeedIndexes && LosesIndexOn(own, [.. key.Columns.Take(1)]);
        return losesIndex || IsAltered(own, key.Columns) || LosesPrincipal(key);
    }

    private bool LosesPrincipal(ConstraintDefinition key)
    {
        if (changes.Find(change => to.AreSame(change.Name, key.Principal)) is not { } principal)
            return false;
        var columns = from.PrincipalColumnsOf(key);
        return IsAltered(principal, columns) || LosesIndexOn(principal, columns);
    }

    private bool LosesIndexOn(TableChange change, IReadOnlyList<string> columns) =>
        change.DroppedConstraints.Exists(each =>
            each.IsIndexed && to.AreSame(each.Columns.Take(columns.Count), columns)
        );

    private bool IsAltered(TableChange change, IReadOnlyList<string> columns) =>
        change
            .AlteredColumns.Where(column => columns.Contains(column.Name, to.Names))
            .Any(column => ChangesMoreThanDefault(change.Before.FindColumn(column.Name)!, column));
}
