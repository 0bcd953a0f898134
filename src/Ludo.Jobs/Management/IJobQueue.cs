using System.Diagnostics.CodeAnalysis;

namespace Ludo.Jobs;

/// <summary>Looks at and manages the queued jobs of all nodes.</summary>
/// <remarks>
/// It works outside the caller's transaction, and sees only what has been committed. A change applies to the jobs that
/// match as it begins, and commits a thousand at a time.
/// </remarks>
[SuppressMessage("Naming", "CA1716", Justification = "Resume is the ordinary word, and Ludo is for C#.")]
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue, though not a collection.")]
public interface IJobQueue
{
    /// <summary>
    /// Lists jobs. Those of one state come next to run first, or latest to end first; others newest first.
    /// </summary>
    Task<IReadOnlyList<QueuedJob>> List(
        JobFilter filter,
        int skip = 0,
        int take = 100,
        CancellationToken cancellationToken = default
    );

    /// <summary>Counts jobs.</summary>
    Task<long> Count(JobFilter filter, CancellationToken cancellationToken = default);

    /// <summary>Makes jobs run now, and returns how many. One that had ended gets all its retries again.</summary>
    /// <remarks>A finished job is run again only if the filter names its id or its state.</remarks>
    Task<int> Retry(JobFilter filter, CancellationToken cancellationToken = default);

    /// <summary>Keeps jobs that have not ended from running, and returns how many.</summary>
    /// <remarks>
    /// A running job's token is cancelled at its node's next poll. If it succeeds first, it is finished.
    /// </remarks>
    Task<int> Cancel(JobFilter filter, CancellationToken cancellationToken = default);

    /// <summary>Deletes jobs, and returns how many. A running job is left, so cancel it first.</summary>
    Task<int> Discard(JobFilter filter, CancellationToken cancellationToken = default);

    /// <summary>
    /// Keeps every node from starting the jobs of a queue, also after a restart. They can still be queued.
    /// </summary>
    /// <exception cref="ArgumentException">That cannot be a queue's name.</exception>
    Task Pause(string queue, CancellationToken cancellationToken = default);

    /// <summary>Ends a pause.</summary>
    /// <exception cref="ArgumentException">That cannot be a queue's name.</exception>
    Task Resume(string queue, CancellationToken cancellationToken = default);

    /// <summary>The queues that have jobs, are paused or are named by a job's class.</summary>
    Task<IReadOnlyList<QueueInfo>> Queues(CancellationToken cancellationToken = default);

    /// <summary>The live workers.</summary>
    Task<IReadOnlyList<WorkerInfo>> Workers(CancellationToken cancellationToken = default);

    /// <summary>The application's schedules.</summary>
    Task<IReadOnlyList<ScheduleInfo>> Schedules(CancellationToken cancellationToken = default);

    /// <summary>
    /// For tests: the jobs of a class that have been queued, in that order and whatever became of them.
    /// </summary>
    Task<IReadOnlyList<TJob>> Enqueued<TJob>(CancellationToken cancellationToken = default)
        where TJob : Job;

    /// <summary>For tests: returns once no job can run or is running, also with <c>jobs.workers=false</c>.</summary>
    /// <remarks>
    /// Jobs that those queue are run too. A job whose time has not come, or whose queue is paused, is left.
    /// </remarks>
    /// <param name="allowFailures">Whether a job may be left as failed or retrying.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <exception cref="InvalidOperationException">A job has failed. The message has its error.</exception>
    Task RunUntilEmpty(bool allowFailures = false, CancellationToken cancellationToken = default);
}
