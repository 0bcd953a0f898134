[assembly: AssemblyFixture(typeof(MariaDbServer))]
[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Ludo.Jobs.Tests;

/// <summary>The queue, in real processes that are killed. The same tests run on each database.</summary>
public abstract class QueueTests(IDatabaseServer? server) : WorkshopNodes(server)
{
    [Fact]
    public async Task Of_a_thousand_jobs_every_one_has_run_after_a_kill_in_the_middle_and_a_restart()
    {
        var (first, client) = await Start("--hang=500");
        (await client.PostAsync("/together?first=0&count=990", null)).EnsureSuccessStatusCode();
        await Until(lines => lines.Contains("hanging"));
        (await client.PostAsync("/together?first=990&count=10", null)).EnsureSuccessStatusCode();

        await Kill(first);
        await Start();

        await Until(lines => Stamps(lines).Distinct().Count() == 1000);
    }

    [Fact]
    public async Task A_job_in_a_transaction_is_dropped_by_a_rollback_and_survives_a_crash_just_after_the_commit()
    {
        var (_, client) = await Start();
        Assert.Equal(500, (int)(await client.PostAsync("/together?first=1&fail=true", null)).StatusCode);
        await Assert.ThrowsAsync<HttpRequestException>(() => client.PostAsync("/together?first=2&die=true", null));

        (_, client) = await Start();
        await client.PostAsync("/fill?count=1", null);

        Assert.Equal(
            [0, 2],
            Stamps(await Until(lines => Stamps(lines).Intersect([0, 2]).Count() == 2)).Distinct().Order()
        );
    }

    [Fact]
    public async Task A_job_that_keeps_failing_is_retried_then_kept_listed_and_run_again_on_request()
    {
        var (node, client) = await Start("--jobs.retries=2", "--jobs.retryAfter=10ms");
        var id = await (await client.PostAsync("/break", null)).Content.ReadAsStringAsync();
        await node.Line("is kept as failed");
        await node.Signal("TERM");
        Assert.Equal(0, await node.Exit());

        Assert.Equal(["attempt", "attempt", "attempt"], Journal());
        Assert.Matches(
            $"^1 job has failed.\n{id} .* Fragile {{}}\n    InvalidOperationException: out of paper\n$",
            await Command("jobs")
        );
        Assert.Equal($"{id} is queued again.\n", await Command("jobs", "retry", id));
        await Start("--mended=true");
        await Until(lines => lines.Contains("mended"));
    }

    [Fact]
    public async Task A_job_that_a_stop_has_to_cancel_runs_again_at_the_next_start()
    {
        var (node, client) = await Start("--hang=0", "--jobs.stopTimeout=10ms");
        await client.PostAsync("/fill?count=1", null);
        await Until(lines => lines.Contains("hanging"));

        await node.Signal("TERM");
        Assert.Equal(0, await node.Exit());
        await Start();

        await Until(lines => lines.Contains("stamp 0"));
        Assert.DoesNotContain(" ERROR ", node.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_that_kills_its_process_ends_as_failed_and_those_beside_it_do_not()
    {
        var (node, client) = await Start("--jobs.workers=false");
        await client.PostAsync("/poison?bystanders=3", null);
        await Kill(node);

        // Each node dies, until the job has been given up. The others are running beside it the first two times.
        for (var deaths = 0; deaths < 3; deaths++)
        {
            var doomed = Launch("--jobs.retries=0", "--jobs.checkIn=500ms", deaths < 2 ? "--hang=0" : "--hang=99");
            Assert.NotEqual(0, await doomed.Exit());
        }

        (node, _) = await Start("--jobs.retries=0", "--jobs.checkIn=500ms");
        await node.Line("is kept as failed");
        await Until(lines => Stamps(lines).Distinct().Count() == 3);

        Assert.Equal(3, Journal().Count(line => line == "poison"));
        Assert.Matches("^1 job has failed.\n.* Poison {}\n    Its process died a third time", await Command("jobs"));
    }
}

public sealed class SqliteQueueTests() : QueueTests(null);

public sealed class PostgresQueueTests(PostgresServer server) : SharedQueueTests(server);

public sealed class MySqlQueueTests(MariaDbServer server) : SharedQueueTests(server);

public abstract class SharedQueueTests(IDatabaseServer server) : QueueTests(server)
{
    [Fact]
    public async Task When_one_of_two_nodes_is_killed_the_other_finishes_its_work_and_no_tick_runs_twice()
    {
        const string EverySecond = "--cron.tick=* * * * * ?";
        var (doomed, client) = await Start("--hang=0", EverySecond);
        await client.PostAsync("/fill?count=30", null);
        await Until(lines => lines.Contains("hanging"));
        await Start(EverySecond);
        var before = Values(Journal(), "tick ").Count();
        await Until(lines => Values(lines, "tick ").Count() >= before + 3);

        await Kill(doomed);
        var killedAt = DateTimeOffset.UtcNow.ToUnixTimeSeconds();

        var ticks = Values(
                await Until(lines => Stamps(lines).Distinct().Count() == 30 && Values(lines, "tick ").Max() > killedAt),
                "tick "
            )
            .ToList();

        // A run that starts late notes the next second, so the runs are counted against the seconds that they span.
        Assert.All(ticks.Order().Index(), run =>
            Assert.InRange(ticks.Count - run.Index, 1, ticks.Max() - run.Item + 2)
        );
    }
}
