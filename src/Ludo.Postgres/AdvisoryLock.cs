using System.Data;
using System.Data.Common;
using Ludo.Data;

namespace Ludo.Postgres;

/// <summary>Named locks, on PostgreSQL's advisory locks.</summary>
internal sealed class AdvisoryLock(DbConnection connection, string name) : IAsyncDisposable
{
    public static async Task<IAsyncDisposable?> TryAcquire(
        DbConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        var (key, values) = KeyOf(name);
        var isAcquired = await connection.ScalarAsync($"SELECT pg_try_advisory_lock({key})", cancellation, values);
        return isAcquired is true ? new AdvisoryLock(connection, name) : null;
    }

    public static Task AcquireForTransaction(DbTransaction transaction, string name, CancellationToken cancellation)
    {
        var (key, values) = KeyOf(name);
        return transaction.ExecuteAsync($"SELECT pg_advisory_xact_lock({key})", cancellation, values);
    }

    public async ValueTask DisposeAsync()
    {
        if (connection.State != ConnectionState.Open)
            return;
        var (key, values) = KeyOf(name);
        try
        {
            await connection.ScalarAsync($"SELECT pg_advisory_unlock({key})", CancellationToken.None, values);
        }
        catch (DbException)
        {
            // The lock ends with its connection anyway.
        }
    }

    // Advisory locks are identified by numbers. Nodes of different versions must exclude each other during a rolling
    // upgrade, so the number of a name never changes. The two constants are "LudoEvol" and "LudoFixt" in ASCII.
    private static (string Sql, object?[] Values) KeyOf(string name) =>
        name.Split('/', 2) switch
        {
            ["ludo_evolutions"] => ("@p0", [0x4C75646F45766F6C]),
            ["ludo_fixtures"] => ("@p0", [0x4C75646F46697874]),
            [var group, var item] => ("hashtext(@p0), hashtext(@p1)", [group, item]),
            _ => ("hashtext(@p0)", [name]),
        };
}
