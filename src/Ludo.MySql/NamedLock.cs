using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Ludo.Data;
using Ludo.Data.Dialects;
using MySqlConnector;

namespace Ludo.MySql;

/// <summary>Named locks, for a session or for a transaction.</summary>
internal sealed class NamedLock(DbConnection connection, string key) : IAsyncDisposable
{
    public static async Task<IAsyncDisposable?> TryAcquire(
        DbConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        var key = KeyOf(connection, name);
        var result = await connection.ScalarAsync("SELECT coalesce(GET_LOCK(@p0, 0), 0)", cancellation, key);
        return Convert.ToInt32(result, CultureInfo.InvariantCulture) == 1 ? new NamedLock(connection, key) : null;
    }

    /// <summary>Locks a row of <c>ludo_locks</c>, since the server's own named locks outlast a transaction.</summary>
    public static async Task AcquireForTransaction(
        Database database,
        DbTransaction transaction,
        string name,
        CancellationToken cancellation
    )
    {
        const string LockRow = "INSERT INTO ludo_locks VALUES (@p0) ON DUPLICATE KEY UPDATE name = name";
        var key = KeyOf(transaction.Connection!, name);
        try
        {
            await transaction.ExecuteAsync(LockRow, cancellation, key);
        }
        catch (MySqlException failure) when (failure.ErrorCode == MySqlErrorCode.NoSuchTable)
        {
            // On the transaction's own connection, this would commit it.
            await using var other = await database.CreateConnection(pooled: false).OpenOrDispose(cancellation);
            await other.ScalarAsync(
                "CREATE TABLE IF NOT EXISTS ludo_locks (name char(64) CHARACTER SET ascii PRIMARY KEY) ENGINE=InnoDB",
                cancellation
            );
            await transaction.ExecuteAsync(LockRow, cancellation, key);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (connection.State != ConnectionState.Open)
            return;
        try
        {
            await connection.ScalarAsync("SELECT RELEASE_LOCK(@p0)", CancellationToken.None, key);
        }
        catch (DbException)
        {
            // The lock ends with its connection anyway.
        }
    }

    // All of a server's databases share the names, which have at most 64 characters. Nodes of different versions
    // must exclude each other during a rolling upgrade, so the key of a name never changes.
    private static string KeyOf(DbConnection connection, string name) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{connection.Database}/{name}")));
}
