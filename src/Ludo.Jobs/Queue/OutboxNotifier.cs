namespace Ludo.Jobs;

/// <summary>Wakes the queue when a scope that wrote to the outbox ends, since its transaction has ended too.</summary>
internal sealed class OutboxNotifier(JobQueue queue) : IDisposable
{
    public void Dispose() => queue.NotifyOutbox();
}
