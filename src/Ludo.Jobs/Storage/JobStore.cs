using System.Data.Common;
using Ludo.Data.Dialects;

namespace Ludo.Jobs;

/// <summary>The database that jobs are stored in: the default one, or a SQLite file when there is none.</summary>
internal sealed class JobStore : IDisposable
{
    private const string PrivateFile = "db/jobs.sqlite";

    private readonly string? privatePath;
    private volatile bool hasTables;

    public JobStore(DatabaseCatalog databases, LudoEnvironment environment, TimeProvider time)
    {
        var configured = databases.Find();
        var isTest = environment.Mode == LudoMode.Test;
        IsPrivate = configured is null;
        privatePath = IsPrivate && !isTest ? Path.Combine(environment.RootPath, PrivateFile) : null;
        Database = configured ?? databases.CreatePrivate("ludo_jobs", isTest ? "mem" : $"sqlite:{PrivateFile}");
        Clock = new QueueClock(Database.Dialect, time);
    }

    public Database Database { get; }

    public QueueClock Clock { get; }

    /// <summary>Whether the application has no database, so that this one is only for jobs.</summary>
    public bool IsPrivate { get; }

    /// <summary>Whether nodes on several machines can use it.</summary>
    public bool IsShared => Database.Dialect.SupportsConcurrentWriters;

    /// <summary>False for a private file until a job is queued, so that no file is created for nothing.</summary>
    public bool Exists => !IsPrivate || hasTables || File.Exists(privatePath);

    /// <summary>A session inside someone else's transaction.</summary>
    public QueueSession Join(DbTransaction transaction, CancellationToken cancellation) =>
        new(this, transaction.Connection!, transaction, cancellation);

    /// <summary>Does some work on a connection from the pool.</summary>
    public async Task<T> Use<T>(Func<QueueSession, Task<T>> work, bool inTransaction, CancellationToken cancellation)
    {
        await using var connection = await Database.OpenPooled(cancellation);
        var session = new QueueSession(this, connection, null, cancellation);
        return await (inTransaction ? session.InTransaction(() => work(session)) : work(session));
    }

    /// <summary>Creates the tables if they are missing.</summary>
    /// <exception cref="LudoException">The database cannot be reached, or its user may not create them.</exception>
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
        if (IsPrivate)
            Database.Dispose();
    }

    private async Task CreateTables(CancellationToken cancellation)
    {
        // An unpooled connection creates a private file, and says in one line why a server cannot be reached.
        await using var connection = Database.OpenUnpooled();
        var session = new QueueSession(this, connection, null, cancellation);

        // A server may ask for the right to create a table even when the table exists.
        if (await session.CanRun(QueueSchema.Probe))
            return;

        await session.InTransaction(async () =>
        {
            // Nodes that start together would otherwise collide in the database's catalog.
            await session.Lock("ludo_jobs");
            foreach (var statement in QueueSchema.CreateStatements(Database.Dialect))
                await session.Execute(statement);
            return true;
        });
    }
}
