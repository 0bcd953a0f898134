using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A table, as scripts make it or as the model has it.</summary>
internal sealed class TableDefinition(TableName name, StringComparer names)
{
    public TableName Name { get; set; } = name;

    public List<ColumnDefinition> Columns { get; private init; } = [];

    public List<ConstraintDefinition> Constraints { get; private init; } = [];

    /// <summary>The SQL before <c>TABLE</c>, such as <c>UNLOGGED</c>.</summary>
    public string Modifier { get; set; } = "";

    /// <summary>The SQL after the closing parenthesis, such as <c>WITHOUT ROWID</c>.</summary>
    public string Options { get; set; } = "";

    /// <summary>The string that <c>COMMENT ON</c> gave it.</summary>
    public string? Comment { get; set; }

    /// <summary>The rows that statements give it, if they were read: the SQL of each value, by column.</summary>
    public List<Dictionary<string, string>> Rows { get; private init; } = [];

    public bool HasUnknownRows { get; set; }

    /// <summary>The statements that the next script has for its rows, such as those of <c>HasData</c>.</summary>
    public IReadOnlyList<string> RowStatements { get; set; } = [];

    /// <summary>Whether a draft made it from the model.</summary>
    public bool IsDrafted { get; set; }

    /// <summary>Whether it is a module's, or its definition is not in the scripts. A draft only adds to it.</summary>
    public bool IsExternal { get; set; }

    /// <summary>Whether it may have more columns than <see cref="Columns"/>.</summary>
    public bool HasUnknownColumns { get; set; }

    public ConstraintDefinition? PrimaryKey => Constraints.Find(each => each.Kind == ConstraintKind.PrimaryKey);

    public IEnumerable<ConstraintDefinition> ForeignKeys =>
        Constraints.Where(each => each.Kind == ConstraintKind.ForeignKey);

    public ColumnDefinition? FindColumn(string column) => Columns.Find(each => names.Equals(each.Name, column));

    public ConstraintDefinition? FindConstraint(string? constraint) =>
        constraint is null ? null : Constraints.Find(each => names.Equals(each.Name, constraint));

    /// <summary>Replaces a column, if the table has it.</summary>
    public void ChangeColumn(string column, Func<ColumnDefinition, ColumnDefinition> change)
    {
        var index = Columns.FindIndex(each => names.Equals(each.Name, column));
        if (index >= 0)
            Columns[index] = change(Columns[index]);
    }

    public void ChangeConstraints(Func<ConstraintDefinition, ConstraintDefinition> change)
    {
        for (var index = 0; index < Constraints.Count; index++)
            Constraints[index] = change(Constraints[index]);
    }

    public TableDefinition Clone() =>
        new(Name, names)
        {
            Columns = [.. Columns],
            Constraints = [.. Constraints],
            Modifier = Modifier,
            Options = Options,
            Comment = Comment,
            Rows = [.. Rows],
            RowStatements = RowStatements,
            IsDrafted = IsDrafted,
            IsExternal = IsExternal,
            HasUnknownColumns = HasUnknownColumns,
        };
}
