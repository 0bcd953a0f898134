using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>
/// This node's loop: it records how jobs ended, claims as many as it has room for, and waits for more.
/// </summary>
/// <remarks>Both happen in one transaction, so a busy queue pays for one commit for each batch.</remarks>
internal sealed partial class QueueWorker(
    JobStore store,
    WorkerConnection connection,
    WorkerSettings settings,
    Claims claims,
    RunningJobs running,
    QueueUpkeep upkeep,
    QueueSignals signals,
    ILoggerFactory loggers
)
{
    // A test's clock jumps, and tells nobody.
    private static readonly TimeSpan PollInTests = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan MinPoll = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Jobs");
    private readonly HashSet<string> queuesWithWork = [];
    private readonly Isolation isolation = new(settings);
    private readonly JobRounds rounds = new(running);
    private long lastPoll;
    private TimeSpan pollAfter;

    private TimeSpan UntilPoll => pollAfter - Stopwatch.GetElapsedTime(lastPoll);

    private TimeSpan PollInterval =>
        store.Clock.IsReplaced && PollInTests < settings.Poll ? PollInTests : settings.Poll;

    /// <param name="stopClaiming">After it, no job starts, but those that run keep their leases.</param>
    /// <param name="stop">Ends the loop. Jobs that are still running are given back.</param>
    public async Task Run(CancellationToken stopClaiming, CancellationToken stop)
    {
        await using var wakeToStop = stop.Register(signals.Wake);
        var wasFailing = false;
        pollAfter = TimeSpan.Zero;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await signals.Wait(store.Exists ? await Work(stopClaiming) : settings.Poll);
                wasFailing = false;
            }
            catch (Exception failure)
            {
                if (!wasFailing)
                    LogUnreachable(failure);
                wasFailing = true;
                pollAfter = TimeSpan.Zero;
                upkeep.NoteFailure();
                await Task.Delay(RetryDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await Leave();
    }

    // Returns how long to wait if nothing happens.
    private async Task<TimeSpan> Work(CancellationToken stopClaiming)
    {
        var isHeartbeatDue = upkeep.UntilHeartbeat <= TimeSpan.Zero;
        if (isHeartbeatDue)
            await upkeep.Heartbeat();
        if (signals.TakeChanged() && UntilPoll > MinPoll)
            pollAfter = MinPoll;
        if (isHeartbeatDue || UntilPoll <= TimeSpan.Zero)
            await Poll(isHeartbeatDue);

        queuesWithWork.UnionWith(signals.TakeReadyQueues());
        await Exchange(stopClaiming);
        if (!stopClaiming.IsCancellationRequested && isolation.CanStart(running.Count))
            await StartSuspect();

        if (QueuesToClaimFrom(stopClaiming).Count > 0)
            return TimeSpan.Zero;
        return UntilPoll < upkeep.UntilHeartbeat ? UntilPoll : upkeep.UntilHeartbeat;
    }

    private async Task Poll(bool isThorough)
    {
        var (survey, hasMore) = await upkeep.Poll(isThorough);
        var queues = await connection.Use(QueueSurvey.ReadReadyQueues);
        queuesWithWork.UnionWith(queues.Where(queue => QueueNames.Error(queue) is null && settings.Serves(queue)));
        if (
            survey.HasSuspect
            && isolation.IsFree
            && await connection.Use(session => QueueSurvey.FindSuspect(session, settings)) is { } suspect
        )
            isolation.Prepare(suspect);

        lastPoll = Stopwatch.GetTimestamp();
        pollAfter = PollInterval;
        if (hasMore)
            pollAfter = MinPoll;
        else if (survey.UntilDue is { } untilDue && untilDue > TimeSpan.Zero && untilDue < pollAfter)
            pollAfter = untilDue < MinPoll ? MinPoll : untilDue;
    }

    private List<string> QueuesToClaimFrom(CancellationToken stopClaiming) =>
        stopClaiming.IsCancellationRequested || isolation.HoldsOthersBack
            ? []
            : [.. queuesWithWork.Where(queue => running.FreePlacesIn(queue) > 0)];

    private async Task Exchange(CancellationToken stopClaiming)
    {
        var outcomes = running.Collect();
        if (outcomes.Count == 0 && QueuesToClaimFrom(stopClaiming).Count == 0)
            return;

        var claimed = await connection.Write(async session =>
        {
            foreach (var queue in await claims.Record(session, outcomes))
                signals.Ready(queue);
            queuesWithWork.UnionWith(signals.TakeReadyQueues());

            List<ClaimedJob> all = [];
            foreach (var queue in QueuesToClaimFrom(stopClaiming))
            {
                var places = running.FreePlacesIn(queue);
                var (jobs, mayHaveMore) = await claims.Take(session, queue, places, rounds.CountFor(queue));
                all.AddRange(jobs);
                signals.SetFull(queue, mayHaveMore);
                if (!mayHaveMore)
                    queuesWithWork.Remove(queue);
            }

            return all;
        });
        Announce(outcomes);
        outcomes.Clear();

        await rounds.Start(claimed, stopClaiming);
    }

    private void Announce(List<Outcome> recorded)
    {
        if (recorded.Exists(outcome => outcome.State == States.Retrying && outcome.Delay < settings.Poll))
            signals.Changed();

        var givenBack = recorded.Where(outcome => outcome.State == States.Ready);
        foreach (var queue in givenBack.Select(outcome => outcome.Job.Queue).Distinct())
        {
            signals.SetFull(queue, true);
            signals.Ready(queue);
        }
    }

    private async Task StartSuspect()
    {
        var claimed = await connection.Write(session => claims.TakeSuspect(session, isolation.Waiting!.Value));
        isolation.NoteStart(Task.WhenAll(claimed.ConvertAll(running.Start)));
    }

    private async Task Leave()
    {
        if (!store.Exists)
            return;
        try
        {
            running.ReleaseAll();
            var outcomes = running.Collect();
            if (outcomes.Count > 0)
                await connection.Write(session => claims.Record(session, outcomes));
            outcomes.Clear();
            await upkeep.Unregister();
        }
        catch (Exception failure)
        {
            if (running.Ids.Count > 0)
                LogNotRecorded(failure);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The job queue cannot reach its database, and keeps trying")]
    private partial void LogUnreachable(Exception exception);

    [LoggerMessage(LogLevel.Warning, "The last jobs of this node could not be recorded, and will run again")]
    private partial void LogNotRecorded(Exception exception);
}
