using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Text;
using Ludo.Data;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>A connection on which the queue's SQL runs, and its transaction if it has one.</summary>
/// <remarks>
/// Ids, states, numbers, hashes and queues' names are written into the SQL. All other text is a parameter.
/// </remarks>
internal sealed class QueueSession(
    JobStore store,
    DbConnection connection,
    DbTransaction? joined,
    CancellationToken cancellation
)
{
    private const int TimeoutSeconds = 30;

    private readonly StringBuilder deferred = new();
    private DbTransaction? transaction = joined;

    public Dialect Dialect => store.Database.Dialect;

    public QueueClock Clock => store.Clock;

    public static string List(IEnumerable<Guid> ids) => string.Join(", ", ids.Select(id => $"'{id:N}'"));

    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The end of a query that locks its first rows, and passes over those that others have locked.</summary>
    public string TakeUnlocked(int count) => $"{Dialect.LimitClause(count, offset: 0)} {Dialect.SkipLockedClause}";

    /// <summary>Commits after the work, or rolls back if it fails.</summary>
    public async Task<T> InTransaction<T>(Func<Task<T>> work)
    {
        await using var own = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        transaction = own;
        try
        {
            var result = await work();
            await Flush();
            await own.CommitAsync(cancellation);
            return result;
        }
        finally
        {
            transaction = null;
            deferred.Clear();
        }
    }

    /// <summary>
    /// The same in fewer round trips. If it fails, the caller must close the connection, which rolls back.
    /// </summary>
    /// <param name="work">The work.</param>
    /// <param name="idleTimeout">How long the server lets this process be silent before it frees the locks.</param>
    public async Task<T> InQuickTransaction<T>(Func<Task<T>> work, TimeSpan idleTimeout)
    {
        if (Dialect.BeginStatement is not { } begin)
            return await InTransaction(work);

        Defer(begin);
        if (Dialect.IdleTimeoutStatement(idleTimeout) is { } limit)
            Defer(limit);
        var result = await work();
        Defer("COMMIT");
        await Flush();
        return result;
    }

    /// <summary>Sends a statement of a transaction along with the next, which saves a round trip.</summary>
    public void Defer(string sql) => deferred.Append(sql).Append(";\n");

    /// <summary>Waits for a named lock, and holds it until <see cref="InTransaction"/> ends.</summary>
    public async Task Lock(string name)
    {
        await Flush();
        await store.Database.Lock(transaction!, name, cancellation);
    }

    /// <summary>Runs one statement, and returns how many rows it matched.</summary>
    public async Task<int> Execute(string sql, params object?[] values)
    {
        await Flush();
        await using var command = CreateCommand(sql, values);
        return await command.ExecuteNonQueryAsync(cancellation);
    }

    public async Task<List<T>> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        await using var command = CreateCommand(sql, values);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));
        return rows;
    }

    public Task<List<Guid>> QueryIds(string sql, params object?[] values) => Query(sql, row => row.Id(0), values);

    /// <summary>
    /// Whether a query runs at all, as it does once its tables are there. Use it outside a transaction.
    /// </summary>
    public async Task<bool> CanRun(string sql)
    {
        try
        {
            await Query(sql, _ => 0);
            return true;
        }
        catch (DbException) when (connection.State == ConnectionState.Open)
        {
            return false;
        }
    }

    private async Task Flush()
    {
        if (deferred.Length == 0)
            return;
        await using var command = CreateCommand("", []);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    private DbCommand CreateCommand(string sql, object?[] values)
    {
        var command = connection.Command(deferred.Append(sql).ToString(), values);
        deferred.Clear();
        command.Transaction = transaction;
        command.CommandTimeout = TimeoutSeconds;
        return command;
    }
}
