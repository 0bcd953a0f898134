namespace Ludo.Data.Dialects;

/// <summary>A column without its constraints. Each part but the name is SQL, as a script or EF Core wrote it.</summary>
public sealed record ColumnDefinition
{
    internal ColumnDefinition(string name, string type)
    {
        Name = name;
        Type = type;
    }

    /// <summary>Its name, without quotes.</summary>
    public string Name { get; internal init; }

    /// <summary>Its type, such as <c>varchar(50)</c>.</summary>
    public string Type { get; internal init; }

    /// <summary>What follows <c>COLLATE</c>, if it has a collation.</summary>
    public string? Collation { get; internal init; }

    /// <summary>Whether it can be null.</summary>
    public bool IsNullable => NullClause?.StartsWith("NOT", StringComparison.OrdinalIgnoreCase) != true;

    /// <summary>What follows <c>DEFAULT</c>, if it has a default.</summary>
    public string? Default { get; internal init; }

    /// <summary>The clause that makes the database number it, such as <c>AUTO_INCREMENT</c>.</summary>
    public string? Identity { get; internal init; }

    /// <summary><c>NULL</c> or <c>NOT NULL</c>, if it says either.</summary>
    internal string? NullClause { get; init; }

    /// <summary>The clause that computes it, such as <c>AS (a + b) STORED</c>.</summary>
    internal string? Computed { get; init; }

    /// <summary>The clauses that have no property of their own, such as <c>ON UPDATE now()</c>.</summary>
    internal string? OtherClauses { get; init; }

    /// <summary>The string that <c>COMMENT ON</c> gave it.</summary>
    internal string? Comment { get; init; }

    /// <summary>Whether a draft made it from the model.</summary>
    internal bool IsDrafted { get; init; }

    internal bool HasDraftedDefault { get; init; }

    /// <summary>Whether the database numbers it, by any means.</summary>
    internal bool IsNumbered =>
        Identity is not null
        || Type.Contains("serial", StringComparison.OrdinalIgnoreCase)
        || Default?.StartsWith("nextval", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Whether an INSERT has to give it a value.</summary>
    internal bool NeedsValue => !IsNullable && Default is null && Computed is null && !IsNumbered;

    /// <summary>The definition, as it stands in <c>CREATE TABLE</c>.</summary>
    public string ToSql(Dialect dialect)
    {
        string?[] parts =
        [
            dialect.QuoteIdentifier(Name),
            Type,
            Collation is null ? null : $"COLLATE {Collation}",
            Computed,
            NullClause,
            Default is null ? null : $"DEFAULT {Default}",
            OtherClauses,
            Identity,
        ];
        return SqlText.Join(parts);
    }

    internal ColumnDefinition AsNullable(bool isNullable) =>
        isNullable == IsNullable ? this : this with { NullClause = isNullable ? "NULL" : "NOT NULL" };
}
