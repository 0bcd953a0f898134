using System.Data.Common;
using System.Diagnostics.CodeAnalysis;

namespace Ludo.Jobs;

/// <summary>This node's own connection to the queue, and the id under which it holds leases.</summary>
/// <remarks>
/// It is outside the pool, so that busy requests cannot hold up a heartbeat. It keeps no session state.
/// </remarks>
[SuppressMessage(
    "Usage",
    "CA2213",
    Justification = "Work may still be waiting for the semaphore, which holds no handle."
)]
internal sealed class WorkerConnection(JobStore store, WorkerSettings settings) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private DbConnection? connection;
    private bool isClosed;

    public string WorkerId { get; } = $"{Guid.CreateVersion7():N}";

    /// <summary>An expression for when a lease that is taken or renewed now ends.</summary>
    public string LeaseEnd => $"{store.Clock.LeaseNow} + {QueueClock.Literal(settings.Lease)}";

    /// <summary>Does some work in one transaction.</summary>
    public Task<T> Write<T>(Func<QueueSession, Task<T>> work) =>
        Use(session => session.InQuickTransaction(() => work(session), settings.Lease));

    /// <summary>
    /// Does some work, after any other. A failure closes the connection, and the next work opens another.
    /// </summary>
    public async Task<T> Use<T>(Func<QueueSession, Task<T>> work)
    {
        await turn.WaitAsync();
        try
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            await store.EnsureTables(CancellationToken.None);
            connection ??= store.Database.OpenUnpooled();

            return await work(new QueueSession(store, connection, null, CancellationToken.None));
        }
        catch
        {
            Close();
            throw;
        }
        finally
        {
            if (isClosed)
                Close();
            turn.Release();
        }
    }

    public void Dispose()
    {
        isClosed = true;
        if (!turn.Wait(0))
            return;
        Close();
        turn.Release();
    }

    private void Close() => Interlocked.Exchange(ref connection, null)?.Dispose();
}
