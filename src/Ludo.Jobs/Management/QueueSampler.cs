namespace Ludo.Jobs;

/// <summary>Reads the queues for the status and the gauges, which must not wait long for a database.</summary>
internal sealed class QueueSampler(IJobQueue queue)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock sync = new();
    private Task<IReadOnlyList<QueueInfo>>? latest;

    /// <summary>Callers share a read that is under way, so that a slow database is not asked again and again.</summary>
    /// <exception cref="TimeoutException">The database has not answered in time.</exception>
    public Task<IReadOnlyList<QueueInfo>> Read(CancellationToken cancellation)
    {
        lock (sync)
        {
            // Opening a connection may block, and the read belongs to no one caller's request.
            if (latest is not { IsCompleted: false })
            {
                using (ExecutionContext.SuppressFlow())
                    latest = Task.Run(() => queue.Queues(CancellationToken.None), CancellationToken.None);
            }

            return latest.WaitAsync(Patience, cancellation);
        }
    }
}
