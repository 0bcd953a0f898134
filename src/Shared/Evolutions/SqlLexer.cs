using System.Text.RegularExpressions;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Splits SQL into tokens, in just enough detail to find where its statements end.</summary>
internal sealed partial class SqlLexer(string text, SqlSyntax syntax)
{
    private const int NotFound = -1;

    private string? delimiter;
    private bool isBetweenStatements = true;

    public static List<SqlToken> Read(string text, SqlSyntax syntax, int firstLine)
    {
        var tokens = new SqlLexer(text, syntax).ReadTokens(firstLine);
        if (!syntax.DetectsBackslashEscapes || !tokens.Index().Any(token => LooksEscaped(tokens, token.Index)))
            return tokens;

        // A file brought from Play may be written for MySQL, with strings such as 'it\'s'.
        var escaped = new SqlLexer(text, syntax with { BackslashEscapes = true }).ReadTokens(firstLine);
        return escaped[^1].Kind == SqlTokenKind.Unclosed ? tokens : escaped;
    }

    private static bool LooksEscaped(List<SqlToken> tokens, int index) =>
        tokens[index] switch
        {
            { Kind: SqlTokenKind.Unclosed } => true,
            { Kind: SqlTokenKind.Quoted, Text: [.., '\\', _] } => index + 1 < tokens.Count
                && tokens[index + 1].Kind == SqlTokenKind.Word,
            _ => false,
        };

    private static bool IsWordPart(char c) => char.IsLetterOrDigit(c) || c == '_';

    // Text pasted from a web page brings the last two.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\u200B' or '\uFEFF';

    private List<SqlToken> ReadTokens(int line)
    {
        List<SqlToken> tokens = [];
        var lineStart = 0;
        var mayStartComment = true;
        for (var at = 0; at < text.Length; )
        {
            var (kind, end) = Next(at, mayStartComment);
            if (end == NotFound)
            {
                kind = SqlTokenKind.Unclosed;
                end = text.Length;
            }

            var token = new SqlToken(kind, text[at..end], line, at - lineStart + 1);
            tokens.Add(token);
            var lastLineBreak = token.Text.LastIndexOf('\n');
            if (lastLineBreak >= 0)
            {
                line += token.Text.AsSpan().Count('\n');
                lineStart = at + lastLineBreak + 1;
            }

            TrackStatements(token);
            mayStartComment = token.IsCode ? token.Text == ";" : mayStartComment || lastLineBreak >= 0;
            at = end;
        }

        return tokens;
    }

    private void TrackStatements(SqlToken token)
    {
        if (token.Kind == SqlTokenKind.DelimiterCommand)
            delimiter = token.NewDelimiter;
        else if (token.Kind == SqlTokenKind.Delimiter)
            isBetweenStatements = true;
        else if (token.IsCode)
            isBetweenStatements = delimiter is null && token.Text == ";";
    }

    private (SqlTokenKind Kind, int End) Next(int at, bool mayStartComment) =>
        text.AsSpan(at) switch
        {
            ['D' or 'd', ..] when DelimiterCommandEnd(at) is { } end => (SqlTokenKind.DelimiterCommand, end),
            _ when IsDelimiterAt(at) => (SqlTokenKind.Delimiter, at + delimiter!.Length),
            [var c, ..] when IsBlank(c) => (SqlTokenKind.Blank, SkipWhile(at, IsBlank)),
            ['-', '-', ..] => (SqlTokenKind.Comment, LineEnd(at)),
            ['/', '*', '!', ..] or ['/', '*', 'M', '!', ..] when syntax.ExecutableComments => (
                SqlTokenKind.Quoted,
                CommentEnd(at)
            ),
            ['/', '*', ..] => (SqlTokenKind.Comment, CommentEnd(at)),
            ['#', ..] when syntax.HashComments => (SqlTokenKind.Blank, LineEnd(at)),

            // JSON operators, which may start a line.
            ['#', '>', ..] or ['#', '-', '\'', ..] or ['#', '-', ' ', '\'', ..] => (SqlTokenKind.Symbol, at + 2),
            ['#', ..] when mayStartComment => (SqlTokenKind.Blank, LineEnd(at)),
            ['E' or 'e', '\'', ..] when syntax.EscapeStrings => (SqlTokenKind.Quoted, QuoteEnd(at + 1, escapes: true)),
            ['\'' or '"', ..] => (SqlTokenKind.Quoted, QuoteEnd(at, syntax.BackslashEscapes)),
            ['`', ..] when syntax.BacktickIdentifiers => (SqlTokenKind.Quoted, QuoteEnd(at, escapes: false)),
            ['[', ..] when syntax.BracketIdentifiers => (SqlTokenKind.Quoted, IndexAfter("]", at)),
            ['$', not (>= '0' and <= '9'), ..] when DollarTag(at) is { } tag => (
                SqlTokenKind.Quoted,
                IndexAfter(tag, at + tag.Length)
            ),
            [var c, ..] when IsWordPart(c) => (SqlTokenKind.Word, WordEnd(at)),
            _ => (SqlTokenKind.Symbol, at + 1),
        };

    private int? DelimiterCommandEnd(int at)
    {
        if (!syntax.DelimiterCommand || !isBetweenStatements)
            return null;
        var command = DelimiterCommand().Match(text, at);
        return command.Success ? at + command.Length : null;
    }

    private bool IsDelimiterAt(int at) =>
        delimiter is not null && text.AsSpan(at).StartsWith(delimiter, StringComparison.Ordinal);

    // A delimiter may follow a word with no space, as in END$$.
    private int WordEnd(int at)
    {
        while (at < text.Length && (IsWordPart(text[at]) || text[at] == '$') && !IsDelimiterAt(at))
            at++;
        return at;
    }

    [GeneratedRegex(@"\GDELIMITER[^\S\n]+\S{1,15}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DelimiterCommand();

    private string? DollarTag(int at)
    {
        if (!syntax.DollarQuotedStrings)
            return null;
        var end = SkipWhile(at + 1, IsWordPart);
        return end < text.Length && text[end] == '$' ? text[at..(end + 1)] : null;
    }

    private int SkipWhile(int at, Func<char, bool> predicate)
    {
        while (at < text.Length && predicate(text[at]))
            at++;
        return at;
    }

    private int LineEnd(int at) => SkipWhile(at, c => c != '\n');

    private int IndexAfter(string closer, int from)
    {
        var found = text.IndexOf(closer, from, StringComparison.Ordinal);
        return found < 0 ? NotFound : found + closer.Length;
    }

    private int QuoteEnd(int open, bool escapes)
    {
        var quote = text[open];
        for (var at = open + 1; at < text.Length; at++)
        {
            if (escapes && text[at] == '\\')
            {
                at++;
            }
            else if (text[at] == quote)
            {
                at++;
                var isDoubled = at < text.Length && text[at] == quote;
                if (!isDoubled)
                    return at;
            }
        }

        return NotFound;
    }

    private int CommentEnd(int open)
    {
        var depth = 1;
        for (var at = open + 2; at < text.Length - 1; at++)
        {
            var step = (text[at], text[at + 1]) switch
            {
                ('*', '/') => -1,
                ('/', '*') when syntax.NestedComments => 1,
                _ => 0,
            };
            if (step != 0)
                at++;
            depth += step;
            if (depth == 0)
                return at + 1;
        }

        return NotFound;
    }
}
