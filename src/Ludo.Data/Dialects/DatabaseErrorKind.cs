namespace Ludo.Data.Dialects;

/// <summary>The kinds of database error for which Ludo gives advice.</summary>
public enum DatabaseErrorKind
{
    /// <summary>Any other error.</summary>
    Other,

    /// <summary>The parser met a token that cannot stand there, as after a missing comma.</summary>
    UnexpectedToken,

    /// <summary>The statement cannot be parsed for another reason.</summary>
    InvalidSyntax,

    /// <summary>The statement is not allowed inside a transaction.</summary>
    NotAllowedInTransaction,
}
