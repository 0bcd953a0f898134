using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>The place in a script at which a database rejected a statement.</summary>
/// <param name="Token">The token to point at.</param>
/// <param name="Hint">What is probably wrong there, if the database's own message points elsewhere.</param>
internal sealed record SqlErrorPosition(SqlToken Token, string? Hint = null)
{
    private static readonly string[] StatementStarts = ["CREATE", "ALTER", "DROP", "INSERT", "UPDATE", "DELETE"];
    private static readonly string[] CommonTypes = ["TEXT", "VARCHAR", "INT", "INTEGER", "BIGINT", "DECIMAL", "DATE"];

    /// <param name="statement">What was sent.</param>
    /// <param name="offset">Where in its text the database stopped, if it says.</param>
    /// <param name="message">What the database said.</param>
    /// <param name="kind">The kind of error.</param>
    public static SqlErrorPosition Find(SqlStatement statement, int? offset, string message, DatabaseErrorKind kind)
    {
        var tokens = statement.Tokens;
        var index = offset is { } known ? IndexAt(statement, known) : IndexOfName(tokens, message);
        if (kind != DatabaseErrorKind.UnexpectedToken || index == 0)
            return new SqlErrorPosition(tokens[index]);

        // A database notices what a line lacks at its end only in the next one, and may take that line's first
        // word for an alias, a type or an option.
        var isSecondOnLine = index > 1 && tokens[index - 1].Line == tokens[index].Line && StartsLine(tokens, index - 1);
        var startsSomethingNew = StartsStatement(tokens[index - 1]) || CommonTypes.Any(tokens[index].Is);
        var first = isSecondOnLine && startsSomethingNew ? index - 1 : index;
        if (!StartsLine(tokens, first))
            return new SqlErrorPosition(tokens[index]);

        var before = tokens[first - 1];
        var hint = (before.Text, tokens[first].Text) switch
        {
            (",", ")") => "Remove the comma at the end of this line.",
            ("," or "(", _) or (_, ")") => null,
            _ when StartsStatement(tokens[first]) => "A ; may be missing at the end of this line.",
            _ when IsInsideBrackets(tokens, first) => "A comma may be missing at the end of this line.",
            _ => null,
        };
        return new SqlErrorPosition(hint is null ? tokens[index] : before, hint);
    }

    private static bool StartsStatement(SqlToken token) => StatementStarts.Any(token.Is);

    private static bool StartsLine(IReadOnlyList<SqlToken> tokens, int index) =>
        tokens[index].Line > tokens[index - 1].Line + tokens[index - 1].Text.Count(c => c == '\n');

    private static bool IsInsideBrackets(IReadOnlyList<SqlToken> tokens, int index) =>
        tokens
            .Take(index)
            .Sum(token =>
                token.Text switch
                {
                    "(" => 1,
                    ")" => -1,
                    _ => 0,
                }
            ) > 0;

    private static int IndexAt(SqlStatement statement, int offset)
    {
        var before = statement.Sql.AsSpan(0, Math.Clamp(offset, 0, statement.Sql.Length));
        var lineBreak = before.LastIndexOf('\n');
        var line = statement.Line + before.Count('\n');
        var column = lineBreak < 0 ? statement.Column + before.Length : before.Length - lineBreak;
        return statement
                .Tokens.TakeWhile(token => token.Line < line || (token.Line == line && token.Column <= column))
                .Count() - 1;
    }

    // The message's first quoted word, as in "Unknown column 'titel' in 'SELECT'", or else its last word, as in
    // "no such table: main.notes".
    private static int IndexOfName(IReadOnlyList<SqlToken> tokens, string message)
    {
        var quoted = message.Split('\'') is [_, var first, _, ..] ? first.Split('.')[^1] : null;
        var name = quoted ?? message.TrimEnd('.').Split(' ', '.')[^1];
        return tokens.Index().FirstOrDefault(token => token.Item.Text.Trim('"', '`', '[', ']') == name).Index;
    }
}
