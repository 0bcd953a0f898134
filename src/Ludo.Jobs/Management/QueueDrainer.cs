namespace Ludo.Jobs;

/// <summary>Waits until no job can run, with a worker of its own on a node that has none.</summary>
internal sealed class QueueDrainer(JobStore store, WorkerHost worker, WorkerSettings settings, QueueSignals signals)
    : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    private readonly SemaphoreSlim turn = new(1);

    public async Task Drain(CancellationToken cancellation)
    {
        if (!store.Exists)
            return;
        await store.EnsureTables(cancellation);
        await turn.WaitAsync(cancellation);
        var startsWorker = !settings.IsEnabled;
        try
        {
            if (startsWorker)
                worker.Start();
            while (await store.Use(HasWork, inTransaction: false, cancellation))
            {
                signals.Changed();
                await Task.Delay(Interval, cancellation);
            }
        }
        finally
        {
            if (startsWorker)
                await worker.Stop();
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<bool> HasWork(QueueSession session)
    {
        var isDue = $"{States.AnyOf(States.Scheduled, States.Retrying)} AND due <= {session.Clock.Now}";
        var canRun =
            $"({States.AnyOf(States.Ready, States.Blocked, States.Suspect)} OR ({isDue})) "
            + $"AND {Claims.NotPaused("ludo_queue.queue")}";
        var queues = await session.Query(
            $"SELECT DISTINCT queue FROM ludo_queue WHERE state = '{States.Running}' OR ({canRun})",
            row => row.GetString(0)
        );
        return queues.Exists(settings.Serves);
    }
}
