using System.Diagnostics;
using Microsoft.Extensions.Logging;
using static Ludo.Jobs.QueueSession;

namespace Ludo.Jobs;

/// <summary>What a worker does besides running jobs: its heartbeat, and its share of looking after the table.</summary>
/// <remarks>
/// Every worker does all of it, and they skip each other's rows, so none has to be chosen as a leader.
/// </remarks>
internal sealed class QueueUpkeep(
    WorkerConnection connection,
    WorkerSettings settings,
    Claims claims,
    RunningJobs running,
    ScheduleLeases schedules,
    FirstReleaseJobs firstRelease,
    ILoggerFactory loggers
)
{
    private const int BatchSize = 1000;

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Jobs");
    private long? lastHeartbeat;
    private long connectedSince;

    public TimeSpan UntilHeartbeat =>
        lastHeartbeat is { } last ? settings.CheckIn - Stopwatch.GetElapsedTime(last) : TimeSpan.Zero;

    // A database that stalls, and gives no error, keeps other workers' heartbeats waiting just as long.
    private bool IsOnTime => UntilHeartbeat > -settings.CheckIn && lastHeartbeat is not null;

    /// <summary>Says that the database could not be used. Other workers may have been cut off as well.</summary>
    public void NoteFailure() => lastHeartbeat = null;

    /// <summary>Renews this node's leases.</summary>
    public async Task Heartbeat()
    {
        var started = Stopwatch.GetTimestamp();
        await connection.Write(async session =>
        {
            await claims.ReleaseUnknown(session, running.Ids);
            claims.Renew(session, running.Ids);
            await schedules.Renew(session);
            await Register(session);
            return true;
        });
        if (!IsOnTime)
            connectedSince = Stopwatch.GetTimestamp();
        lastHeartbeat = started;
    }

    /// <summary>Makes due jobs ready, takes back expired ones and deletes old ones, a batch of each.</summary>
    /// <param name="isThorough">Whether to do the rarer chores too.</param>
    /// <returns>What it found, and whether a batch was full.</returns>
    public async Task<(QueueSurvey Survey, bool HasMore)> Poll(bool isThorough)
    {
        var hasMore = isThorough && await connection.Use(firstRelease.Import);
        var survey = await connection.Use(session => QueueSurvey.Read(session, settings.KeepFinished));
        if (running.Ids is { Count: > 0 } ids)
            running.Reconcile(await connection.Use(session => claims.ReadHeld(session, ids)));

        // After an outage every lease has expired, so live workers first get time to renew theirs.
        var rescued = 0;
        if (survey.HasExpiredLease && IsOnTime && Stopwatch.GetElapsedTime(connectedSince) >= settings.CheckIn)
            rescued = await connection.Write(session => Leases.RescueExpired(session, logger));
        if (survey.HasBlocked && (isThorough || rescued > 0))
            await UnblockStalled();
        if (survey.UntilDue <= TimeSpan.Zero)
            hasMore |= await connection.Write(MakeDueJobsReady) > 0;
        if (survey.HasOldJobs)
            hasMore |= await connection.Write(DeleteOldJobs) >= BatchSize;
        return (survey, hasMore || rescued > 0);
    }

    /// <summary>Takes this node off the list of workers.</summary>
    public Task Unregister() =>
        connection.Use(session =>
            session.Execute($"DELETE FROM ludo_queue_workers WHERE id = '{connection.WorkerId}'")
        );

    private static async Task<int> MakeDueJobsReady(QueueSession session)
    {
        var count = 0;
        foreach (var state in (string[])[States.Scheduled, States.Retrying])
        {
            var ids = await TakeUpTo(session, state, session.Clock.Now);
            if (ids.Count > 0)
                session.Defer($"UPDATE ludo_queue SET state = '{States.Ready}' WHERE id IN ({List(ids)})");
            count += ids.Count;
        }

        return count;
    }

    private static Task<List<Guid>> TakeUpTo(QueueSession session, string state, string deadline) =>
        session.QueryIds(
            $"SELECT id FROM ludo_queue WHERE state = '{state}' AND deadline <= {deadline} "
                + $"ORDER BY deadline {session.TakeUnlocked(BatchSize)}"
        );

    private async Task<int> DeleteOldJobs(QueueSession session)
    {
        var count = 0;
        foreach (var state in (string[])[States.Finished, States.Cancelled])
        {
            var ids = await TakeUpTo(
                session,
                state,
                $"{session.Clock.Now} - {QueueClock.Literal(settings.KeepFinished)}"
            );
            if (ids.Count > 0)
                session.Defer($"DELETE FROM ludo_queue WHERE id IN ({List(ids)})");
            count += ids.Count;
        }

        return count;
    }

    private async Task UnblockStalled()
    {
        var keys = await connection.Use(ConcurrencyLimits.FindStalled);
        if (keys.Count == 0)
            return;
        await connection.Write(async session =>
        {
            ConcurrencyLimits.Lock(session);
            return await ConcurrencyLimits.Unblock(session, keys);
        });
    }

    private async Task Register(QueueSession session)
    {
        var now = session.Clock.LeaseNow;
        var id = connection.WorkerId;
        if (
            await session.Execute(
                $"UPDATE ludo_queue_workers SET seen = {now}, deadline = {connection.LeaseEnd} WHERE id = '{id}'"
            ) > 0
        )
            return;

        var dead = await session.QueryIds(
            $"SELECT id FROM ludo_queue_workers WHERE deadline < {now} {session.TakeUnlocked(BatchSize)}"
        );
        if (dead.Count > 0)
            session.Defer($"DELETE FROM ludo_queue_workers WHERE id IN ({List(dead)})");
        await session.Execute(
            $"INSERT INTO ludo_queue_workers VALUES ('{id}', @p0, @p1, {now}, {now}, {connection.LeaseEnd})",
            $"{Environment.MachineName}:{Environment.ProcessId}",
            string.Join(',', settings.Queues)
        );
    }
}
