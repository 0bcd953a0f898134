using System.Data.Common;
using Ludo.Data;
using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Runs one schedule.</summary>
/// <remarks>The next time is computed after each run, so runs never overlap and missed ones are not made up.</remarks>
internal sealed partial class ScheduleLoop(
    Schedule schedule,
    JobRunner runner,
    JobStore store,
    TimeProvider time,
    ILogger logger
)
{
    public async Task Run(CancellationToken stopping)
    {
        var next = schedule.NextAfter(time.GetUtcNow());
        while (next is { } due)
        {
            runner.Status.SetNextRun(schedule, due);
            await JobStarter.WaitUntil(due, time, stopping);
            runner.Status.SetNextRun(schedule, null);
            try
            {
                await (store.IsShared ? RunOnOneNode(due, stopping) : RunJob());
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                LogSkipped(exception, schedule.Job.Name);
            }

            var now = time.GetUtcNow();
            next = schedule.NextAfter(now > due ? now : due);
        }
    }

    private Task RunJob() => runner.RunAndLogFailure(schedule.Job.Create!(), CancellationToken.None);

    // Every node wakes. The lock keeps runs from overlapping, and guards the row that says when the next may start.
    private async Task RunOnOneNode(DateTimeOffset due, CancellationToken stopping)
    {
        await using var connection = await store.Open(stopping, pooled: false);
        await using var heldLock = await store.Database.TryLock(
            connection,
            $"{JobTable.Name}/{schedule.Job.Name}",
            stopping
        );
        if (heldLock is null)
            return;

        var freeFrom = await connection.ScalarAsync(
            "SELECT free_from FROM ludo_job_ticks WHERE name = @p0",
            stopping,
            schedule.Key
        );
        if (freeFrom is long earliest && earliest > due.ToUnixTimeMilliseconds())
            return;

        await SaveFreeFrom(connection, FreeFrom(due, lastActive: due), isNew: freeFrom is null, stopping);
        await RunJob();
        await SaveFreeFrom(
            connection,
            FreeFrom(due, lastActive: time.GetUtcNow()),
            isNew: false,
            CancellationToken.None
        );
    }

    private long FreeFrom(DateTimeOffset due, DateTimeOffset lastActive) =>
        schedule.Cron is null
            ? (lastActive + schedule.Interval).ToUnixTimeMilliseconds()
            : due.ToUnixTimeMilliseconds() + 1;

    private async Task SaveFreeFrom(DbConnection connection, long freeFrom, bool isNew, CancellationToken cancellation)
    {
        var sql = isNew
            ? "INSERT INTO ludo_job_ticks VALUES (@p0, @p1)"
            : "UPDATE ludo_job_ticks SET free_from = @p1 WHERE name = @p0";
        await using var command = connection.Command(sql, schedule.Key, freeFrom);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Error, "A scheduled run of {Job} could not be started or recorded. The schedule goes on")]
    private partial void LogSkipped(Exception exception, string job);
}
