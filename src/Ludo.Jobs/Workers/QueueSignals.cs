using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Ludo.Jobs;

/// <summary>Tells this node's worker that there is work, and the other nodes when this one cannot take it.</summary>
/// <remarks>A signal only saves time. Without it, the work is found at the next poll.</remarks>
internal sealed class QueueSignals(WorkerSettings settings, ClusterSignals cluster)
{
    private readonly Channel<bool> wakeUps = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly ConcurrentDictionary<string, bool> readyQueues = [];
    private readonly ConcurrentDictionary<string, bool> fullQueues = [];
    private bool hasChanged;

    /// <summary>This node has committed a job that can run now.</summary>
    public void Ready(string queue)
    {
        var takesIt = settings.IsEnabled && settings.Serves(queue) && !fullQueues.GetValueOrDefault(queue);
        if (!takesIt)
            cluster.Send(queue);
        Receive(queue);
    }

    /// <summary>Some node has.</summary>
    public void Receive(string queue)
    {
        if (QueueNames.Error(queue) is not null || !settings.Serves(queue))
            return;
        readyQueues[queue] = true;
        Wake();
    }

    /// <summary>Something else has changed, such as when the next job is due, so the worker should poll now.</summary>
    public void Changed()
    {
        Volatile.Write(ref hasChanged, true);
        Wake();
    }

    public void Wake() => wakeUps.Writer.TryWrite(true);

    public void SetFull(string queue, bool isFull) => fullQueues[queue] = isFull;

    public bool TakeChanged() => Interlocked.Exchange(ref hasChanged, false);

    public IEnumerable<string> TakeReadyQueues() =>
        readyQueues.Keys.Where(queue => readyQueues.TryRemove(queue, out _));

    /// <summary>Waits for a signal, in real time.</summary>
    public async Task Wait(TimeSpan timeout)
    {
        if (wakeUps.Reader.TryRead(out _) || timeout <= TimeSpan.Zero)
            return;
        using var timer = TimeProvider.System.CreateTimer(_ => Wake(), null, timeout, Timeout.InfiniteTimeSpan);
        await wakeUps.Reader.ReadAsync();
    }
}
