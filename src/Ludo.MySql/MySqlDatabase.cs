using System.Data;
using System.Data.Common;
using Ludo.Data;
using Ludo.Data.Dialects;
using Microsoft.EntityFrameworkCore;
using MySqlConnector;

namespace Ludo.MySql;

internal sealed partial class MySqlDatabase(
    Dialect dialect,
    DatabaseSettings settings,
    MySqlConnectionStringBuilder options,
    TestDatabase? testDatabase
) : Database(dialect, settings)
{
    private const string StartSavepoint = "ludo_start";

    private MySqlSession? session;

    public override bool IsTemporary => testDatabase is not null;

    public override string Location => $"{options.Server}:{options.Port}/{options.Database}";

    public override string ConnectionString { get; } = options.ConnectionString;

    protected override PoolSettings? Pool { get; } =
        options.Pooling
            ? new(
                (int)options.MaximumPoolSize,
                (int)options.MinimumPoolSize,
                TimeSpan.FromSeconds(options.ConnectionTimeout)
            )
            : null;

    protected override string ConstraintColumnsQuery =>
        """
            SELECT table_name, column_name FROM information_schema.key_column_usage
            WHERE table_schema = database() AND constraint_name = @p0 ORDER BY ordinal_position
            """;

    // The application's start opens a connection before anything else does. A command may get here without one.
    private MySqlSession Session => session ?? MySqlSession.Unknown;

    public override DbConnection CreateConnection(bool pooled) =>
        new MySqlConnection(pooled ? ConnectionString : ConnectionString + ";Pooling=false;DefaultCommandTimeout=0");

    public override async Task<DbConnection> OpenPooled(CancellationToken cancellationToken = default)
    {
        var connection = await base.OpenPooled(cancellationToken);
        try
        {
            await Session.Prepare(connection, cancellationToken);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public override Task<IAsyncDisposable?> TryLock(
        DbConnection connection,
        string name,
        CancellationToken cancellationToken = default
    ) => NamedLock.TryAcquire(connection, name, cancellationToken);

    public override Task Lock(DbTransaction transaction, string name, CancellationToken cancellationToken = default) =>
        NamedLock.AcquireForTransaction(this, transaction, name, cancellationToken);

    public override string GetErrorMessage(Exception exception) =>
        MySqlErrors.ShortMessage(exception) ?? base.GetErrorMessage(exception);

    public override DatabaseErrorKind GetErrorKind(Exception exception) => MySqlErrors.KindOf(exception);

    protected override void Configure(DbContextOptionsBuilder options)
    {
        MySqlDialect.UseProvider(options, ConnectionString, Session.Version);
        options.AddInterceptors(Session);
    }

    protected override ConstraintError? ReadConstraintError(DbException exception) =>
        MySqlErrors.ReadConstraint(exception);

    protected override int? GetErrorOffset(Exception exception, DbConnection connection, string sql) =>
        MySqlErrors.OffsetOf(exception, sql);

    protected override void CheckSyntax(DbConnection connection, SqlStatement statement)
    {
        try
        {
            connection.Execute("PREPARE ludo_check FROM @p0", statement.Sql);
            connection.Execute("DEALLOCATE PREPARE ludo_check");
        }
        catch (MySqlException failure) when (failure.ErrorCode != MySqlErrorCode.ParseError)
        {
            // Its tables may not exist yet, and not every statement can be prepared.
        }
    }

    protected override void ResetSession(DbConnection connection) =>
        connection.Execute(
            $"""
            UNLOCK TABLES; USE {Dialect.QuoteIdentifier(options.Database)}; SET NAMES utf8mb4;
            SET autocommit = 1, foreign_key_checks = 1, unique_checks = 1; {MySqlSession.Setup}
            """
        );

    // MySQL's repeatable read lets two transactions overwrite each other's change, where PostgreSQL's stops one.
    protected override IsolationLevel AdjustIsolationLevel(IsolationLevel level) =>
        level == IsolationLevel.RepeatableRead ? IsolationLevel.Serializable : level;

    // A deadlock rolls the transaction back, and a later COMMIT then succeeds. Only the savepoint is seen to be gone.
    protected override Task AfterBegin(DbTransaction transaction, CancellationToken cancellationToken) =>
        transaction.SaveAsync(StartSavepoint, cancellationToken);

    protected override async Task CheckBeforeCommit(DbTransaction transaction)
    {
        try
        {
            await transaction.ReleaseAsync(StartSavepoint);
        }
        catch (MySqlException failure) when (failure.ErrorCode == MySqlErrorCode.StoredProcedureDoesNotExist)
        {
            throw new InvalidOperationException(
                $"The {this} ended the transaction early, after a deadlock whose exception was caught or at a "
                    + "schema change. Let such an exception through, and change the schema in an evolution.",
                failure
            );
        }
    }

    protected override async Task<bool> IsBlockedBy(
        DbConnection waiter,
        DbConnection holder,
        CancellationToken cancellationToken
    )
    {
        const string Sql = "SELECT 1 FROM sys.innodb_lock_waits WHERE waiting_pid = @p0 AND blocking_pid = @p1";
        object[] ids = [((MySqlConnection)waiter).ServerThread, ((MySqlConnection)holder).ServerThread];
        await using var connection = await CreateConnection(pooled: false).OpenOrDispose(cancellationToken);
        return await connection.ScalarAsync(Sql, cancellationToken, ids) is not null;
    }

    // TRUNCATE would commit the transaction.
    protected override async Task DeleteAllRows(
        DbTransaction transaction,
        IReadOnlyList<Table> tables,
        CancellationToken cancellationToken
    )
    {
        await transaction.ExecuteAsync("SET foreign_key_checks = 0", cancellationToken);
        try
        {
            // Twice, since a trigger may write to a table that has been emptied already.
            foreach (var table in tables.Concat(tables))
                await transaction.ExecuteAsync($"DELETE FROM {table.QuotedName}", cancellationToken);
        }
        finally
        {
            await transaction.ExecuteAsync("SET foreign_key_checks = 1", CancellationToken.None);
        }
    }

    protected override async Task RestartKeys(IReadOnlyList<Table> tables, CancellationToken cancellationToken)
    {
        await using var connection = await OpenPooled(cancellationToken);
        foreach (var table in tables)
            await connection.ScalarAsync($"ALTER TABLE {table.QuotedName} AUTO_INCREMENT = 1", cancellationToken);
    }

    protected override void Open(DbConnection connection)
    {
        connection.Open();
        session ??= MySqlSession.Detect(connection);
        connection.Execute(MySqlSession.Setup);
    }

    protected override void Dispose(bool disposing)
    {
        using var pooled = new MySqlConnection(ConnectionString);
        MySqlConnection.ClearPool(pooled);
        testDatabase?.Dispose();
        base.Dispose(disposing);
    }
}
