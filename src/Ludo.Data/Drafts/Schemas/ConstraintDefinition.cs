using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>A key, a check or an index of a table.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Name">Its name, if it has one.</param>
internal sealed record ConstraintDefinition(ConstraintKind Kind, string? Name)
{
    /// <summary>The columns of a key or an index, in order. An expression stands as an empty name.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The SQL of its columns or its condition, with the parentheses and any <c>USING</c>.</summary>
    public string Body { get; init; } = "";

    /// <summary>The SQL at its end, such as <c>ON DELETE CASCADE</c> or an index's filter.</summary>
    public string Options { get; init; } = "";

    /// <summary>The word before <c>INDEX</c>, such as <c>UNIQUE</c>.</summary>
    public string? Modifier { get; init; }

    public bool IsConcurrent { get; init; }

    /// <summary>The table that a foreign key refers to.</summary>
    public TableName? Principal { get; init; }

    /// <summary>The columns that a foreign key refers to. None means the primary key.</summary>
    public IReadOnlyList<string> PrincipalColumns { get; init; } = [];

    /// <summary>The column in whose definition it stands, if any. SQLite drops only those with a column.</summary>
    public string? InlineColumn { get; init; }

    /// <summary>Whether a draft made it from the model.</summary>
    public bool IsDrafted { get; init; }

    public bool IsUnique =>
        Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique
        || string.Equals(Modifier, "UNIQUE", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the database keeps an index for it.</summary>
    public bool IsIndexed => Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique or ConstraintKind.Index;

    public bool HasAutoIncrement => Options.Contains("AUTOINCREMENT", StringComparison.OrdinalIgnoreCase);

    /// <summary>What it is, for messages, as in "the unique index IX_Books_Title".</summary>
    public string Describe(TableName table)
    {
        var kind = Kind switch
        {
            ConstraintKind.PrimaryKey => "primary key",
            ConstraintKind.Unique => "unique key",
            ConstraintKind.Index => IsUnique ? "unique index" : "index",
            ConstraintKind.Check => "check",
            _ => "foreign key",
        };
        var isKnownByName = Name is not null && Kind != ConstraintKind.PrimaryKey;
        return isKnownByName ? $"the {kind} {Name}" : $"the {kind} of {table} on {string.Join(", ", Columns)}";
    }
}
