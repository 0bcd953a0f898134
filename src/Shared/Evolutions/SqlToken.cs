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

    /// <summary>A <c>DELIMITER</c> command with its argument.</summary>
    DelimiterCommand,

    /// <summary>The end of a statement, when a <c>DELIMITER</c> command has replaced the semicolon.</summary>
    Delimiter,

    /// <summary>A quoted string or a comment that runs to the end of the text.</summary>
    Unclosed,
}

internal readonly record struct SqlToken(SqlTokenKind Kind, string Text, int Line, int Column)
{
    public bool IsCode =>
        Kind is SqlTokenKind.Word or SqlTokenKind.Quoted or SqlTokenKind.Symbol or SqlTokenKind.Unclosed;

    /// <summary>What a <c>DELIMITER</c> command sets, or null if it goes back to the semicolon.</summary>
    public string? NewDelimiter => Text["DELIMITER".Length..].Trim() is not ";" and var text ? text : null;

    public bool Is(string text) => Text.Equals(text, StringComparison.OrdinalIgnoreCase);
}
