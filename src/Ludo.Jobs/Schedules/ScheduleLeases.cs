using System.Collections.Concurrent;
using Ludo.CompilerServices;

namespace Ludo.Jobs;

/// <summary>Makes each tick of a schedule run on one node, and keeps two runs of a job from overlapping.</summary>
/// <remarks>
/// A job's row in <c>ludo_schedules</c> is a lease, which the heartbeat renews. A schedule's row in
/// <c>ludo_job_ticks</c> says from when its next tick may run.
/// </remarks>
internal sealed class ScheduleLeases(
    JobStore store,
    WorkerConnection connection,
    WorkerSettings settings,
    JobRunner runner,
    FirstReleaseJobs firstRelease
)
{
    private readonly ConcurrentDictionary<string, CancellationTokenSource> held = [];

    // Such a database serves one node, and a private one is not to be created for a schedule alone.
    private bool IsAlone => store.IsPrivate || store.Database.IsTemporary;

    public async Task ReadClock()
    {
        if (IsAlone)
            return;
        var now = await connection.Use(session =>
            session.Query($"SELECT {session.Clock.LeaseNow}", row => row.Number(0))
        );
        store.Clock.Observe(now.Single()!.Value);
    }

    /// <summary>Runs a tick, unless another node has, or is still running the job.</summary>
    public async Task RunTick(Schedule schedule, DateTimeOffset due)
    {
        if (IsAlone)
        {
            await runner.RunAndLogFailure(schedule.Job.Create!(), CancellationToken.None);
            return;
        }

        if (await connection.Write(session => TryTakeTick(session, schedule, due)))
            await RunUnderLease(
                schedule.Job,
                session => SaveFreeFrom(session, schedule, due, lastActive: store.Clock.Estimate),
                CancellationToken.None
            );
    }

    /// <summary>Runs a job outside its schedule, in a process that has no worker to renew its lease.</summary>
    /// <returns>The run, which has ended, or null if the job is running already.</returns>
    public async Task<Task?> TryRunNow(JobDefinition job, CancellationToken cancellation)
    {
        if (IsAlone)
        {
            Task run = runner.Run<object?>(job.Create!(), cancellation);
            await run.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return run;
        }

        if (!await connection.Write(session => TryTakeLease(session, job)))
            return null;

        using var beats = new PeriodicTimer(settings.CheckIn);
        _ = RenewAtEach(beats);
        return await RunUnderLease(job, _ => Task.CompletedTask, cancellation);
    }

    /// <summary>
    /// Renews the leases of the runs on this node, and cancels one whose lease another node has taken.
    /// </summary>
    public async Task Renew(QueueSession session)
    {
        foreach (var (name, lost) in held)
        {
            var renewed = await session.Execute(
                $"UPDATE ludo_schedules SET deadline = {connection.LeaseEnd} WHERE {Own}",
                name
            );
            if (renewed == 0)
                _ = lost.CancelAsync();
        }
    }

    private string Own => $"name = @p0 AND worker = '{connection.WorkerId}'";

    private static Task<int> SaveFreeFrom(
        QueueSession session,
        Schedule schedule,
        DateTimeOffset due,
        DateTimeOffset lastActive
    )
    {
        var freeFrom = schedule.Cron is null ? lastActive + schedule.Interval : due.AddMilliseconds(1);
        var literal = QueueClock.Literal(freeFrom);
        return session.Execute($"UPDATE ludo_job_ticks SET free_from = {literal} WHERE name = @p0", schedule.Key);
    }

    private async Task RenewAtEach(PeriodicTimer beats)
    {
        while (await beats.WaitForNextTickAsync())
        {
            // After a failure the next beat tries again, and cancels the run if the lease has been taken by then.
            Task renewal = connection.Write(async session =>
            {
                await Renew(session);
                return true;
            });
            await renewal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<bool> TryTakeTick(QueueSession session, Schedule schedule, DateTimeOffset due)
    {
        if (await firstRelease.IsRunningSchedule(session, schedule.Job))
            return false;

        // Each INSERT also locks its row, so nodes take turns from here.
        await session.Execute(
            $"INSERT INTO ludo_job_ticks VALUES (@p0, 0) {session.Dialect.KeepExistingClause("name")}",
            schedule.Key
        );
        var freeFrom = await session.Query(
            "SELECT free_from FROM ludo_job_ticks WHERE name = @p0",
            row => row.Number(0),
            schedule.Key
        );
        if (freeFrom.Single() > due.ToUnixTimeMilliseconds() || !await TryTakeLease(session, schedule.Job))
            return false;

        await SaveFreeFrom(session, schedule, due, lastActive: due);
        return true;
    }

    private async Task<bool> TryTakeLease(QueueSession session, JobDefinition job)
    {
        await session.Execute(
            $"INSERT INTO ludo_schedules (name, deadline) VALUES (@p0, 0) {session.Dialect.KeepExistingClause("name")}",
            job.Name
        );
        var taken = await session.Execute(
            $"""
            UPDATE ludo_schedules SET worker = '{connection.WorkerId}', deadline = {connection.LeaseEnd},
                last_start = {session.Clock.Now}, last_error = NULL
            WHERE name = @p0 AND deadline < {session.Clock.LeaseNow}
            """,
            job.Name
        );
        return taken > 0;
    }

    // It returns the run, which has ended.
    private async Task<Task> RunUnderLease(
        JobDefinition job,
        Func<QueueSession, Task> whenEnded,
        CancellationToken cancellation
    )
    {
        var lost = held[job.Name] = new CancellationTokenSource();
        await using var interrupt = cancellation.Register(lost.Cancel);
        Task run;
        try
        {
            run = runner.Run<object?>(job.Create!(), lost.Token);
            await run.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            held.TryRemove(job.Name, out _);
        }

        var error = run.Exception?.InnerException is { } failure ? JobErrors.Describe(failure).Replace('\0', ' ') : "";
        await connection.Write(async session =>
        {
            // The tick's row comes first here too, or two nodes could each hold one row and wait for the other.
            if (!lost.IsCancellationRequested)
                await whenEnded(session);
            return await session.Execute(
                $"UPDATE ludo_schedules SET worker = NULL, deadline = 0, last_error = nullif(@p1, '') WHERE {Own}",
                job.Name,
                error
            );
        });
        return run;
    }
}
