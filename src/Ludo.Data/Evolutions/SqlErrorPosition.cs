namespace Ludo.Data;

/// <summary>The place in a script at which a database refused a statement.</summary>
/// <param name="Token">The piece of the statement to point at.</param>
/// <param name="Hint">What is probably wrong there, if the database's own words point elsewhere.</param>
internal sealed record SqlErrorPosition(SqlToken Token, string? Hint = null)
{
    private static readonly string[] StatementStarts = ["CREATE", "ALTER", "DROP", "INSERT", "UPDATE", "DELETE"];

    /// <param name="statement">What was sent.</param>
    /// <param name="offset">Where in its text the database stopped, if it says.</param>
    /// <param name="message">What the database said.</param>
    public static SqlErrorPosition Find(SqlStatement statement, int? offset, string message)
    {
        var code = statement.Code;
        var index = offset is { } known ? IndexAt(statement, known) : IndexOfName(code, message);
        var isSyntax = message.Contains("syntax error", StringComparison.Ordinal);
        if (!isSyntax || index == 0) return new SqlErrorPosition(code[index]);

        // A database notices what a line lacks at its end only in the next one, and may take that line's first word for an alias or a type.
        var first = index > 1 && code[index - 1].Line == code[index].Line && StartsLine(code, index - 1) && StartsStatement(code[index - 1]) ? index - 1 : index;
        if (!StartsLine(code, first)) return new SqlErrorPosition(code[index]);

        var before = code[first - 1];
        var hint = (before.Text, code[first].Text) switch
        {
            (",", ")") => "Remove the comma at the end of this line.",
            ("," or "(", _) or (_, ")") => null,
            _ when StartsStatement(code[first]) => "A ; may be missing at the end of this line.",
            _ when IsInsideBrackets(code, first) => "A comma may be missing at the end of this line.",
            _ => null,
        };
        return new SqlErrorPosition(hint is null ? code[index] : before, hint);
    }

    private static bool StartsStatement(SqlToken token) => StatementStarts.Any(token.Is);

    private static bool StartsLine(IReadOnlyList<SqlToken> code, int index) =>
        code[index].Line > code[index - 1].Line + code[index - 1].Text.Count(c => c == '\n');

    private static bool IsInsideBrackets(IReadOnlyList<SqlToken> code, int index) =>
        code.Take(index).Sum(token => token.Text switch { "(" => 1, ")" => -1, _ => 0 }) > 0;

    private static int IndexAt(SqlStatement statement, int offset)
    {
        var before = statement.Sql.AsSpan(0, Math.Clamp(offset, 0, statement.Sql.Length));
        var lineBreak = before.LastIndexOf('\n');
        var line = statement.Line + before.Count('\n');
        var column = lineBreak < 0 ? statement.Column + before.Length : before.Length - lineBreak;
        return statement.Code.TakeWhile(token => token.Line < line || (token.Line == line && token.Column <= column)).Count() - 1;
    }

    // As in "no such table: main.notes", or "table notes has no column named titel".
    private static int IndexOfName(IReadOnlyList<SqlToken> code, string message)
    {
        var name = message.TrimEnd('.').Split(' ', '.')[^1];
        return code.Index().FirstOrDefault(piece => piece.Item.Text.Trim('"', '`', '[', ']') == name).Index;
    }
}
