using System.Data.Common;
using Ludo.Data;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>The database that jobs are stored in: the default one, or a SQLite file when there is none.</summary>
internal sealed class JobStore : IDisposable
{
    private const string PrivateFile = "db/jobs.sqlite";

    private readonly bool isPrivate;
    private readonly string? privatePath;
    private volatile bool hasTables;

    public JobStore(DatabaseCatalog databases, LudoEnvironment environment)
    {
        var configured = databases.Find();
        var isTest = environment.Mode == LudoMode.Test;
        isPrivate = configured is null;
        privatePath = isPrivate && !isTest ? Path.Combine(environment.RootPath, PrivateFile) : null;
        Database = configured ?? databases.CreatePrivate("ludo_jobs", isTest ? "mem" : $"sqlite:{PrivateFile}");
    }

    public Database Database { get; }

    /// <summary>Whether several nodes can use it.</summary>
    public bool IsShared => Database.Dialect.SupportsConcurrentWriters;

    /// <summary>False for a private file until a job is queued, so that no file is created for nothing.</summary>
    public bool Exists => !isPrivate || hasTables || File.Exists(privatePath);

    public Task<DbConnection> Open(CancellationToken cancellation, bool pooled = true) =>
        Database.CreateConnection(pooled).OpenOrDispose(cancellation);

    /// <summary>Creates Ludo's own tables if they are missing. Quartz creates its own.</summary>
    public async Task EnsureTables(CancellationToken cancellation)
    {
        if (hasTables)
            return;
        try
        {
            await CreateTables(cancellation);
        }
        catch (Exception failure) when (failure is DbException or IOException or UnauthorizedAccessException)
        {
            var reason = failure.Message.Split('\n')[0].TrimEnd('.');
            throw new LudoException(
                JobsDiagnostics.DatabaseUnreachable,
                $"The tables of jobs cannot be made in the {Database}: {reason}. "
                    + "Start once as a user who may create them.",
                innerException: failure
            );
        }

        hasTables = true;
    }

    public void Dispose()
    {
        if (isPrivate)
            Database.Dispose();
    }

    private static async Task<bool> CanReadTables(DbConnection connection, CancellationToken cancellation)
    {
        try
        {
            await connection.ScalarAsync("SELECT 1 FROM ludo_jobs, ludo_job_ticks WHERE 1 = 0", cancellation);
            return true;
        }
        catch (DbException)
        {
            return false;
        }
    }

    private async Task CreateTables(CancellationToken cancellation)
    {
        // The first unpooled connection creates the file. For a configured database, the start has done that.
        if (isPrivate)
            await Database.OpenUnpooled().DisposeAsync();
        await using var connection = await Open(cancellation);

        // A server may ask for the right to create a table even when the table exists.
        if (IsShared && await CanReadTables(connection, cancellation))
            return;

        var key = Database.Dialect.TextColumnType(isKey: true);
        var text = Database.Dialect.TextColumnType(isKey: false);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);

        // Nodes that start together would otherwise collide in the database's catalog.
        await Database.Lock(transaction, JobTable.Name, cancellation);
        await transaction.ExecuteAsync(
            $"CREATE TABLE IF NOT EXISTS ludo_jobs (id {key} PRIMARY KEY, state {text} NOT NULL, job {text} NOT NULL)",
            cancellation
        );
        if (IsShared)
        {
            await transaction.ExecuteAsync(
                $"CREATE TABLE IF NOT EXISTS ludo_job_ticks (name {key} PRIMARY KEY, free_from bigint NOT NULL)",
                cancellation
            );
        }

        await transaction.CommitAsync(cancellation);
    }
}
