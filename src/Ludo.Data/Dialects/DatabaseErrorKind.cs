namespace Ludo.Data.Dialects;

/// <summary>The kinds of database error that Ludo tells apart.</summary>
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

    /// <summary>The transaction was rolled back in favour of another, as in a deadlock, and can be retried.</summary>
    SerializationFailure,
}
