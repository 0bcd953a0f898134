using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Database = Ludo.Data.Dialects.Database;

namespace Ludo.Data;

/// <summary>One transaction, on a connection that all of a scope's contexts use while it lasts.</summary>
internal sealed class SharedTransaction : IAsyncDisposable
{
    private readonly IsolationLevel level;
    private readonly IDisposable? slot;
    private readonly List<(DbContext Context, string? ConnectionString)> guests = [];
    private DbConnection? ownConnection;
    private IDbContextTransaction? contextTransaction;
    private DbTransaction? transaction;

    private SharedTransaction(IsolationLevel level, IDisposable? slot)
    {
        this.level = level;
        this.slot = slot;
    }

    public DbTransaction Transaction => transaction!;

    public List<Func<Task>> AfterCommit { get; } = [];

    public static async Task<SharedTransaction> Begin(
        Database database,
        List<DbContext> contexts,
        IsolationLevel level,
        CancellationToken cancellation
    )
    {
        var shared = new SharedTransaction(level, await database.TakeTransactionSlot(cancellation));
        try
        {
            await shared.Open(database, contexts, cancellation);
            return shared;
        }
        catch
        {
            await shared.DisposeAsync();
            throw;
        }
    }

    /// <summary>Throws if work that asks for these options would get less protection than it expects.</summary>
    public void CheckJoining(TransactionOptions options)
    {
        if (options.PortableLevel <= level)
            return;
        throw new InvalidOperationException(
            $"Work that needs the isolation level {options.IsolationLevel} cannot join a transaction at {level}. "
                + "Set the level on the outer transaction."
        );
    }

    // Once the work is done, a client that leaves does not make its outcome uncertain.
    public Task Commit() =>
        contextTransaction?.CommitAsync(CancellationToken.None) ?? Transaction.CommitAsync(CancellationToken.None);

    /// <summary>Rolls back unless it has committed, and gives each context its own connection again.</summary>
    public async ValueTask DisposeAsync()
    {
        using (slot)
        await using (ownConnection)
        await using ((IAsyncDisposable?)contextTransaction ?? transaction)
        {
            foreach (var (context, connectionString) in guests)
                Release(context, connectionString);
        }
    }

    // A context goes back to its pool with whatever connection it has.
    private static void Release(DbContext context, string? connectionString)
    {
        context.Database.UseTransaction(null);
        context.Database.SetDbConnection(null);

        // A context with a data source still has a connection string, and setting one would drop the data source.
        if (context.Database.GetConnectionString() is null)
            context.Database.SetConnectionString(connectionString);
    }

    private async Task Open(Database database, List<DbContext> contexts, CancellationToken cancellation)
    {
        var nativeLevel = database.AdjustIsolationLevel(level);
        var host = contexts.Find(database.HasOwnDataSource) ?? contexts.FirstOrDefault();
        if (host is null)
        {
            ownConnection = await database.OpenPooled(cancellation);
            transaction = await ownConnection.BeginTransactionAsync(nativeLevel, cancellation);
        }
        else
        {
            contextTransaction = await host.Database.BeginTransactionAsync(nativeLevel, cancellation);
            transaction = contextTransaction.GetDbTransaction();
        }

        await database.AfterBegin(transaction, cancellation);
        foreach (var guest in contexts.Where(context => context != host))
        {
            guests.Add((guest, guest.Database.GetConnectionString()));
            guest.Database.SetDbConnection(transaction.Connection);
            await guest.Database.UseTransactionAsync(transaction, cancellation);
        }
    }
}
