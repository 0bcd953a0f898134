using System.Diagnostics;

namespace Ludo.Jobs.Tests;

public abstract class EnqueueTests(IDatabaseServer? server) : QueueSite(server)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Slow_jobs_after_quick_ones_are_left_waiting_for_any_node(bool areUnique)
    {
        await Start();
        await Queue.Pause("default");
        await Jobs.EnqueueAll(Enumerable.Repeat(new Quick("quick"), 1000));
        var slow = Enumerable.Range(0, 100).Select(number => new Gated($"slow {number}")).ToList();
        EnqueueOptions Options(Gated job) => new() { Priority = 1, UniqueKey = areUnique ? job.Name : null };
        await Jobs.EnqueueAll(slow, Options);

        await Queue.Resume("default");
        await Probe.Next(1010);
        await Until(async () => await Queue.Count(new JobFilter { State = JobState.Running }) == 10);
        await Jobs.EnqueueAll(slow[10..], Options);

        Assert.Equal(areUnique ? 90 : 180, await Queue.Count(new JobFilter { State = JobState.Waiting }));
        Assert.Equal(1010, Probe.Started.Count);
        Assert.All(await Queue.List(new JobFilter { State = JobState.Waiting }), job => Assert.Null(job.StartedAt));
    }

    [Fact]
    public async Task A_delayed_job_survives_a_restart_and_runs_when_it_is_due()
    {
        await Start();
        await Jobs.Enqueue(new Quick("in an hour"), new EnqueueOptions { Delay = "1h" });
        await Jobs.Enqueue(new Quick("tomorrow"), new EnqueueOptions { At = Clock.GetUtcNow().AddDays(1) });
        await StopAll();
        await Start();

        Clock.Advance(TimeSpan.FromMinutes(59));
        await Queue.RunUntilEmpty();
        Assert.Empty(Probe.Started);

        Clock.Advance(TimeSpan.FromMinutes(1));
        await Queue.RunUntilEmpty();
        Assert.Equal(["in an hour"], Probe.Started);
    }

    [Fact]
    public async Task A_delay_goes_by_the_databases_clock_in_real_time()
    {
        UsesRealTime = true;
        await Start("--jobs.poll=1h");

        var id = await Jobs.Enqueue(new Quick("soon"), new EnqueueOptions { Delay = "200ms" });

        var job = await UntilIn(JobState.Finished, id);
        Assert.Equal(TimeSpan.FromMilliseconds(200), job.DueAt - job.EnqueuedAt);
        Assert.True(job.StartedAt >= job.DueAt);
    }

    [Fact]
    public async Task Jobs_start_by_priority_and_then_in_the_order_that_they_came()
    {
        await Start("--jobs.workers=false", "--jobs.pool=1");
        var names = Enumerable.Range(0, 30).Select(number => $"{number}").ToList();
        await Jobs.EnqueueAll(names.Select(name => new Quick(name)));
        await Jobs.Enqueue(new Quick("last"), new EnqueueOptions { Priority = 1 });
        await Jobs.Enqueue(new Quick("first"), new EnqueueOptions { Priority = -1 });

        await Queue.RunUntilEmpty();

        Assert.Equal(["first", .. names, "last"], Probe.Started);
    }

    [Fact]
    public async Task Many_jobs_are_stored_at_once_with_their_text_as_it_is_and_each_runs_once_on_two_nodes()
    {
        await Start();
        await Start();
        var jobs = Enumerable
            .Range(0, 1000)
            .Select(number => new Quick($"{number} '); -- \\ @p0 \0 Москва 😀"))
            .ToList();

        var ids = await Jobs.EnqueueAll(jobs);
        await Queue.RunUntilEmpty();

        Assert.Equal(1000, ids.Distinct().Count());
        Assert.Equal(jobs, await Queue.Enqueued<Quick>());
        Assert.Equal(
            jobs.Select(job => job.Name).Order(StringComparer.Ordinal),
            Probe.Started.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task A_rollback_drops_a_whole_batch()
    {
        await Start();

        await Assert.ThrowsAsync<TimeoutException>(() =>
            InTransaction(async jobs =>
            {
                await jobs.EnqueueAll([new Quick("a"), new Quick("b")]);
                throw new TimeoutException();
            })
        );

        Assert.Equal(0, await Queue.Count(new JobFilter()));
    }

    [Fact]
    public async Task Each_queue_has_its_own_concurrency_and_its_own_threads()
    {
        await Start("--jobs.pool=1", "--jobs.concurrency.slow=2");
        var slow = new EnqueueOptions { Queue = "slow" };
        await Jobs.EnqueueAll([new Stuck("gate"), new Stuck("gate"), new Stuck("gate")], _ => slow);
        await Probe.Next(2);

        await UntilIn(JobState.Finished, await Jobs.Enqueue(new Quick("beside")));

        var counts = (await Queue.Queues()).Single(queue => queue.Name == "slow").Counts;
        Assert.Equal((2, 1), (counts[JobState.Running], counts[JobState.Waiting]));
        Probe.Open("gate");
        await Queue.RunUntilEmpty();
    }

    [Fact]
    public async Task A_node_takes_only_the_queues_that_it_chooses()
    {
        await Start("--jobs.queues=default");
        var letter = await Jobs.Enqueue(new Letter("letter"));
        await Jobs.Enqueue(new Quick("quick"));
        await Queue.RunUntilEmpty();
        Assert.Equal(["quick"], Probe.Started);

        await Start("--jobs.queues=mail");

        var job = await UntilIn(JobState.Finished, letter);
        Assert.Equal(("mail", 5), (job.Queue, job.Priority));
    }

    [Fact]
    public async Task A_unique_job_is_added_once_while_it_waits_even_in_a_race()
    {
        await Start("--jobs.workers=false");
        var unique = new EnqueueOptions { UniqueKey = "board 7" };

        var ids = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(_ => Task.Run(() => Jobs.Enqueue(new Quick("a"), unique)))
        );
        var batch = await Jobs.EnqueueAll<ProbedJob>([new Quick("b"), new Letter("c"), new Letter("d")], _ => unique);

        Assert.Equal([ids[0]], ids.Append(batch[0]).Distinct());
        Assert.Equal(batch[1], batch[2]);
        Assert.Equal(["a", "c"], (await Queue.Enqueued<ProbedJob>()).Select(job => job.Name));
    }

    [Fact]
    public async Task A_unique_job_can_be_added_again_once_it_has_started()
    {
        await Start();
        var unique = new EnqueueOptions { UniqueKey = "board 7" };
        var first = await Jobs.Enqueue(new Gated("a"), unique);
        await Probe.Next();

        Assert.NotEqual(first, await Jobs.Enqueue(new Gated("a"), unique));
    }

    [Fact]
    public async Task No_more_jobs_with_one_key_run_at_once_than_its_limit_on_two_nodes()
    {
        await Start();
        await Start();
        var names = Enumerable.Range(0, 12).Select(number => $"{number}").ToList();
        await Jobs.EnqueueAll(names.Select(name => new Gated(name)), _ => new EnqueueOptions
        {
            ConcurrencyKey = "account 7",
            ConcurrencyLimit = 2,
        });
        var running = await Probe.Next(2);
        await UntilIn(
            JobState.Finished,
            await Jobs.Enqueue(new Quick("other"), new EnqueueOptions { ConcurrencyKey = "account 8" })
        );
        Assert.Equal("other", await Probe.Next());

        for (var ended = 0; ended < names.Count; ended++)
        {
            Assert.Equal(Math.Min(ended + 2, names.Count) + 1, Probe.Started.Count);
            Probe.Open(running[ended]);
            if (running.Count < names.Count)
                running.Add(await Probe.Next());
        }

        await Queue.RunUntilEmpty();
    }

    [Fact]
    public async Task A_key_does_not_stall_when_its_queue_is_paused_and_resumed()
    {
        await Start("--jobs.checkIn=200ms");
        var limited = new EnqueueOptions { ConcurrencyKey = "one" };
        var ids = await Jobs.EnqueueAll<ProbedJob>([new Gated("a"), new Quick("b")], _ => limited);
        await Probe.Next();
        await Queue.Pause("default");
        Probe.Open("a");
        await UntilIn(JobState.Finished, ids[0]);

        await Queue.Resume("default");

        Assert.Equal("b", await Probe.Next());
    }

    [Fact]
    public async Task A_jobs_trace_is_its_own_and_links_to_the_span_that_queued_it()
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Ludo.Jobs",
            Sample = (ref _) => ActivitySamplingResult.AllData,
        };
        ActivitySource.AddActivityListener(listener);
        await Start();
        using var request = new Activity("request").Start();

        await Jobs.Enqueue(new Traced("traced"));

        Assert.Equal(["traced", $"True {request.SpanId}"], await Probe.Next(2));
    }

    [Fact]
    public async Task Options_that_cannot_work_are_refused_and_nothing_is_stored()
    {
        await Start();
        EnqueueOptions[] mistakes =
        [
            new() { Queue = "Mail'" },
            new() { At = Clock.GetUtcNow(), Delay = "1s" },
            new() { ConcurrencyKey = "a", ConcurrencyLimit = 0 },
            new() { ConcurrencyLimit = 3 },
        ];
        foreach (var mistake in mistakes)
            await Assert.ThrowsAsync<ArgumentException>(() =>
                Jobs.EnqueueAll([new Quick("good"), new Quick("bad")], job => job.Name == "bad" ? mistake : new())
            );

        Assert.Equal(0, await Queue.Count(new JobFilter()));
    }

    public sealed class OnSqlite() : EnqueueTests(null);

    public sealed class OnPostgres(PostgresServer server) : OnServer(server)
    {
        [Fact]
        public async Task A_node_with_no_workers_wakes_one_that_has_them()
        {
            UsesRealTime = true;
            await Start("--jobs.workers=false");
            await Start("--jobs.poll=1h", "--jobs.checkIn=1h");
            await Until(async () =>
                await Sql(
                    "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() "
                        + "AND query LIKE 'LISTEN%' AND state = 'idle'"
                )
                    is not null
            );
            await Until(async () => (await Queue.Workers()).Count == 1);

            await Jobs.Enqueue(new Quick("woken"));

            Assert.Equal("woken", await Probe.Next());
        }
    }

    public sealed class OnMySql(MariaDbServer server) : OnServer(server);

    public abstract class OnServer(IDatabaseServer server) : EnqueueTests(server)
    {
        [Fact]
        public async Task Jobs_run_with_a_pool_of_one_connection_even_while_a_request_holds_it()
        {
            await Start("--db.pool.maxSize=1");
            await Jobs.Enqueue(new Quick("due"), new EnqueueOptions { Delay = "1s" });

            await InTransaction(async jobs =>
            {
                await jobs.Enqueue(new Quick("after the commit"));
                Clock.Advance(TimeSpan.FromSeconds(1));
                Assert.Equal("due", await Probe.Next());
            });

            Assert.Equal("after the commit", await Probe.Next());
        }

        [Fact]
        public async Task A_unique_job_waits_for_a_transaction_that_counts_on_it()
        {
            await Start();
            var unique = new EnqueueOptions { UniqueKey = "index", Delay = "1s" };
            var id = await Jobs.Enqueue(new Quick("unique"), unique);
            await Jobs.Enqueue(new Quick("later"), new EnqueueOptions { Delay = "2s" });

            await InTransaction(async jobs =>
            {
                Assert.Equal(id, await jobs.Enqueue(new Quick("unique"), unique));
                Clock.Advance(TimeSpan.FromSeconds(2));
                Assert.Equal("later", await Probe.Next());
            });

            Assert.Equal("unique", await Probe.Next());
        }
    }
}
