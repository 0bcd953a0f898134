using System.Data.Common;

namespace Ludo.Jobs;

/// <summary>The table <c>ludo_jobs</c>. A row is a job on its way to Quartz, or one that has failed for good.</summary>
/// <remarks>
/// Quartz can join a transaction, but then holds its own lock until the commit, which stops every node from starting jobs meanwhile.
/// So a transaction writes a row here instead.
/// </remarks>
internal static class JobTable
{
    public const string Outbox = "outbox";
    public const string Failed = "failed";

    public static Task Add(DbConnection connection, DbTransaction? transaction, StoredJob job, CancellationToken cancellation, string state = Outbox) =>
        connection.Ask(transaction, "INSERT INTO ludo_jobs VALUES (@p0, @p1, @p2)", cancellation, $"{Guid.CreateVersion7():N}", state, job.ToJson());

    public static Task Remove(DbConnection connection, DbTransaction? transaction, string row, CancellationToken cancellation) =>
        connection.Ask(transaction, "DELETE FROM ludo_jobs WHERE id = @p0", cancellation, row);

    public static async Task<List<(string Row, StoredJob Job)>> Read(
        DbConnection connection, DbTransaction? transaction, string state, string suffix, CancellationToken cancellation)
    {
        await using var command = Command(connection, transaction, $"SELECT id, job FROM ludo_jobs WHERE state = @p0 ORDER BY id {suffix}", [state]);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<(string, StoredJob)> rows = [];
        while (await reader.ReadAsync(cancellation)) rows.Add((reader.GetString(0), StoredJob.Parse(reader.GetString(1))));
        return rows;
    }

    /// <summary>Runs a statement whose values are <c>@p0</c>, <c>@p1</c> and so on, and gives the first value that it returns.</summary>
    public static async Task<object?> Ask(
        this DbConnection connection, DbTransaction? transaction, string sql, CancellationToken cancellation, params object[] values)
    {
        await using var command = Command(connection, transaction, sql, values);
        return await command.ExecuteScalarAsync(cancellation);
    }

    private static DbCommand Command(DbConnection connection, DbTransaction? transaction, string sql, object[] values)
    {
        var command = Data.Sql.Command(connection, sql, values);
        command.Transaction = transaction;
        return command;
    }
}
