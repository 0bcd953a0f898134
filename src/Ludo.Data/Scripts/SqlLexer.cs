namespace Ludo.Data;

/// <summary>Whose rules decide what is a comment or a quotation.</summary>
internal enum SqlSyntax
{
    /// <summary>A file alone, which may be for any database.</summary>
    Unknown,
    Sqlite,
    Postgres,
}

internal enum SqlTokenKind
{
    Word,
    Quoted,
    Symbol,

    /// <summary>A comment that the database understands.</summary>
    Comment,

    /// <summary>White space or a <c>#</c> comment.</summary>
    Blank,

    /// <summary>A quotation or a comment that runs to the end of the text.</summary>
    Unclosed,
}

internal readonly record struct SqlToken(SqlTokenKind Kind, string Text, int Line, int Column)
{
    public bool IsCode => Kind is not (SqlTokenKind.Comment or SqlTokenKind.Blank);

    public bool Is(string text) => Text.Equals(text, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Cuts SQL into just the pieces that are needed to find where its statements end.</summary>
internal sealed class SqlLexer
{
    private readonly string text;
    private readonly SqlSyntax syntax;
    private readonly bool backslashEscapes;

    private SqlLexer(string text, SqlSyntax syntax, bool backslashEscapes) =>
        (this.text, this.syntax, this.backslashEscapes) = (text, syntax, backslashEscapes);

    public static List<SqlToken> Read(string text, SqlSyntax syntax, int firstLine)
    {
        var tokens = new SqlLexer(text, syntax, backslashEscapes: false).Tokens(firstLine);
        if (syntax != SqlSyntax.Unknown || !tokens.Index().Any(token => LooksEscaped(tokens, token.Index))) return tokens;

        // MySQL writes 'it\'s'. Neither of Ludo's databases reads that, but a file brought from Play can still be inspected.
        var escaped = new SqlLexer(text, syntax, backslashEscapes: true).Tokens(firstLine);
        return escaped[^1].Kind == SqlTokenKind.Unclosed ? tokens : escaped;
    }

    private static bool LooksEscaped(List<SqlToken> tokens, int index) => tokens[index] switch
    {
        { Kind: SqlTokenKind.Unclosed } => true,
        { Kind: SqlTokenKind.Quoted, Text: [.., '\\', _] } => index + 1 < tokens.Count && tokens[index + 1].Kind == SqlTokenKind.Word,
        _ => false,
    };

    private static bool IsWordPart(char c) => char.IsLetterOrDigit(c) || c == '_';

    // Text pasted from a web page brings the last two.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\u200B' or '\uFEFF';

    private List<SqlToken> Tokens(int line)
    {
        List<SqlToken> tokens = [];
        var (lineStart, mayStartComment) = (0, true);
        for (var at = 0; at < text.Length;)
        {
            var (kind, end) = Next(at, mayStartComment);
            if (end < 0) (kind, end) = (SqlTokenKind.Unclosed, text.Length);
            var token = new SqlToken(kind, text[at..end], line, at - lineStart + 1);
            tokens.Add(token);
            if (token.Text.LastIndexOf('\n') is >= 0 and var last) (line, lineStart) = (line + token.Text.AsSpan().Count('\n'), at + last + 1);
            mayStartComment = token.IsCode ? token.Text == ";" : mayStartComment || token.Text.Contains('\n');
            at = end;
        }

        return tokens;
    }

    private (SqlTokenKind Kind, int End) Next(int at, bool mayStartComment) => text.AsSpan(at) switch
    {
        [var c, ..] when IsBlank(c) => (SqlTokenKind.Blank, While(at, IsBlank)),
        ['-', '-', ..] => (SqlTokenKind.Comment, While(at, c => c != '\n')),
        ['/', '*', ..] => (SqlTokenKind.Comment, CommentEnd(at)),

        // PostgreSQL's operators for JSON.
        ['#', '>', ..] or ['#', '-', '\'', ..] or ['#', '-', ' ', '\'', ..] => (SqlTokenKind.Symbol, at + 2),
        ['#', ..] when mayStartComment || syntax == SqlSyntax.Sqlite => (SqlTokenKind.Blank, While(at, c => c != '\n')),
        ['E' or 'e', '\'', ..] when syntax != SqlSyntax.Sqlite => (SqlTokenKind.Quoted, QuoteEnd(at + 1, escapes: true)),
        ['\'' or '"', ..] => (SqlTokenKind.Quoted, QuoteEnd(at, backslashEscapes)),
        ['`', ..] when syntax != SqlSyntax.Postgres => (SqlTokenKind.Quoted, QuoteEnd(at, escapes: false)),
        ['[', ..] when syntax == SqlSyntax.Sqlite => (SqlTokenKind.Quoted, After("]", at)),
        ['$', not (>= '0' and <= '9'), ..] when While(at + 1, IsWordPart) is var end && end < text.Length && text[end] == '$' =>
            (SqlTokenKind.Quoted, After(text[at..(end + 1)], end + 1)),
        [var c, ..] when IsWordPart(c) => (SqlTokenKind.Word, While(at, c => IsWordPart(c) || c == '$')),
        _ => (SqlTokenKind.Symbol, at + 1),
    };

    private int While(int at, Func<char, bool> test)
    {
        while (at < text.Length && test(text[at])) at++;
        return at;
    }

    private int After(string closer, int from) => text.IndexOf(closer, from, StringComparison.Ordinal) is >= 0 and var found ? found + closer.Length : -1;

    private int QuoteEnd(int open, bool escapes)
    {
        for (var at = open + 1; at < text.Length; at++)
        {
            if (escapes && text[at] == '\\') at++;
            else if (text[at] == text[open] && (++at == text.Length || text[at] != text[open])) return at;
        }

        return -1;
    }

    // Only PostgreSQL's comments nest.
    private int CommentEnd(int open)
    {
        var depth = 1;
        for (var at = open + 2; at < text.Length - 1; at++)
        {
            var step = (text[at], text[at + 1]) switch { ('*', '/') => -1, ('/', '*') when syntax == SqlSyntax.Postgres => 1, _ => 0 };
            if (step != 0) at++;
            if ((depth += step) == 0) return at + 1;
        }

        return -1;
    }
}
