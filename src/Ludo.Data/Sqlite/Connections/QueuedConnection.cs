using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Ludo.Data;

/// <summary>A connection that takes its turn in a <see cref="WriterQueue"/> before it writes.</summary>
/// <remarks>It keeps the turn until no command is running and no transaction is open.</remarks>
internal sealed class QueuedConnection(string? connectionString, WriterQueue queue) : SqliteConnection(connectionString)
{
    private int runningWriters;
    private bool hasTurn;

    public bool HasTurn => hasTurn;

    // The driver clears it when a transaction ends in any way.
    protected override SqliteTransaction? Transaction
    {
        get => base.Transaction;
        set
        {
            base.Transaction = value;
            ReleaseIfIdle();
        }
    }

    public override void Open()
    {
        if (State == ConnectionState.Open)
            return;
        base.Open();
        SqliteFunctions.AddTo(Handle!);

        // Another process may be writing. Without this, the driver polls for the lock every 150 ms.
        SQLitePCL.raw.sqlite3_busy_timeout(Handle, (int)Math.Min(DefaultTimeout * 1000L, int.MaxValue));
    }

    public override void Close()
    {
        try
        {
            // The driver would pool the connection with a transaction that plain SQL began, and so with the lock.
            if (hasTurn && Transaction is null && IsInTransaction())
                SQLitePCL.raw.sqlite3_exec(Handle, "ROLLBACK");
            base.Close();
        }
        finally
        {
            runningWriters = 0;
            Release();
        }
    }

    public override SqliteCommand CreateCommand() =>
        new QueuedCommand
        {
            Connection = this,
            CommandTimeout = DefaultTimeout,
            Transaction = Transaction,
        };

    /// <summary>Waits for the turn. Call <see cref="EndWrite"/> once the statement has finished.</summary>
    public async Task BeginWrite(int timeoutSeconds, CancellationToken cancellation)
    {
        if (!hasTurn)
            await queue.Enter(timeoutSeconds, cancellation).ConfigureAwait(false);
        hasTurn = true;
        runningWriters++;
    }

    public void EndWrite()
    {
        runningWriters = Math.Max(0, runningWriters - 1);
        ReleaseIfIdle();
    }

    protected override async ValueTask<DbTransaction> BeginDbTransactionAsync(
        IsolationLevel isolationLevel,
        CancellationToken cancellationToken
    )
    {
        await BeginWrite(DefaultTimeout, cancellationToken).ConfigureAwait(false);
        try
        {
            return BeginDbTransaction(isolationLevel);
        }
        finally
        {
            EndWrite();
        }
    }

    // The finalizer comes here too, so a connection that was never closed does not stop all writers for good.
    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        Release();
    }

    private bool IsInTransaction() => Handle is { } handle && SQLitePCL.raw.sqlite3_get_autocommit(handle) == 0;

    private void ReleaseIfIdle()
    {
        if (hasTurn && runningWriters == 0 && !IsInTransaction())
            Release();
    }

    private void Release()
    {
        if (Interlocked.Exchange(ref hasTurn, false))
            queue.Exit();
    }
}
