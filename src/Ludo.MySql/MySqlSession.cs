using System.Data.Common;
using Ludo.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Ludo.MySql;

/// <summary>What a server is, and what each session on it needs: the time zone UTC, and no silent truncation.</summary>
/// <remarks>The driver resets a session when it reuses it, so this takes one statement for each opening.</remarks>
internal sealed class MySqlSession : DbConnectionInterceptor
{
    public const string Setup =
        "SET time_zone = '+00:00', sql_mode = concat_ws(',', nullif(@@global.sql_mode, ''), 'STRICT_TRANS_TABLES')";

    private const string DefaultsAreRight = """
        SELECT 1 FROM dual WHERE @@global.sql_mode LIKE '%STRICT%'
            AND if(@@global.time_zone = 'SYSTEM', @@system_time_zone, @@global.time_zone) IN ('UTC', '+00:00')
        """;

    private readonly bool needsSetup;

    private MySqlSession(ServerVersion version, bool needsSetup)
    {
        Version = version;
        this.needsSetup = needsSetup;
    }

    /// <summary>With no server to ask, SQL is written for a version of MySQL whose scripts MariaDB reads too.</summary>
    public static MySqlSession Unknown { get; } = new(new MySqlServerVersion(new Version(8, 0, 21)), needsSetup: true);

    public ServerVersion Version { get; }

    public static MySqlSession Detect(DbConnection connection) =>
        new(ServerVersion.Parse(connection.ServerVersion), needsSetup: connection.Scalar(DefaultsAreRight) is null);

    public Task Prepare(DbConnection connection, CancellationToken cancellation) =>
        needsSetup ? connection.ScalarAsync(Setup, cancellation) : Task.CompletedTask;

    public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData)
    {
        if (needsSetup)
            connection.Execute(Setup);
    }

    public override Task ConnectionOpenedAsync(
        DbConnection connection,
        ConnectionEndEventData eventData,
        CancellationToken cancellationToken = default
    ) => Prepare(connection, cancellationToken);
}
