using System.Collections.Concurrent;

namespace Ludo.Jobs;

/// <summary>The threads that jobs run on, apart from those that serve requests. A job that awaits holds none, and resumes on one of them.</summary>
internal sealed class JobThreads(int size) : TaskScheduler, IDisposable
{
    private readonly BlockingCollection<Task> queue = [];
    private int started;
    private int busy;

    public override int MaximumConcurrencyLevel => size;

    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task)
    {
        try
        {
            queue.Add(task);
        }
        catch (InvalidOperationException)
        {
            // A job that outlives its application still gets to its end.
            ThreadPool.UnsafeQueueUserWorkItem(_ => TryExecuteTask(task), null);
            return;
        }

        var known = Volatile.Read(ref started);
        if (Interlocked.Increment(ref busy) <= known) return;
        while (known < size && Interlocked.CompareExchange(ref started, known + 1, known) is var seen && seen != known) known = seen;
        if (known < size) new Thread(Work) { IsBackground = true, Name = "Ludo job" }.UnsafeStart();
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [.. queue];

    private void Work()
    {
        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
            Interlocked.Decrement(ref busy);
        }
    }
}
