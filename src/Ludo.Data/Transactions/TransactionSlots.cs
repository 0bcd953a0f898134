using System.Diagnostics.CodeAnalysis;
using Ludo.Data.Dialects;

namespace Ludo.Data;

/// <summary>Limits how many transactions are open on a database at once. The others wait without a thread.</summary>
/// <remarks>
/// If transactions could hold all of a pool, each one that awaits a job with a query of its own would wait for ever.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds no handle.")]
internal sealed class TransactionSlots
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    private readonly Database database;
    private readonly int count;
    private readonly SemaphoreSlim free;

    public TransactionSlots(Database database)
    {
        this.database = database;
        count = CountFor(database);
        free = new SemaphoreSlim(count);
    }

    public async ValueTask<IDisposable> Take(CancellationToken cancellation)
    {
        var timeout = database.Pool?.Timeout ?? DefaultTimeout;
        if (await free.WaitAsync(timeout == TimeSpan.Zero ? Timeout.InfiniteTimeSpan : timeout, cancellation))
            return new Slot(free);

        var maxSize = database.Settings.GetKey("pool.maxSize");
        var fix = database.Pool is null ? "Keep them short." : $"Keep them short, or raise {maxSize}.";
        throw new LudoException(
            DataDiagnostics.Busy,
            $"A transaction waited {timeout.TotalSeconds:0} s to begin, since the {database} "
                + $"has {count} open, which is its limit. {fix}"
        );
    }

    // A fifth of the pool stays free.
    private static int CountFor(Database database)
    {
        if (!database.Dialect.SupportsConcurrentWriters)
            return 1;
        if (database.Pool is not { MaxSize: var size })
            return int.MaxValue;
        var reserved = Math.Max(1, size / 5);
        return Math.Max(1, size - reserved);
    }

    private sealed class Slot(SemaphoreSlim free) : IDisposable
    {
        public void Dispose() => free.Release();
    }
}
