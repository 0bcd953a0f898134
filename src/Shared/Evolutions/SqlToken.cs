namespace Ludo.Data;

internal enum SqlTokenKind
{
    Word,
    Quoted,
    Symbol,

    /// <summary>A comment that the database understands.</summary>
    Comment,

    /// <summary>White space or a <c>#</c> comment.</summary>
    Blank,

    /// <summary>A quoted string or a comment that runs to the end of the text.</summary>
    Unclosed,
}

internal readonly record struct SqlToken(SqlTokenKind Kind, string Text, int Line, int Column)
{
    public bool IsCode => Kind is not (SqlTokenKind.Comment or SqlTokenKind.Blank);

    public bool Is(string text) => Text.Equals(text, StringComparison.OrdinalIgnoreCase);
}
