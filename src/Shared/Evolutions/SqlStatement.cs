namespace Ludo.Data.Dialects;

// Ludo.Data makes this type public. In the ludo command it stays internal.
sealed partial class SqlStatement
{
    private static readonly string[] DataKeywords =
    [
        "SELECT",
        "INSERT",
        "UPDATE",
        "DELETE",
        "REPLACE",
        "MERGE",
        "WITH",
    ];

    internal SqlStatement(string sql, IReadOnlyList<SqlToken> tokens)
    {
        Sql = sql;
        Tokens = tokens;
    }

    /// <summary>The text to send to the database, without the final semicolon.</summary>
    public string Sql { get; }

    /// <summary>The tokens, without comments and white space.</summary>
    internal IReadOnlyList<SqlToken> Tokens { get; }

    internal int Line => Tokens[0].Line;

    internal int Column => Tokens[0].Column;

    internal bool BeginsTransaction => StartsWith("BEGIN") || StartsWith("START", "TRANSACTION");

    internal bool Commits => StartsWith("COMMIT") || StartsWith("END");

    internal bool RollsBack => (StartsWith("ROLLBACK") || StartsWith("ABORT")) && !Contains("TO");

    /// <summary>False only for a statement that is known to leave the schema alone.</summary>
    internal bool MayChangeSchema => !BeginsTransaction && !Commits && !DataKeywords.Any(Tokens[0].Is);

    /// <summary>Whether no database accepts it inside a transaction.</summary>
    internal bool CannotRunInTransaction => StartsWith("VACUUM") || IsConcurrentIndexChange;

    /// <summary>Why only a database's own shell could run it, as with parts of a dump; otherwise null.</summary>
    internal string? ShellOnlyReason
    {
        get
        {
            if (StartsWith("\\") || StartsWith("."))
                return "This is a command of the database's shell, and not SQL. Remove it.";
            var copiesStream = StartsWith("COPY") && (Contains("STDIN") || Contains("STDOUT"));
            return copiesStream
                ? "Only psql can COPY from STDIN or to STDOUT. Write INSERTs, as 'pg_dump --inserts' does."
                : null;
        }
    }

    private bool IsConcurrentIndexChange =>
        (StartsWith("CREATE") || StartsWith("DROP") || StartsWith("REINDEX"))
        && Tokens.Take(4).Any(token => token.Is("CONCURRENTLY"));

    /// <summary>Whether these are its first tokens, ignoring case and comments.</summary>
    public bool StartsWith(params string[] tokens) =>
        Tokens.Count >= tokens.Length && tokens.Index().All(token => Tokens[token.Index].Is(token.Item));

    /// <summary>Whether it has this token outside strings and comments, ignoring case.</summary>
    public bool Contains(string token) => Tokens.Any(own => own.Is(token));

    /// <summary>The BEGIN that no COMMIT or ROLLBACK follows, if there is one.</summary>
    internal static SqlStatement? FindUnclosedBegin(IEnumerable<SqlStatement> statements)
    {
        var last = statements.LastOrDefault(each => each.BeginsTransaction || each.Commits || each.RollsBack);
        return last is { BeginsTransaction: true } ? last : null;
    }
}
