using System.Diagnostics;
using System.Globalization;

/// <summary>Each action does something <c>count</c> times, and answers with the seconds that it took.</summary>
public sealed class Timings(IJobs jobs, IJobQueue queue, IDatabases databases, Countdown countdown) : Controller
{
    private static readonly EnqueueOptions Backlog = new() { Priority = 1 };

    public Task<IResult> Tasks(int count) => Time(count, () => Task.Run(() => { }));

    public Task<IResult> Now(int count) => Time(count, () => jobs.Now(new Empty()));

    /// <summary>The yardstick: single committed inserts on one connection.</summary>
    public async Task<IResult> Inserts(int count, bool isIdle = false)
    {
        await using var connection = await databases.Open();
        await using var command = connection.CreateCommand();
        command.CommandText = "CREATE TABLE IF NOT EXISTS yardstick (n integer)";
        await command.ExecuteNonQueryAsync();
        command.CommandText = "INSERT INTO yardstick VALUES (1)";
        if (!isIdle)
            return await Time(count, command.ExecuteNonQueryAsync);
        return await TimeWhenIdle(count, async () =>
        {
            var started = Stopwatch.GetTimestamp();
            await command.ExecuteNonQueryAsync();
            return Stopwatch.GetElapsedTime(started);
        });
    }

    public async Task<IResult> Enqueue(int count)
    {
        await queue.Pause("default");
        var seconds = await Time(count, () => jobs.Enqueue(new Counted()));
        await Drain(count);
        return seconds;
    }

    /// <summary>The time to run jobs that are waiting.</summary>
    public async Task<IResult> Run(int count)
    {
        await queue.Pause("default");
        await jobs.EnqueueAll(Enumerable.Repeat(new Counted(), count));
        return await Drain(count);
    }

    /// <summary>The time from a commit to the start of its job, on an idle node.</summary>
    public Task<IResult> Latency(int count) => TimeWhenIdle(count, async () =>
        {
            var started = countdown.From(1);
            await jobs.Enqueue(new Counted());
            var committed = Stopwatch.GetTimestamp();
            return Stopwatch.GetElapsedTime(committed, await started);
        });

    /// <summary>Adds jobs that are delayed for a day, or that wait behind all others in the default queue.</summary>
    public async Task<IResult> Fill(int count, bool isDelayed)
    {
        await queue.Pause("default");
        var options = isDelayed ? new EnqueueOptions { Delay = "1d" } : Backlog;
        return await Time(count / 10_000, () => jobs.EnqueueAll(Enumerable.Repeat(new Empty(), 10_000), _ => options));
    }

    public async Task<IResult> Hangfire(int count, string connection) =>
        Seconds(await HangfirePeer.Run(connection, count, countdown));

    private static IResult Seconds(double seconds) => Text(seconds.ToString(CultureInfo.InvariantCulture));

    private static async Task<IResult> Time(int count, Func<Task> step)
    {
        var clock = Stopwatch.StartNew();
        for (var turn = 0; turn < count; turn++)
            await step();
        return Seconds(clock.Elapsed.TotalSeconds);
    }

    // The median, with a pause after each step in which threads go to sleep.
    private static async Task<IResult> TimeWhenIdle(int count, Func<Task<TimeSpan>> step)
    {
        List<double> times = [];
        for (var turn = 0; turn < count; turn++)
        {
            times.Add(Math.Max(0, (await step()).TotalSeconds));
            await Task.Delay(10);
        }

        return Seconds(times.Order().ElementAt(count / 2) * count);
    }

    private async Task<IResult> Drain(int count)
    {
        var done = countdown.From(count);
        var started = Stopwatch.GetTimestamp();
        await queue.Resume("default");
        return Seconds(Stopwatch.GetElapsedTime(started, await done).TotalSeconds);
    }
}
