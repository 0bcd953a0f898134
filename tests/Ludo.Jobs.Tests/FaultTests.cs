namespace Ludo.Jobs.Tests;

/// <summary>Real nodes and a PostgreSQL of their own, which are killed, frozen and restarted.</summary>
public abstract class FaultTests(PostgresServer server, bool isPooled) : WorkshopNodes(server)
{
    private const int Flood = 50_000;

    private PgBouncer? bouncer;

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await base.DisposeAsync();
        bouncer?.Dispose();
        await Server.DisposeAsync();
    }

    private PostgresServer Server { get; } = server;

    [Fact]
    public async Task No_job_is_lost_or_ends_twice_through_a_kill_a_freeze_a_restart_and_a_long_transaction()
    {
        var direct = await Connect();
        async Task<string> Query(string sql) => string.Join(',', await PostgresServer.Query(direct, sql));
        Task UntilLine(string line, int times = 1) => Until(lines => lines.Count(each => each == line) >= times);
        Task UntilStamps(int count) => Until(lines => Stamps(lines).Count() >= count);

        // A lease is six seconds, which a busy machine does not stall for.
        const string CheckIn = "--jobs.checkIn=2s";
        var (_, steady) = await Start(CheckIn, "--jobs.queues=default,long");
        var (doomed, _) = await Start(CheckIn, "--jobs.queues=default,long");
        var (frozen, _) = await Start(CheckIn, "--jobs.queues=default,frozen", "--sour=true");
        await steady.PostAsync("/hold?queue=frozen", null);
        await UntilLine("holding frozen");

        var longTransaction = steady.PostAsync($"/linger?number={Flood}", null);
        await UntilLine("lingering");
        (await steady.PostAsync($"/flood?first=0&count={Flood}", null)).EnsureSuccessStatusCode();
        await UntilStamps(2000);
        await Kill(doomed);
        await frozen.Signal("STOP");
        await steady.PostAsync("/hold?queue=long", null);
        await UntilLine("holding long");

        // Another node finishes the frozen one's job, which then wakes up and fails it.
        await Start(CheckIn, "--jobs.queues=default,frozen");
        await UntilLine("holding frozen", times: 2);
        Files["frozen"] = "";
        await UntilLine("released frozen");
        await frozen.Signal("CONT");
        await UntilLine("released frozen", times: 2);
        Files["commit"] = "";
        (await longTransaction).EnsureSuccessStatusCode();

        // The database is down for longer than a lease, with more jobs in hand.
        (await steady.PostAsync($"/flood?first={Flood + 1}&count=5000", null)).EnsureSuccessStatusCode();
        await Server.Restart(() => Task.Delay(TimeSpan.FromSeconds(7)));
        await Until(lines => Stamps(lines).Distinct().Count() == Flood + 5001);
        Files["long"] = "";

        using var patience = new CancellationTokenSource(TestClock.Patience);
        while (
            await Query("SELECT count(*) FROM ludo_queue WHERE state <> 'finished'") != "0"
            && !patience.IsCancellationRequested
        )
            continue;
        Assert.Equal($"finished|{Flood + 5003}", await Query("SELECT state, count(*) FROM ludo_queue GROUP BY 1"));
        Assert.Equal(1, Journal().Count(line => line == "holding long"));

        // Only what the killed and the frozen node had in hand can have run twice: a claim of eight rounds of ten each.
        Assert.InRange(Stamps(Journal()).Count() - (Flood + 5001), 0, 2 * 8 * 10);
    }

    [Fact]
    public async Task When_a_node_loses_power_during_a_tick_another_goes_on_and_no_tick_runs_twice()
    {
        await Connect();
        const string EverySecond = "--cron.tick=* * * * * ?";
        var (frozen, _) = await Start(EverySecond, "--endlessTick=true");
        await Until(lines => Values(lines, "tick ").Any());

        // Its connections stay open and silent, as those of a machine without power do.
        await frozen.Signal("STOP");
        await Task.WhenAll(Start(EverySecond), Start(EverySecond));

        var ticks = Values(await Until(lines => Values(lines, "tick ").Count() >= 6), "tick ").Order().Skip(1).ToList();

        // A run that starts late notes the next second, so the runs are counted against the seconds that they span.
        Assert.InRange(ticks.Count, 1, ticks[^1] - ticks[0] + 2);
    }

    private async Task<string> Connect()
    {
        var direct = Url;
        if (isPooled)
        {
            bouncer = await PgBouncer.Start(direct);
            Url = bouncer.Url;
        }

        return direct;
    }

    public sealed class Direct() : FaultTests(new PostgresServer(), isPooled: false);

    public sealed class ThroughPgBouncer() : FaultTests(new PostgresServer(), isPooled: true);
}
