using System.Collections.Concurrent;

namespace Ludo.Jobs;

/// <summary>Carries the names of queues with new work between nodes, on a database that has notifications.</summary>
/// <remarks>
/// They are sent after the commit, since on PostgreSQL a transaction that notifies holds up all others.
/// </remarks>
internal sealed class ClusterSignals(JobStore store)
{
    private const string Channel = "ludo_queue";

    // A busy queue is announced at most this often.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, bool> unsent = [];
    private bool isSending;

    public void Send(string queue)
    {
        if (!store.IsShared)
            return;
        unsent[queue] = true;
        if (Interlocked.Exchange(ref isSending, true))
            return;

        // It is no part of the request that happens to start it.
        ThreadPool.UnsafeQueueUserWorkItem(_ => _ = SendAll(), null);
    }

    public async Task Listen(Action<string> receive, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var listening = store.Database.Listen(Channel, receive, stopping);
            await listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (listening.IsCompletedSuccessfully)
                return;
            await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SendAll()
    {
        do
        {
            // The worker's own connection reports a database that is down.
            foreach (var queue in unsent.Keys.Where(queue => unsent.TryRemove(queue, out _)))
                await store.Database.Notify(Channel, queue).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(Pause);
            Volatile.Write(ref isSending, false);
        } while (!unsent.IsEmpty && !Interlocked.Exchange(ref isSending, true));
    }
}
