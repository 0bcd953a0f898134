using System.Data;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>A command that waits for its connection's turn if it may write.</summary>
/// <remarks>
/// The driver's asynchronous methods only call the blocking ones, so each is overridden to wait first.
/// </remarks>
internal sealed class QueuedCommand : SqliteCommand
{
    private static readonly string[] ReadingKeywords =
    [
        "SELECT",
        "VALUES",
        "EXPLAIN",
        "PRAGMA",
        "COMMIT",
        "END",
        "ROLLBACK",
    ];

    // Set while a reader is open: a statement with RETURNING has not finished until its rows are read.
    private QueuedConnection? readerConnection;

    protected override SqliteDataReader? DataReader
    {
        get => base.DataReader;
        set
        {
            base.DataReader = value;
            if (value is null)
                Interlocked.Exchange(ref readerConnection, null)?.EndWrite();
        }
    }

    public override SqliteDataReader ExecuteReader(CommandBehavior behavior)
    {
        if (FindWritingConnection() is not { } connection)
            return base.ExecuteReader(behavior);

        BlockingWait.For(connection.BeginWrite(CommandTimeout, CancellationToken.None));
        try
        {
            var reader = base.ExecuteReader(behavior);
            readerConnection = connection;
            return reader;
        }
        catch
        {
            connection.EndWrite();
            throw;
        }
    }

    public override Task<SqliteDataReader> ExecuteReaderAsync(
        CommandBehavior behavior,
        CancellationToken cancellationToken
    ) => InTurn(() => ExecuteReader(behavior), cancellationToken);

    public override Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken) =>
        InTurn(ExecuteNonQuery, cancellationToken);

    public override Task<object?> ExecuteScalarAsync(CancellationToken cancellationToken) =>
        InTurn(ExecuteScalar, cancellationToken);

    /// <summary>False only if every statement is known to leave the database alone.</summary>
    internal static bool MayWrite(string sql)
    {
        var text = sql.AsSpan().Trim().TrimEnd(';');
        var isOneStatement = !text.Contains(';');
        if (isOneStatement && text.StartsWith("SELECT", StringComparison.OrdinalIgnoreCase))
            return false;
        if (
            text.StartsWith("INSERT", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("UPDATE", StringComparison.OrdinalIgnoreCase)
        )
            return true;
        return SqlSplitter.Split(sql, SqliteSyntax.Rules).Statements.Exists(MayWrite);
    }

    private static bool MayWrite(SqlStatement statement)
    {
        // A deferred transaction takes no lock until its first write.
        if (statement.StartsWith("BEGIN"))
            return statement.Contains("IMMEDIATE") || statement.Contains("EXCLUSIVE");
        if (statement.StartsWith("WITH"))
            return statement.Contains("INTO") || statement.Contains("UPDATE") || statement.Contains("DELETE");
        return !ReadingKeywords.Any(keyword => statement.StartsWith(keyword));
    }

    // One that has the turn counts every command, so that it notices a COMMIT in plain SQL.
    private QueuedConnection? FindWritingConnection() =>
        Connection is QueuedConnection { State: ConnectionState.Open } connection
        && (connection.HasTurn || MayWrite(CommandText))
            ? connection
            : null;

    private async Task<T> InTurn<T>(Func<T> execute, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (FindWritingConnection() is not { } connection)
            return execute();

        await connection.BeginWrite(CommandTimeout, cancellation).ConfigureAwait(false);
        try
        {
            return execute();
        }
        finally
        {
            connection.EndWrite();
        }
    }
}
