using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Dialects;

// The transactions of requests and jobs.
public abstract partial class Database
{
    private readonly AsyncLocal<AmbientTransaction?> ambient = new();
    private TransactionSlots? slots;

    /// <summary>The limits of its pool, if it has any. Transactions then leave some of its connections free.</summary>
    protected internal virtual PoolSettings? Pool => null;

    /// <summary>Whether its connections make writers take turns, so that transactions need not.</summary>
    internal virtual bool QueuesWriters => false;

    /// <summary>Whether the calling code was started inside a transaction that is still open, in any scope.</summary>
    internal bool IsInsideTransaction => ambient.Value is { } innermost && innermost.OpenConnections.Any();

    /// <summary>The connections of those transactions.</summary>
    internal IEnumerable<DbConnection> EnclosingConnections => ambient.Value?.OpenConnections ?? [];

    /// <summary>Marks the calling code, and all that it starts, as being inside a transaction until disposal.</summary>
    internal IDisposable EnterTransaction(DbTransaction transaction) =>
        ambient.Value = new AmbientTransaction(transaction.Connection!, IsInsideTransaction ? ambient.Value : null);

    /// <summary>Waits until another transaction may begin. Null means that there is nothing to give back.</summary>
    internal async ValueTask<IDisposable?> TakeTransactionSlot(CancellationToken cancellation)
    {
        // An inner transaction that waited for a slot could be waiting for the outer one's.
        if (QueuesWriters || IsInsideTransaction)
            return null;
        return await LazyInitializer.EnsureInitialized(ref slots, () => new TransactionSlots(this)).Take(cancellation);
    }

    /// <summary>The level to ask the driver for, so that a transaction gets at least what PostgreSQL gives.</summary>
    protected internal virtual IsolationLevel AdjustIsolationLevel(IsolationLevel level) => level;

    /// <summary>
    /// Whether a context's connections are set up for its own types, so that a transaction needs one.
    /// </summary>
    protected internal virtual bool HasOwnDataSource(DbContext context) => false;

    /// <summary>Prepares a transaction of <see cref="ITransactions"/>, before its work runs.</summary>
    protected internal virtual Task AfterBegin(DbTransaction transaction, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    /// <summary>Throws if committing this transaction would silently discard its work.</summary>
    protected internal virtual Task CheckBeforeCommit(DbTransaction transaction) => Task.CompletedTask;

    /// <summary>Whether one open connection waits for a lock that another holds. False if it cannot be told.</summary>
    /// <remarks>Both are in use, so the question has to go through a third.</remarks>
    protected internal virtual Task<bool> IsBlockedBy(
        DbConnection waiter,
        DbConnection holder,
        CancellationToken cancellationToken
    ) => Task.FromResult(false);

    private sealed class AmbientTransaction(DbConnection connection, AmbientTransaction? outer) : IDisposable
    {
        private volatile DbConnection? open = connection;

        public IEnumerable<DbConnection> OpenConnections
        {
            get
            {
                var outers = outer?.OpenConnections ?? [];
                return open is { } own ? outers.Append(own) : outers;
            }
        }

        public void Dispose() => open = null;
    }
}
