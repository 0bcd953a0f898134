namespace Ludo.Data.Dialects;

// Ludo.Data makes this type public. In the ludo command it stays internal.
sealed partial record SqlSyntax
{
    /// <summary>Whether <c>#</c> starts a comment anywhere. At the start of a line it always does.</summary>
    public bool HashComments { get; init; }

    /// <summary>Whether a <c>/* */</c> comment can contain another.</summary>
    public bool NestedComments { get; init; }

    /// <summary>Whether an identifier can be quoted with backticks.</summary>
    public bool BacktickIdentifiers { get; init; }

    /// <summary>Whether an identifier can be quoted with square brackets.</summary>
    public bool BracketIdentifiers { get; init; }

    /// <summary>Whether a backslash escapes the next character in every string.</summary>
    public bool BackslashEscapes { get; init; }

    /// <summary>Whether a backslash escapes the next character in a string written as <c>E'...'</c>.</summary>
    public bool EscapeStrings { get; init; }

    /// <summary>Whether a string can be written as <c>$$...$$</c> or <c>$tag$...$tag$</c>.</summary>
    public bool DollarQuotedStrings { get; init; }

    /// <summary>Whether <c>/*! */</c> and <c>/*M! */</c> hold SQL that the database runs.</summary>
    public bool ExecutableComments { get; init; }

    /// <summary>Whether the line <c>DELIMITER text</c> changes what ends a statement.</summary>
    public bool DelimiterCommand { get; init; }

    /// <summary>The rules for a file whose dialect is not known.</summary>
    internal static SqlSyntax Generic { get; } =
        new()
        {
            BacktickIdentifiers = true,
            EscapeStrings = true,
            DollarQuotedStrings = true,
            DelimiterCommand = true,
            DetectsBackslashEscapes = true,
        };

    /// <summary>Whether the lexer decides from the text itself if backslashes are escapes.</summary>
    internal bool DetectsBackslashEscapes { get; init; }
}
