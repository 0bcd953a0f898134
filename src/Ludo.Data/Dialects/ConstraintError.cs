namespace Ludo.Data.Dialects;

/// <summary>What a database says about a broken unique rule or foreign key. Ludo finds out the rest.</summary>
/// <param name="IsForeignKey">Whether it is a foreign key, and not a unique rule.</param>
public sealed record ConstraintError(bool IsForeignKey)
{
    /// <summary>The name of the constraint or the index.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// The table that has the rule, without its schema. For a foreign key, that is the one that refers.
    /// </summary>
    public string? Table { get; init; }

    /// <summary>The rule's columns in that table.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];
}
