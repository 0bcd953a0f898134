using System.Data.Common;
using Ludo.Data;

namespace Ludo.Jobs;

/// <summary>
/// The table <c>ludo_jobs</c>. A row is a job on its way to Quartz, or one that has failed permanently.
/// </summary>
/// <remarks>
/// Quartz can join a transaction, but then holds its own lock until the commit, which stops every node from starting
/// jobs meanwhile. So a transaction writes a row here instead.
/// </remarks>
internal static class JobTable
{
    public const string Name = "ludo_jobs";
    public const string Outbox = "outbox";
    public const string Failed = "failed";

    public static async Task Add(
        DbConnection connection,
        DbTransaction? transaction,
        StoredJob job,
        CancellationToken cancellation,
        string state = Outbox
    )
    {
        await using var command = connection.Command(
            "INSERT INTO ludo_jobs VALUES (@p0, @p1, @p2)",
            $"{Guid.CreateVersion7():N}",
            state,
            job.ToJson()
        );
        command.Transaction = transaction;
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public static Task Remove(DbTransaction transaction, string rowId) =>
        transaction.ExecuteAsync("DELETE FROM ludo_jobs WHERE id = @p0", CancellationToken.None, rowId);

    public static async Task<List<(string RowId, StoredJob Job)>> Read(
        DbConnection connection,
        DbTransaction? transaction,
        string state,
        string suffix,
        CancellationToken cancellation
    )
    {
        await using var command = connection.Command(
            $"SELECT id, job FROM ludo_jobs WHERE state = @p0 ORDER BY id {suffix}",
            state
        );
        command.Transaction = transaction;
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<(string, StoredJob)> rows = [];
        while (await reader.ReadAsync(cancellation))
            rows.Add((reader.GetString(0), StoredJob.Parse(reader.GetString(1))));
        return rows;
    }
}
