using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>How a table that is in two schemas differs between them.</summary>
internal sealed class TableChange
{
    private readonly Schema schema;

    public TableChange(Schema from, Schema to, TableName name)
    {
        schema = to;
        Before = from.Find(name)!;
        After = to.Find(name)!;
        AddedColumns = After.Columns.FindAll(column => Before.FindColumn(column.Name) is null);
        DroppedColumns = Before.Columns.FindAll(column => After.FindColumn(column.Name) is null);
        AlteredColumns = After.Columns.FindAll(column =>
            Before.FindColumn(column.Name) is { } old && old.ToSql(to.Dialect) != column.ToSql(to.Dialect)
        );

        AddedConstraints = [.. After.Constraints];
        foreach (var old in Before.Constraints)
        {
            var same = AddedConstraints.Find(each =>
                to.Names.Equals(each.Name, old.Name) && to.AreEquivalent(each, old)
            );
            if (same is null)
                DroppedConstraints.Add(old);
            else
                AddedConstraints.Remove(same);
        }
    }

    public TableName Name => After.Name;

    public TableDefinition Before { get; }

    public TableDefinition After { get; }

    public List<ColumnDefinition> AddedColumns { get; }

    public List<ColumnDefinition> DroppedColumns { get; }

    /// <summary>The columns whose definitions change, as they are afterwards.</summary>
    public List<ColumnDefinition> AlteredColumns { get; }

    public List<ConstraintDefinition> AddedConstraints { get; }

    public List<ConstraintDefinition> DroppedConstraints { get; } = [];

    /// <summary>Drops the constraints that are in the way of another change, and adds them again after it.</summary>
    public void Recreate(Func<ConstraintDefinition, bool> isInTheWay)
    {
        foreach (var constraint in Before.Constraints.Except(DroppedConstraints).Where(isInTheWay).ToList())
        {
            DroppedConstraints.Add(constraint);
            AddedConstraints.Add(constraint);
        }
    }

    /// <summary>Drops a column and adds it again, with all that uses it.</summary>
    public void Recreate(ColumnDefinition column)
    {
        AlteredColumns.Remove(column);
        DroppedColumns.Add(Before.FindColumn(column.Name)!);
        AddedColumns.Add(column);
        Recreate(constraint => schema.Uses(constraint, column.Name));
    }
}
