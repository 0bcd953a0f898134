using System.Diagnostics;
using Quartz;

/// <summary>Each action does something <c>count</c> times, and answers with the seconds that it took.</summary>
public sealed class Timings(IJobs jobs, Countdown countdown) : Controller
{
    public Task<IResult> Tasks(int count) => Time(count, () => Task.Run(() => { }));

    public Task<IResult> Now(int count) => Time(count, () => jobs.Now(new Empty()));

    public Task<IResult> Queue(int count) => Time(count, () => jobs.Enqueue(new Counted()), countdown.From(count));

    /// <summary>One trigger of one durable job each, on as many threads, and clustered where Ludo is.</summary>
    public async Task<IResult> Bare(int count, string connection, bool postgres)
    {
        await using var factory = QuartzSchedulerBuilder
            .Create(quartz =>
            {
                quartz.Services.AddSingleton(countdown);
                quartz
                    .UseDefaultThreadPool(10)
                    .UsePersistentStore(store =>
                    {
                        if (postgres)
                        {
                            store.UsePostgres(Npgsql.NpgsqlFactory.Instance, connection);
                            store.UseClustering();
                        }
                        else
                        {
                            store.UseSqlite(Microsoft.Data.Sqlite.SqliteFactory.Instance, connection);
                        }

                        store.ProvisionSchema();
                    });
            })
            .Build();
        var scheduler = await factory.GetScheduler();
        var job = JobBuilder.Create<BareJob>().WithIdentity("bare").StoreDurably().RequestRecovery().Build();
        await scheduler.AddJob(job, AddJobOptions.Replacing);
        await scheduler.Start();
        var seconds = await Time(
            count,
            async () => await scheduler.ScheduleJob(TriggerBuilder.Create().ForJob(job).StartNow().Build()),
            countdown.From(count)
        );
        await scheduler.Shutdown(waitForJobsToComplete: true);
        return seconds;
    }

    private static async Task<IResult> Time(int count, Func<Task> start, Task? end = null)
    {
        var clock = Stopwatch.StartNew();
        for (var turn = 0; turn < count; turn++)
            await start();
        await (end ?? Task.CompletedTask);
        return Text(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds}"));
    }
}
