using System.Text;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Finds the statements in SQL as a database's own shell would.</summary>
internal sealed class SqlSplitter
{
    private readonly List<SqlToken> tokens;
    private readonly List<SqlToken> code = [];
    private readonly StringBuilder sql = new();
    private int codeLength;
    private int brackets;
    private int blocks;
    private bool isRoutine;
    private bool endsAtSemicolon = true;

    private SqlSplitter(List<SqlToken> tokens) => this.tokens = tokens;

    public List<SqlStatement> Statements { get; } = [];

    /// <summary>The quoted text or comment that never ends, if there is one.</summary>
    public SqlToken? Unclosed => tokens is [.., { Kind: SqlTokenKind.Unclosed } last] ? last : null;

    /// <summary>Splits the text of an evolution, in which, as in Play, <c>;;</c> stands for one semicolon.</summary>
    /// <remarks>A script with a <c>DELIMITER</c> command is not Play's, and a dump sets it to <c>;;</c>.</remarks>
    public static SqlSplitter SplitScript(string text, SqlSyntax syntax, int firstLine)
    {
        var mayHaveCommand = syntax.DelimiterCommand && text.Contains("DELIMITER", StringComparison.OrdinalIgnoreCase);
        var hasCommand =
            mayHaveCommand
            && SqlLexer.Read(text, syntax, firstLine).Exists(token => token.Kind == SqlTokenKind.DelimiterCommand);
        return Split(hasCommand ? text : text.Replace(";;", ";", StringComparison.Ordinal), syntax, firstLine);
    }

    public static SqlSplitter Split(string text, SqlSyntax syntax, int firstLine = 1)
    {
        var splitter = new SqlSplitter(SqlLexer.Read(text, syntax, firstLine));
        for (var index = 0; index < splitter.tokens.Count; index++)
            splitter.Consume(index);
        splitter.EndStatement();
        return splitter;
    }

    private static bool IsAny(SqlToken token, params ReadOnlySpan<string> words)
    {
        foreach (var word in words)
        {
            if (token.Is(word))
                return true;
        }

        return false;
    }

    private void Consume(int index)
    {
        var token = tokens[index];
        if (token.Kind is SqlTokenKind.DelimiterCommand or SqlTokenKind.Delimiter)
        {
            EndStatement();
            if (token.Kind == SqlTokenKind.DelimiterCommand)
                endsAtSemicolon = token.NewDelimiter is null;
        }
        else if (!token.IsCode)
        {
            if (code.Count > 0)
                sql.Append(token.Kind == SqlTokenKind.Comment ? token.Text : PlainSpace(token.Text));
        }
        else if (token.Text == ";" && endsAtSemicolon && brackets == 0 && blocks == 0)
        {
            EndStatement();
        }
        else
        {
            if (token.Text is "(" or "[")
                brackets++;
            else if (token.Text is ")" or "]" && brackets > 0)
                brackets--;
            if (token.Kind == SqlTokenKind.Word && brackets == 0 && code.Count > 0)
                TrackBlocks(token, index);
            code.Add(token);
            sql.Append(token.Text);
            codeLength = sql.Length;
        }
    }

    private static string PlainSpace(string blank) =>
        blank[0] == '#' ? "" : string.Concat(blank.Select(c => c is '\n' or '\t' ? c : ' '));

    // The body of a trigger or a routine lies between BEGIN and an END that follows a semicolon, which the END of
    // a CASE never does. 'begin' can also be the name of a column.
    private void TrackBlocks(SqlToken word, int index)
    {
        if (!isRoutine)
        {
            isRoutine = code.Count < 12 && code[0].Is("CREATE") && IsAny(word, "TRIGGER", "FUNCTION", "PROCEDURE");
        }
        else if (word.Is("BEGIN"))
        {
            var opens =
                blocks == 0
                    ? code[^1].Text != "."
                        && NextCode(index) is { Kind: SqlTokenKind.Word } next
                        && !IsAny(next, "ON", "OR", "FOR", "EXECUTE")
                    : code[^1].Text == ";";
            if (opens)
                blocks++;
        }
        else if (word.Is("END") && blocks > 0 && IsAny(code[^1], ";", "ATOMIC"))
        {
            if (NextCode(index) is not { } next || !IsAny(next, "IF", "LOOP", "WHILE", "REPEAT", "CASE"))
                blocks--;
        }
    }

    private SqlToken? NextCode(int index)
    {
        for (var next = index + 1; next < tokens.Count; next++)
        {
            if (tokens[next].IsCode)
                return tokens[next];
        }

        return null;
    }

    private void EndStatement()
    {
        if (code.Count > 0)
            Statements.Add(new SqlStatement(sql.ToString(0, codeLength), [.. code]));
        code.Clear();
        sql.Clear();
        brackets = 0;
        blocks = 0;
        isRoutine = false;
    }
}
