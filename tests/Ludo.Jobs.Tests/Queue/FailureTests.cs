namespace Ludo.Jobs.Tests;

public abstract class FailureTests(IDatabaseServer? server) : QueueSite(server)
{
    private static readonly EnqueueOptions Unique = new() { UniqueKey = "board 7" };

    [Fact]
    public async Task A_failing_job_is_listed_as_retrying_with_its_reason_and_backs_off_until_it_fails()
    {
        await Start();
        var id = await Jobs.Enqueue(new Failing("mail"));

        var first = await UntilIn(JobState.Retrying, id);
        Assert.Equal("IOException: The line is\0 down.", first.Errors.Single().Message);
        Assert.Contains("Failing.Continue", first.Errors[0].StackTrace, StringComparison.Ordinal);
        Assert.InRange((first.DueAt - Clock.GetUtcNow()).TotalSeconds, 60, 75);

        Clock.SetUtcNow(first.DueAt);
        await Queue.RunUntilEmpty(allowFailures: true);
        var second = await Find(id);
        Assert.InRange((second.DueAt - Clock.GetUtcNow()).TotalSeconds, 90, 113);

        Clock.SetUtcNow(second.DueAt);
        var last = await UntilIn(JobState.Failed, id);
        Assert.Equal((3, 3, 3), (last.Failures, last.Errors.Count, Probe.Started.Count));
    }

    [Fact]
    public async Task An_exception_that_is_not_worth_retrying_fails_the_job_at_once()
    {
        await Start();

        var job = await UntilIn(JobState.Failed, await Jobs.Enqueue(new Failing("hopeless")));

        Assert.Equal(1, job.Failures);
    }

    [Fact]
    public async Task A_claim_whose_reply_was_lost_is_given_back_and_counts_as_no_crash()
    {
        await Start("--jobs.checkIn=1s");
        var id = await Jobs.Enqueue(new Quick("claimed"), new EnqueueOptions { Delay = "1h" });

        await LoseEveryClaim();

        Assert.Empty((await UntilIn(JobState.Finished, id)).Errors);
    }

    [Fact]
    public async Task A_job_that_is_given_back_unstarted_is_unique_again()
    {
        var ids = await GiveBackUniqueJobs(1);

        Assert.Equal(ids[0], await Jobs.Enqueue(new Quick("again"), Unique));
    }

    [Fact]
    public async Task Of_two_jobs_with_one_unique_key_that_are_given_back_one_gets_the_key()
    {
        var ids = await GiveBackUniqueJobs(2);

        Assert.Contains(await Jobs.Enqueue(new Quick("again"), Unique), ids);
    }

    [Fact]
    public async Task A_job_that_is_given_back_unstarted_has_no_start_time()
    {
        var ids = await GiveBackUniqueJobs(1);

        Assert.Null((await Find(ids[0])).StartedAt);
    }

    [Fact]
    public async Task A_classs_own_time_out_cancels_its_job()
    {
        await Start();
        var id = await Jobs.Enqueue(new Gated("never"));
        await Probe.Next();

        Clock.Advance(TimeSpan.FromMinutes(5));

        Assert.Equal(
            "It did not end within its time-out of 5mn.",
            (await UntilIn(JobState.Failed, id)).Errors.Single().Message
        );
    }

    [Fact]
    public async Task Ten_jobs_that_block_for_ever_are_timed_out_and_the_eleventh_runs()
    {
        await Start();
        await Jobs.EnqueueAll(Enumerable.Repeat(new Stuck("for ever"), 10));
        await Probe.Next(10);
        await Jobs.Enqueue(new Quick("eleventh"));
        Clock.Advance(TimeSpan.FromMinutes(59));
        var waiting = (await Queue.Queues()).Single(queue => queue.Name == "default");
        Assert.Equal((1, TimeSpan.FromMinutes(59)), (waiting.Counts[JobState.Waiting], waiting.Delay));

        Clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal("eleventh", await Probe.Next());
        await Until(async () => await Queue.Count(new JobFilter { State = JobState.Retrying }) == 10);
        Probe.Open("for ever");
    }

