using System.Diagnostics;

namespace Ludo.Jobs;

/// <summary>
/// Clears this node for a job that may be killing processes, so that another death can be put down to it.
/// </summary>
/// <remarks>
/// No job starts for a while before it and after it. Each pause lasts at most a lease, so that a long job stops no
/// queue.
/// </remarks>
internal sealed class Isolation(WorkerSettings settings)
{
    private long since;
    private Task run = Task.CompletedTask;

    /// <summary>The job that the node is being cleared for.</summary>
    public Guid? Waiting { get; private set; }

    /// <summary>Whether other jobs must not start now.</summary>
    public bool HoldsOthersBack => Waiting is not null || (!run.IsCompleted && !HasLastedLongEnough);

    /// <summary>Whether it can take on a job.</summary>
    public bool IsFree => Waiting is null && run.IsCompleted;

    private bool HasLastedLongEnough => Stopwatch.GetElapsedTime(since) >= settings.Lease;

    public void Prepare(Guid id)
    {
        Waiting = id;
        since = Stopwatch.GetTimestamp();
    }

    public bool CanStart(int runningJobs) => Waiting is not null && (runningJobs == 0 || HasLastedLongEnough);

    /// <param name="started">The job's run, which is complete if another node took it first.</param>
    public void NoteStart(Task started)
    {
        Waiting = null;
        run = started;
        since = Stopwatch.GetTimestamp();
    }
}
