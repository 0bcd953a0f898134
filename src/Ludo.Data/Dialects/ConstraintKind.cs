namespace Ludo.Data.Dialects;

/// <summary>The kinds of constraint. An index counts as one, since drafts add and drop it in the same way.</summary>
public enum ConstraintKind
{
    /// <summary>A table's primary key.</summary>
    PrimaryKey,

    /// <summary>A <c>UNIQUE</c> constraint, which EF Core calls an alternate key.</summary>
    Unique,

    /// <summary>An index, unique or not.</summary>
    Index,

    /// <summary>A <c>CHECK</c> constraint.</summary>
    Check,

    /// <summary>A foreign key.</summary>
    ForeignKey,
}
