using System.Diagnostics.CodeAnalysis;
using Ludo.Data.Dialects;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>Lets one connection of this process write at a time, in the order in which they asked.</summary>
/// <remarks>SQLite's own way is to sleep on the caller's thread, and a burst of writers takes every thread.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds no handle.")]
internal sealed class WriterQueue(Database database)
{
    private const int Busy = 5;

    private readonly SemaphoreSlim turn = new(1);

    /// <param name="timeoutSeconds">The command's timeout, where 0 means none.</param>
    /// <param name="cancellation">Cancels the wait.</param>
    /// <exception cref="SqliteException">The time is up. Its code is that of "database is locked".</exception>
    public async Task Enter(int timeoutSeconds, CancellationToken cancellation)
    {
        var timeout = timeoutSeconds == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(timeoutSeconds);
        if (database.IsInsideTransaction)
        {
            if (await turn.WaitAsync(SelfDeadlockDetector.Patience, cancellation).ConfigureAwait(false))
                return;
            if (database.IsInsideTransaction)
                throw WaitsForItsCaller();
        }

        if (!await turn.WaitAsync(timeout, cancellation).ConfigureAwait(false))
            throw TimedOut(timeoutSeconds);
    }

    public void Exit() => turn.Release();

    private SqliteException WaitsForItsCaller() =>
        new(
            $"The {database} is locked by the transaction that started this code, and SQLite has one writer at a "
                + "time. A job, another scope and a connection from IDatabases are all outside that transaction. "
                + "Enqueue the job, start the work with ITransactions.AfterCommit, or use ITransactions.Current.",
            Busy
        );

    private SqliteException TimedOut(int seconds) =>
        new(
            $"The {database} is locked: other writers have kept this one waiting for {seconds} s. "
                + "SQLite has one writer at a time, so await nothing slow inside a transaction.",
            Busy
        );
}
