using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>What a database has, in one dialect: after some scripts have run, or according to the model.</summary>
internal sealed class Schema(Dialect dialect)
{
    public Dialect Dialect => dialect;

    public StringComparer Names => dialect.IdentifierComparer;

    /// <summary>The tables, in the order in which they were created.</summary>
    public List<TableDefinition> Tables { get; private init; } = [];

    public List<SequenceDefinition> Sequences { get; private init; } = [];

    public List<SchemaObject> Objects { get; private init; } = [];

    /// <summary>Whether a script builds schema changes at run time, so that this may lack some.</summary>
    public bool IsIncomplete { get; set; }

    public bool AreSame(TableName? one, TableName? other) =>
        Names.Equals(one?.Name, other?.Name) && Names.Equals(one?.Schema, other?.Schema);

    public bool AreSame(IEnumerable<string> columns, IEnumerable<string> others) =>
        columns.SequenceEqual(others, Names);

    public TableDefinition? Find(TableName? name) => Tables.Find(table => AreSame(table.Name, name));

    /// <summary>A table's name without its schema, unless another table has that name too.</summary>
    public string ShortNameOf(TableName name) =>
        Tables.Count(table => Names.Equals(table.Name.Name, name.Name)) > 1 ? name.ToString() : name.Name;

    public SequenceDefinition? FindSequence(TableName name) => Sequences.Find(each => AreSame(each.Name, name));

    public SchemaObject? FindObject(string kind, TableName name) =>
        Objects.Find(each => each.Kind == kind && AreSame(each.Name, name));

    /// <summary>The columns that a foreign key refers to, even if it does not name them.</summary>
    public IReadOnlyList<string> PrincipalColumnsOf(ConstraintDefinition key) =>
        key.PrincipalColumns.Count > 0 ? key.PrincipalColumns : Find(key.Principal)?.PrimaryKey?.Columns ?? [];

    /// <summary>Whether two constraints are the same, apart from their names.</summary>
    public bool AreEquivalent(ConstraintDefinition one, ConstraintDefinition other) =>
        one.Kind == other.Kind
        && one.Modifier == other.Modifier
        && AreSame(one.Columns, other.Columns)
        && AreSame(one.Principal, other.Principal)
        && AreSame(PrincipalColumnsOf(one), PrincipalColumnsOf(other))
        && SqlText.AreEquivalent(one.Body, other.Body, dialect)
        && SqlText.AreEquivalent(one.Options, other.Options, dialect);

    /// <summary>Whether a constraint uses a column of its own table.</summary>
    public bool Uses(ConstraintDefinition constraint, string column) =>
        constraint.Columns.Contains(column, Names)
        || Names.Equals(constraint.InlineColumn, column)
        || SqlText.Mentions(constraint.Body, column, dialect)
        || (constraint.Kind == ConstraintKind.Index && SqlText.Mentions(constraint.Options, column, dialect));

    /// <summary>Whether a constraint is a foreign key to a column.</summary>
    public bool RefersTo(ConstraintDefinition constraint, TableName table, string column) =>
        AreSame(constraint.Principal, table) && PrincipalColumnsOf(constraint).Contains(column, Names);

    public void RenameTable(TableDefinition table, TableName name)
    {
        var old = table.Name;
        table.Name = name;
        string? NewNameOf(ConstraintDefinition each) =>
            each.Name is null ? null : dialect.GetNameAfterRename(each.Name, old.Name, name.Name);

        table.ChangeConstraints(each => each with { Name = NewNameOf(each) });
        foreach (var each in Tables)
            each.ChangeConstraints(key => AreSame(key.Principal, old) ? key with { Principal = name } : key);
        for (var index = 0; index < Objects.Count; index++)
        {
            var renamed = Objects[index] with
            {
                Sql = SqlText.Rename(Objects[index].Sql, old.Name, name.Name, dialect),
            };
            Objects[index] = AreSame(renamed.Table, old) ? renamed with { Table = name } : renamed;
        }
    }

    public void RenameColumn(TableDefinition table, string old, string name)
    {
        string Renamed(string column) => Names.Equals(column, old) ? name : column;
        string RenamedIn(string sql) => SqlText.Rename(sql, old, name, dialect);

        for (var index = 0; index < table.Columns.Count; index++)
        {
            var column = table.Columns[index];
            var computed = column.Computed is null ? null : RenamedIn(column.Computed);
            table.Columns[index] = column with { Name = Renamed(column.Name), Computed = computed };
        }

        foreach (var row in table.Rows)
        {
            if (row.Remove(old, out var value))
                row[name] = value;
        }

        table.ChangeConstraints(constraint =>
            constraint with
            {
                Columns = [.. constraint.Columns.Select(Renamed)],
                Body = RenamedIn(constraint.Body),
                Options = constraint.Kind == ConstraintKind.Index ? RenamedIn(constraint.Options) : constraint.Options,
                InlineColumn = constraint.InlineColumn is null ? null : Renamed(constraint.InlineColumn),
            }
        );
        foreach (var each in Tables)
        {
            each.ChangeConstraints(key =>
                AreSame(key.Principal, table.Name)
                    ? key with
                    {
                        PrincipalColumns = [.. key.PrincipalColumns.Select(Renamed)],
                    }
                    : key
            );
        }
    }

    /// <summary>Removes a column, with the constraints and indexes that use it or refer to it.</summary>
    public void DropColumn(TableDefinition table, string column)
    {
        foreach (var each in Tables)
            each.Constraints.RemoveAll(key => RefersTo(key, table.Name, column));
        table.Constraints.RemoveAll(constraint => Uses(constraint, column));
        table.Columns.RemoveAll(each => Names.Equals(each.Name, column));
        table.Rows.ForEach(row => row.Remove(column));
    }

    /// <summary>Removes a table, with its triggers and the foreign keys that refer to it.</summary>
    public void DropTable(TableDefinition table)
    {
        Tables.Remove(table);
        Objects.RemoveAll(each => AreSame(each.Table, table.Name));
        foreach (var each in Tables)
            each.Constraints.RemoveAll(key => AreSame(key.Principal, table.Name));
    }

    public Schema Clone() =>
        new(dialect)
        {
            Tables = Tables.ConvertAll(table => table.Clone()),
            Sequences = [.. Sequences],
            Objects = [.. Objects],
            IsIncomplete = IsIncomplete,
        };
}
