using Microsoft.Extensions.Logging;

namespace Ludo.Jobs;

/// <summary>Runs one schedule. Every node wakes for each tick, and the one that gets the lease runs it.</summary>
/// <remarks>The next time is computed after each run, so runs never overlap and missed ones are not made up.</remarks>
internal sealed partial class ScheduleLoop(
    Schedule schedule,
    JobRunner runner,
    ScheduleLeases leases,
    QueueClock clock,
    TimeProvider time,
    ILogger logger
)
{
    public async Task Run(CancellationToken stopping)
    {
        var next = schedule.NextAfter(clock.Estimate);
        while (next is { } due)
        {
            runner.Status.SetNextRun(schedule, due);

            // The difference between the clocks may have changed during a long wait.
            do
            {
                await JobStarter.WaitUntil(due - clock.Offset, time, stopping);
            } while (clock.Estimate < due - TimeSpan.FromSeconds(1));

            runner.Status.SetNextRun(schedule, null);
            try
            {
                await leases.RunTick(schedule, due);
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                LogSkipped(exception, schedule.Job.Name);
            }

            var now = clock.Estimate;
            next = schedule.NextAfter(now > due ? now : due);
        }
    }

    [LoggerMessage(LogLevel.Error, "A scheduled run of {Job} could not be started or recorded. The schedule goes on")]
    private partial void LogSkipped(Exception exception, string job);
}