    [Fact]
    public async Task A_job_that_was_stored_under_a_former_name_runs_and_is_found_by_the_new_one()
    {
        await Start("--jobs.workers=false");
        await Jobs.Enqueue(new Quick("renamed"));
        await Sql("UPDATE ludo_queue SET type = 'Old.Quick'");

        await Queue.RunUntilEmpty();

        Assert.Equal(["renamed"], Probe.Started);
        Assert.Equal(1, await Queue.Count(new JobFilter { Type = typeof(Quick).FullName }));
    }

    [Theory]
    [InlineData("type = 'Gone'", "The application has no job class Gone any more.")]
    [InlineData("data = '{}'", "Its data no longer fits Ludo.Jobs.Tests.Quick")]
    [InlineData("format = 3", "A newer version of Ludo stored it.")]
    public async Task A_job_that_cannot_be_read_is_kept_with_the_reason(string change, string reason)
    {
        await Start("--jobs.workers=false", "--jobs.retries=0");
        var id = await Jobs.Enqueue(new Quick("changed"));
        await Sql($"UPDATE ludo_queue SET {change}");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Queue.RunUntilEmpty());

        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
        Assert.Equal(JobState.Failed, (await Find(id)).State);
    }

    // This row is what format 2 looks like, and every later version must read it.
    [Fact]
    public async Task A_row_of_format_2_is_listed_and_runs()
    {
        await Start("--jobs.workers=false");
        await Sql(
            """
            INSERT INTO ludo_queue (id, format, state, queue, priority, due, deadline, enqueued, failures, limit_count,
                type, data, errors)
            VALUES ('01a2aa1cd2d77f248c203afc01d8b256', 2, 'retrying', 'mail', 3, 1798150359001, 1798150359001,
                1798150350000, 1, 1, 'Ludo.Jobs.Tests.Quick', '{"name":"stored"}',
                '[{"at":"2026-12-24T22:12:34+00:00","message":"IOException: down","stackTrace":null}]')
            """
        );

        await Queue.RunUntilEmpty();

        var job = await Find(Guid.Parse("01a2aa1c-d2d7-7f24-8c20-3afc01d8b256"));
        Assert.Equal(
            ("stored", JobState.Finished, "IOException: down"),
            (await Probe.Next(), job.State, job.Errors.Single().Message)
        );
    }

    [Fact]
    public async Task A_node_that_has_lost_a_job_cancels_it_and_leaves_its_row_alone()
    {
        await Start("--jobs.pool=1");
        var id = await Jobs.Enqueue(new Gated("lost"));
        await Probe.Next();

        await Sql("UPDATE ludo_queue SET worker = 'another'");

        await UntilIn(JobState.Finished, await Jobs.Enqueue(new Quick("next")));
        Assert.Equal((JobState.Running, "another"), ((await Find(id)).State, (await Find(id)).WorkerId));
    }

    [Fact]
    public async Task A_job_that_a_stop_cancels_is_given_back_without_a_failure()
    {
        await Start();
        var id = await Jobs.Enqueue(new Gated("long"));
        await Probe.Next();

        await StopAll();
        await Start("--jobs.workers=false");

        var job = await Find(id);
        Assert.Equal((JobState.Waiting, 0), (job.State, job.Errors.Count));
        Assert.Empty(await Queue.Workers());
    }

    // Each job is really claimed. Its row is then put back to how it would be if the claim's reply had been lost.
    private async Task<List<Guid>> GiveBackUniqueJobs(int count)
    {
        await Start("--jobs.checkIn=1s");
        List<Guid> ids = [];
        while (ids.Count < count)
        {
            ids.Add(await Jobs.Enqueue(new Quick("claimed"), Unique));
            await UntilIn(JobState.Finished, ids[^1]);
        }

        await Queue.Pause("default");
        await LoseEveryClaim();
        await UntilIn(JobState.Waiting, ids[0]);
        return ids;
    }

    private async Task LoseEveryClaim()
    {
        await Until(async () => (await Queue.Workers()).Count == 1);
        await Sql(
            "UPDATE ludo_queue SET state = 'running', worker = (SELECT id "
                + "FROM ludo_queue_workers), deadline = 9000000000000"
        );
    }

    public sealed class OnSqlite() : FailureTests(null);

    public sealed class OnPostgres(PostgresServer server) : FailureTests(server);

    public sealed class OnMySql(MariaDbServer server) : FailureTests(server);
}
