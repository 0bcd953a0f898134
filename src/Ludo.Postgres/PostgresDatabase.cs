using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Ludo.Data;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using Npgsql.EntityFrameworkCore.PostgreSQL.Storage.Internal;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.Postgres;

internal sealed partial class PostgresDatabase(
    Dialect dialect,
    DatabaseSettings settings,
    NpgsqlConnectionStringBuilder options,
    TestDatabase? testDatabase
) : Database(dialect, settings)
{
    private QueryRules rules = new(PostgresSettings.NullsFirst.Read(settings.Config));

    public override bool IsTemporary => testDatabase is not null;

    public override string Location
    {
        get
        {
            var hosts = options.Host!.Contains(',') ? options.Host : $"{options.Host}:{options.Port}";
            return $"{hosts}/{options.Database ?? options.Username}";
        }
    }

    public override string ConnectionString { get; } = options.ToString();

    protected override string ConstraintColumnsQuery =>
        """
            SELECT t.relname::text, a.attname::text
            FROM (SELECT conrelid, conkey FROM pg_constraint WHERE conname = @p0 AND contype = 'f'
                UNION SELECT i.indrelid, (i.indkey::int2[])[0:i.indnkeyatts - 1]
                FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE c.relname = @p0) r(owner, numbers)
            JOIN pg_class t ON t.oid = r.owner CROSS JOIN unnest(r.numbers) WITH ORDINALITY k(number, place)
            JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.number ORDER BY k.place
            """;

    protected override PoolSettings? Pool { get; } =
        options.Pooling ? new(options.MaxPoolSize, options.MinPoolSize, TimeSpan.FromSeconds(options.Timeout)) : null;

    public override DbConnection CreateConnection(bool pooled) =>
        new NpgsqlConnection(pooled ? ConnectionString : ConnectionString + ";Pooling=false;Command Timeout=0");

    public override Task<IAsyncDisposable?> TryLock(
        DbConnection connection,
        string name,
        CancellationToken cancellationToken = default
    ) => AdvisoryLock.TryAcquire(connection, name, cancellationToken);

    public override Task Lock(DbTransaction transaction, string name, CancellationToken cancellationToken = default) =>
        AdvisoryLock.AcquireForTransaction(transaction, name, cancellationToken);

    public override async Task Notify(string channel, string message, CancellationToken cancellationToken = default)
    {
        await using var connection = await OpenPooled(cancellationToken);
        await connection.ScalarAsync("SELECT pg_notify(@p0, @p1)", cancellationToken, channel, message);
    }

    public override async Task Listen(
        string channel,
        Action<string> receive,
        CancellationToken cancellationToken = default
    )
    {
        // The keepalive finds a connection that has died in silence.
        await using var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false;Keepalive=30");
        connection.Notification += (_, notification) => receive(notification.Payload);
        await connection.OpenAsync(cancellationToken);
        await connection.ScalarAsync($"LISTEN {Dialect.QuoteIdentifier(channel)}", cancellationToken);
        while (true)
            await connection.WaitAsync(cancellationToken);
    }

    public override string GetErrorMessage(Exception exception) =>
        exception switch
        {
            PostgresException error => string.Join(
                ' ',
                new[] { error.MessageText, error.Hint }.OfType<string>().Select(part => part.TrimEnd('.') + ".")
            ),
            NpgsqlException { InnerException: { } cause } =>
                $"{exception.Message.TrimEnd('.')}: {base.GetErrorMessage(cause)}",
            _ => base.GetErrorMessage(exception),
        };

    public override DatabaseErrorKind GetErrorKind(Exception exception) =>
        exception switch
        {
            PostgresException { SqlState: PostgresErrorCodes.SyntaxError, Routine: "scanner_yyerror" } =>
                DatabaseErrorKind.UnexpectedToken,
            PostgresException { SqlState: PostgresErrorCodes.SyntaxError, Routine: "plpgsql_yyerror" } =>
                DatabaseErrorKind.UnexpectedToken,
            PostgresException { SqlState: PostgresErrorCodes.SyntaxError } => DatabaseErrorKind.InvalidSyntax,
            PostgresException { SqlState: PostgresErrorCodes.ActiveSqlTransaction } =>
                DatabaseErrorKind.NotAllowedInTransaction,
            PostgresException
            {
                SqlState: PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected
            } => DatabaseErrorKind.SerializationFailure,
            _ => DatabaseErrorKind.Other,
        };

    protected override void Configure(DbContextOptionsBuilder options) =>
        PostgresDialect.UseProvider(options, ConnectionString, rules);

    protected override ConstraintError? ReadConstraintError(DbException exception)
    {
        if (exception is not PostgresException error)
            return null;
        var isForeignKey =
            error.SqlState is PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation;
        return isForeignKey || error.SqlState == PostgresErrorCodes.UniqueViolation
            ? new ConstraintError(isForeignKey) { Name = error.ConstraintName, Table = error.TableName }
            : null;
    }

    // The server counts code points, from 1.
    protected override int? GetErrorOffset(Exception exception, DbConnection connection, string sql) =>
        exception is PostgresException { Position: > 0 } error
            ? sql.EnumerateRunes().Take(error.Position - 1).Sum(rune => rune.Utf16SequenceLength)
            : null;

    protected override DbCommand CreateCommand(DbConnection connection, SqlStatement statement)
    {
        // Npgsql would split BEGIN ATOMIC ... END at its semicolons, unless the command has a positional parameter.
        var command = base.CreateCommand(connection, statement);
        if (statement.Contains(";"))
            command.Parameters.Add(new NpgsqlParameter { Value = 0 });
        return command;
    }

    protected override void ResetSession(DbConnection connection)
    {
        connection.Execute("RESET ROLE; RESET ALL");
        DetectLostClient(connection);
    }

    // Npgsql reads the types once for each connection string, and could not read one that a later script adds.
    protected override void ClearSchemaCache(DbConnection connection)
    {
        using var pooled = new NpgsqlConnection(ConnectionString);
        pooled.Open();
        pooled.ReloadTypes();
        ((NpgsqlConnection)connection).ReloadTypes();
    }

    // MapEnum and plugins give a context a data source, whose connections alone know those types.
    [SuppressMessage("Usage", "EF1001", Justification = "The provider has no public way to get the data source.")]
    protected override bool HasOwnDataSource(DbContext context) =>
        context.GetService<IRelationalConnection>() is INpgsqlRelationalConnection { DataSource: not null };

    protected override async Task<bool> IsBlockedBy(
        DbConnection waiter,
        DbConnection holder,
        CancellationToken cancellationToken
    )
    {
        object[] ids = [((NpgsqlConnection)waiter).ProcessID, ((NpgsqlConnection)holder).ProcessID];
        await using var connection = await CreateConnection(pooled: false).OpenOrDispose(cancellationToken);
        return await connection.ScalarAsync("SELECT @p1 = ANY(pg_blocking_pids(@p0))", cancellationToken, ids) is true;
    }

    // After a failed statement, PostgreSQL answers COMMIT by rolling back with no error. Any other statement fails.
    protected override Task CheckBeforeCommit(DbTransaction transaction) =>
        transaction.ExecuteAsync("SELECT 1", CancellationToken.None);

    protected override Task SkipUsedKeys(
        DbTransaction transaction,
        string quotedTable,
        string column,
        CancellationToken cancellationToken
    )
    {
        var highestKey = $"SELECT max({Dialect.QuoteIdentifier(column)}) FROM {quotedTable}";
        var sql = $"""
            SELECT setval(s, greatest(({highestKey}), pg_sequence_last_value(s::regclass), 1))
            FROM pg_get_serial_sequence(@p0, @p1) s
            """;
        return transaction.ExecuteAsync(sql, cancellationToken, quotedTable, column);
    }

    protected override Task DeleteAllRows(
        DbTransaction transaction,
        IReadOnlyList<Table> tables,
        CancellationToken cancellationToken
    )
    {
        if (tables.Count == 0)
            return Task.CompletedTask;
        var names = string.Join(", ", tables.Select(table => table.QuotedName));
        return transaction.ExecuteAsync($"TRUNCATE {names} RESTART IDENTITY", cancellationToken);
    }

    protected override void Open(DbConnection connection)
    {
        connection.Open();
        DetectLostClient(connection);
        rules = rules with { CaseCollation = connection.Scalar(QueryRules.CaseCollationQuery) as string };
    }

    protected override void Dispose(bool disposing)
    {
        using var pooled = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
        testDatabase?.Dispose();
        base.Dispose(disposing);
    }

    // Otherwise the server finishes the statement of a process that was killed, and keeps its lock meanwhile.
    // Not every server has the setting.
    private static void DetectLostClient(DbConnection connection) =>
        connection.Execute(
            "DO $$ BEGIN PERFORM set_config('client_connection_check_interval', '500', false); "
                + "EXCEPTION WHEN OTHERS THEN END $$"
        );
}
