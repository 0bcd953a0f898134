using System.Collections.Concurrent;

namespace Ludo.Jobs;

/// <summary>
/// The queued jobs that this node holds: those that run, and those whose outcome is not recorded yet.
/// </summary>
/// <remarks>Only the worker's loop calls it. Jobs report through a concurrent queue.</remarks>
internal sealed class RunningJobs(JobAttempts attempts, JobRunner runner, WorkerSettings settings, QueueSignals signals)
    : IDisposable
{
    private readonly Dictionary<Guid, HeldJob> held = [];
    private readonly Dictionary<string, int> countByQueue = [];
    private readonly Dictionary<string, JobThreads> threadsByQueue = [];
    private readonly ConcurrentQueue<(HeldJob Job, Outcome Outcome)> ended = [];
    private readonly List<Outcome> unrecorded = [];

    /// <summary>The jobs whose leases must be renewed.</summary>
    public IReadOnlyCollection<Guid> Ids => [.. held.Keys, .. unrecorded.Select(outcome => outcome.Job.Id)];

    /// <summary>How many are running.</summary>
    public int Count => countByQueue.Values.Sum();

    public int FreePlacesIn(string queue) => settings.ConcurrencyOf(queue) - countByQueue.GetValueOrDefault(queue);

    /// <summary>Starts a job. The task completes when its outcome can be collected.</summary>
    public async Task Start(ClaimedJob claimed)
    {
        // This node may have lost the job, as when it was frozen, and then claimed it anew.
        Forget(claimed.Id);
        var job = new HeldJob(claimed);
        held[claimed.Id] = job;
        countByQueue[claimed.Queue] = countByQueue.GetValueOrDefault(claimed.Queue) + 1;

        ended.Enqueue((job, await attempts.Run(claimed, ThreadsOf(claimed.Queue), job.Cancellation.Token)));
        signals.Wake();
    }

    /// <summary>Gives back a job that has been claimed and is not to start.</summary>
    public void Release(ClaimedJob claimed)
    {
        unrecorded.Add(Outcome.NotStarted(claimed));
        signals.Wake();
    }

    /// <summary>Gives back the jobs that have outlasted the application's stop.</summary>
    public void ReleaseAll()
    {
        Collect();
        foreach (var job in held.Values)
            unrecorded.Add(new Outcome(job.Claimed, States.Ready));
        held.Clear();
    }

    /// <summary>
    /// Frees the places of jobs that have ended. It returns all unrecorded outcomes, which the caller clears.
    /// </summary>
    public List<Outcome> Collect()
    {
        while (ended.TryDequeue(out var item))
        {
            var claimed = item.Job.Claimed;
            countByQueue[claimed.Queue]--;
            if (held.GetValueOrDefault(claimed.Id) != item.Job)
                continue;
            held.Remove(claimed.Id);
            unrecorded.Add(item.Outcome);
        }

        return unrecorded;
    }

    /// <summary>Cancels the jobs that this node no longer holds, and those that someone has asked to cancel.</summary>
    /// <param name="cancelling">Whether each job that the node still holds is to be cancelled.</param>
    public void Reconcile(Dictionary<Guid, bool> cancelling)
    {
        foreach (var (id, job) in held.ToList())
        {
            if (!cancelling.TryGetValue(id, out var isCancelled))
                Forget(id);
            else if (isCancelled)
                _ = job.Cancellation.CancelAsync();
        }
    }

    public void Dispose()
    {
        foreach (var threads in threadsByQueue.Values)
            threads.Dispose();
    }

    private void Forget(Guid id)
    {
        if (held.Remove(id, out var lost))
            _ = lost.Cancellation.CancelAsync();
    }

    // Jobs that block in one queue must not take the threads of another.
    private JobThreads ThreadsOf(string queue)
    {
        var concurrency = settings.ConcurrencyOf(queue);
        if (queue == QueueNames.Default && concurrency <= runner.Threads.MaximumConcurrencyLevel)
            return runner.Threads;
        if (!threadsByQueue.ContainsKey(queue))
            threadsByQueue[queue] = new JobThreads(concurrency);
        return threadsByQueue[queue];
    }

    private sealed class HeldJob(ClaimedJob claimed)
    {
        public ClaimedJob Claimed => claimed;

        /// <summary>It has no timer, and so needs no disposal.</summary>
        public CancellationTokenSource Cancellation { get; } = new();
    }
}
