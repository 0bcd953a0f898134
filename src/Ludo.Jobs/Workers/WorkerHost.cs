using Microsoft.Extensions.Hosting;

namespace Ludo.Jobs;

/// <summary>Starts and stops this node's worker.</summary>
internal sealed class WorkerHost(
    QueueWorker worker,
    QueueSignals signals,
    ClusterSignals cluster,
    IHostApplicationLifetime lifetime
) : IDisposable
{
    // A database that does not answer must not hold up the stop. The leases then run out by themselves.
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(3);

    private CancellationTokenSource? stop;
    private Task loop = Task.CompletedTask;

    public void Start()
    {
        stop = new CancellationTokenSource();
        var token = stop.Token;

        // Jobs belong to no request, trace or transaction of whoever starts the worker.
        using (ExecutionContext.SuppressFlow())
        {
            loop = Task.WhenAll(
                Task.Run(() => worker.Run(lifetime.ApplicationStopping, token), CancellationToken.None),
                Task.Run(() => cluster.Listen(signals.Receive, token), CancellationToken.None)
            );
        }
    }

    public async Task Stop()
    {
        using var running = Interlocked.Exchange(ref stop, null);
        if (running is null)
            return;
        await running.CancelAsync();
        await loop.WaitAsync(LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        stop?.Cancel();
        stop?.Dispose();
        stop = null;
    }
}
