using System.Collections.Concurrent;

namespace Ludo.Jobs;

/// <summary>The threads that jobs run on, apart from those that serve requests.</summary>
/// <remarks>A job that awaits holds none, and resumes on one of them.</remarks>
internal sealed class JobThreads(int size) : TaskScheduler, IDisposable
{
    // About ten microseconds, which is what it costs to wake a thread.
    private const int Spins = 300;

    private readonly ConcurrentQueue<Task> queue = [];
    private readonly SemaphoreSlim wakeUp = new(0);
    private readonly Lock sync = new();
    private bool isSpinning;
    private bool isDisposed;
    private int started;
    private int sleeping;
    private int lent;

    public override int MaximumConcurrencyLevel => size;

    public void Dispose()
    {
        lock (sync)
        {
            if (sleeping > 0)
                wakeUp.Release(sleeping);
            isDisposed = true;
            sleeping = 0;
        }
    }

    /// <summary>Allows one more thread, in place of one that a job may be holding, until that job ends.</summary>
    public void LendThread(Task until)
    {
        Interlocked.Increment(ref lent);
        _ = until.ContinueWith(_ => Interlocked.Decrement(ref lent), Default);
        WakeThread();
    }

    protected override void QueueTask(Task task)
    {
        queue.Enqueue(task);
        WakeThread();
    }

    private void WakeThread()
    {
        if (Interlocked.Exchange(ref isSpinning, false))
            return;
        lock (sync)
        {
            if (sleeping == 0)
            {
                // Also after Dispose, so that a job that outlives its application still gets to its end.
                if (started >= size + lent)
                    return;
                started++;
                new Thread(Work) { IsBackground = true, Name = "Ludo job" }.UnsafeStart();
                return;
            }

            sleeping--;
        }

        wakeUp.Release();
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [.. queue];

    private void Work()
    {
        do
        {
            while (queue.TryDequeue(out var task))
                TryExecuteTask(task);
        } while (Spin() || Sleep());
    }

    // Jobs often come one after another, so one thread stays awake for a moment. True if it was given a task.
    private bool Spin()
    {
        if (Environment.ProcessorCount == 1 || Interlocked.Exchange(ref isSpinning, true))
            return false;
        for (var turn = 0; turn < Spins && Volatile.Read(ref isSpinning); turn++)
            Thread.SpinWait(1);
        return !Interlocked.Exchange(ref isSpinning, false);
    }

    // False when the thread is to end.
    private bool Sleep()
    {
        lock (sync)
        {
            if (!queue.IsEmpty)
                return true;
            if (isDisposed || started > size + lent)
            {
                started--;
                return false;
            }

            sleeping++;
        }

        wakeUp.Wait();
        return true;
    }
}
