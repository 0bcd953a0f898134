using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Reads a statement token by token, and gives parts of it back as they were written.</summary>
/// <remarks>It never throws. Past the end, every token is empty.</remarks>
internal sealed class SqlCursor
{
    private static readonly SqlToken EndToken = new(SqlTokenKind.Symbol, "", 0, 0);

    private readonly string sql;
    private readonly List<SqlToken> tokens;
    private readonly List<int> offsets;
    private readonly int end;

    public SqlCursor(string sql, Dialect dialect)
    {
        this.sql = sql;
        Dialect = dialect;
        tokens = [];
        offsets = [];
        var offset = 0;
        foreach (var token in SqlLexer.Read(sql, dialect.Syntax, 1))
        {
            if (token.IsCode)
            {
                tokens.Add(token);
                offsets.Add(offset);
            }

            offset += token.Text.Length;
        }

        end = tokens.Count;
    }

    private SqlCursor(SqlCursor whole, int start, int end)
    {
        sql = whole.sql;
        tokens = whole.tokens;
        offsets = whole.offsets;
        Dialect = whole.Dialect;
        CurrentSchema = whole.CurrentSchema;
        Position = start;
        this.end = end;
    }

    public Dialect Dialect { get; }

    /// <summary>The schema of names that have none, if a script has chosen one.</summary>
    public string? CurrentSchema { get; init; }

    public int Position { get; private set; }

    public bool AtEnd => Position >= end;

    public SqlToken Current => Peek(0);

    public IEnumerable<SqlToken> Remaining => tokens.Take(Position..end);

    /// <summary>Whether all that is left stands in one pair of parentheses.</summary>
    public bool IsOneGroup => Is("(") && EndOfItem() == end && tokens[end - 1].Text == ")";

    public SqlToken Peek(int ahead) => Position + ahead < end ? tokens[Position + ahead] : EndToken;

    /// <summary>A second cursor at the same place, for looking ahead.</summary>
    public SqlCursor Copy() => new(this, Position, end);

    /// <summary>Whether these words come next.</summary>
    public bool Is(params ReadOnlySpan<string> words)
    {
        for (var index = 0; index < words.Length; index++)
        {
            if (!Peek(index).Is(words[index]))
                return false;
        }

        return true;
    }

    /// <summary>Whether one of these words comes next.</summary>
    public bool IsAny(params string[] words) => Array.Exists(words, Current.Is);

    /// <summary>Moves past these words, if they come next.</summary>
    public bool Take(params ReadOnlySpan<string> words)
    {
        if (!Is(words))
            return false;
        Position += words.Length;
        return true;
    }

    /// <summary>Moves past one of these words, if it comes next.</summary>
    public bool TakeAny(params string[] words) => Array.Exists(words, word => Take(word));

    /// <summary>Moves past a token, or past a whole group in parentheses or brackets.</summary>
    public void Skip() => Position = EndOfItem();

    public string TakeName()
    {
        // SQLite accepts a string as a name.
        var name = SqlText.NameOf(Current, Dialect) ?? Current.Text.Trim('\'');
        Skip();
        return name;
    }

    /// <summary>Reads a name with any number of dots.</summary>
    public List<string> TakePath()
    {
        List<string> parts = [TakeName()];
        while (Take("."))
            parts.Add(TakeName());
        return parts;
    }

    public TableName TakeTableName() => ToTableName(TakePath());

    public TableName ToTableName(List<string> path)
    {
        var schema = path.Count > 1 ? path[^2] : CurrentSchema;
        var isDefault = !Dialect.SupportsSchemas || schema == Dialect.DefaultSchema;
        return new TableName(isDefault ? null : schema, path[^1]);
    }

    /// <summary>Moves past a group in parentheses, if one comes next, and returns a cursor for its inside.</summary>
    public SqlCursor? TakeGroup()
    {
        if (!Is("("))
            return null;
        var start = Position + 1;
        Skip();
        return new SqlCursor(this, start, Math.Max(start, Position - 1));
    }

    /// <summary>Takes all that is left, as the items of a list with commas.</summary>
    public List<SqlCursor> TakeList()
    {
        List<SqlCursor> items = [];
        while (!AtEnd)
        {
            var start = Position;
            TakeUntil(",");
            items.Add(new SqlCursor(this, start, Position));
            Take(",");
        }

        return items;
    }

    /// <summary>Takes the text up to the first of these words outside parentheses, or to the end.</summary>
    public string TakeUntil(params string[] words)
    {
        var start = Position;
        while (!AtEnd && !IsAny(words))
            Skip();
        return TextFrom(start);
    }

    public string TakeRest() => TakeUntil();

    /// <summary>The text from an earlier <see cref="Position"/> to this one.</summary>
    public string TextFrom(int start) =>
        start >= Position ? "" : sql[offsets[start]..(offsets[Position - 1] + tokens[Position - 1].Text.Length)];

    private int EndOfItem()
    {
        var depth = 0;
        for (var at = Position; at < end; at++)
        {
            if (tokens[at].Text is "(" or "[")
                depth++;
            else if (tokens[at].Text is ")" or "]")
                depth--;
            if (depth <= 0)
                return at + 1;
        }

        return end;
    }
}
