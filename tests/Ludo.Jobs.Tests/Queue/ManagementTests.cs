namespace Ludo.Jobs.Tests;

public abstract class ManagementTests(IDatabaseServer? server) : QueueSite(server)
{
    private static readonly JobFilter All = new();

    [Fact]
    public async Task Jobs_are_listed_and_counted_in_each_state()
    {
        var ids = await OneInEachState();

        foreach (var (state, id) in ids)
        {
            Assert.Equal(id, Assert.Single(await Queue.List(new JobFilter { State = state })).Id);
            Assert.Equal(1, await Queue.Count(new JobFilter { State = state }));
        }

        Assert.Equal(
            ids.Values.OrderDescending().Skip(2).Take(3),
            (await Queue.List(All, skip: 2, take: 3)).Select(job => job.Id)
        );
        Assert.Equal(1, await Queue.Count(new JobFilter { Queue = "mail" }));
        Assert.Equal(0, await Queue.Count(new JobFilter { Queue = "' OR ''='" }));
        Assert.Equal(0, await Queue.Count(new JobFilter { Ids = [] }));
    }

    [Fact]
    public async Task Retrying_all_runs_every_job_that_could_use_it_but_no_finished_one()
    {
        await OneInEachState();
        Probe.Started.Clear();
        Probe.Open("retrying");
        Probe.Open("hopeless");

        Assert.Equal(4, await Queue.Retry(All));

        Probe.Open("running");
        await Queue.RunUntilEmpty();
        Assert.Equal(["cancelled", "hopeless", "retrying", "scheduled"], Probe.Started.Order());
    }

    [Fact]
    public async Task Cancelling_all_ends_every_job_that_has_not_ended_and_the_running_one_too()
    {
        var ids = await OneInEachState();

        Assert.Equal(4, await Queue.Cancel(All));

        await UntilIn(JobState.Cancelled, ids[JobState.Running]);
        Assert.Equal(5, await Queue.Count(new JobFilter { State = JobState.Cancelled }));
    }

    [Fact]
    public async Task Discarding_all_leaves_only_the_running_job()
    {
        var ids = await OneInEachState();

        Assert.Equal(6, await Queue.Discard(All));

        Assert.Equal(ids[JobState.Running], Assert.Single(await Queue.List(All)).Id);
    }

    [Fact]
    public async Task A_pause_holds_for_every_node_and_after_a_restart()
    {
        await Start();
        await Queue.Pause("mail");
        await Queue.Pause("mail");
        await StopAll();
        await Start();
        await Jobs.Enqueue(new Letter("held"));
        await UntilIn(JobState.Finished, await Jobs.Enqueue(new Quick("free")));
        Assert.Equal(["free"], Probe.Started);

        await Queue.Resume("mail");
        await Queue.RunUntilEmpty();

        Assert.Equal(["free", "held"], Probe.Started);
    }

    [Fact]
    public async Task Finished_and_cancelled_jobs_are_pruned_and_failed_ones_kept()
    {
        var ids = await OneInEachState();
        Probe.Open("running");
        await UntilIn(JobState.Finished, ids[JobState.Running]);
        await Queue.Pause("default");

        Clock.Advance(TimeSpan.FromDays(1));

        await Until(async () => await Queue.Count(All) == 4);
        Assert.Equal(JobState.Failed, (await Find(ids[JobState.Failed])).State);
    }

    [Fact]
    public async Task A_worker_is_listed_with_what_it_runs()
    {
        var ids = await OneInEachState();

        var worker = Assert.Single(await Queue.Workers());

        Assert.Equal((1, worker.Id), (worker.Running, (await Find(ids[JobState.Running])).WorkerId));
    }

    [Fact]
    public async Task With_no_workers_a_test_sees_what_was_queued_and_then_runs_it_with_its_children()
    {
        await Start("--jobs.workers=false");
        await Jobs.Enqueue(new Parent("a"));
        Assert.Equal([new Parent("a")], await Queue.Enqueued<Parent>());
        Assert.Empty(Probe.Started);

        await Queue.RunUntilEmpty();
        await Jobs.Enqueue(new Quick("b"));
        await Queue.RunUntilEmpty();

        Assert.Equal(["a", "a's child", "b"], Probe.Started);
    }

    private async Task<Dictionary<JobState, Guid>> OneInEachState()
    {
        await Start();
        await Queue.Pause("mail");
        var later = new EnqueueOptions { Delay = "1h" };
        Dictionary<JobState, Guid> ids = new()
        {
            [JobState.Scheduled] = await Jobs.Enqueue(new Quick("scheduled"), later),
            [JobState.Waiting] = await Jobs.Enqueue(new Letter("waiting")),
            [JobState.Running] = await Jobs.Enqueue(new Gated("running")),
            [JobState.Retrying] = await Jobs.Enqueue(new Failing("retrying")),
            [JobState.Finished] = await Jobs.Enqueue(new Quick("finished")),
            [JobState.Failed] = await Jobs.Enqueue(new Failing("hopeless")),
            [JobState.Cancelled] = await Jobs.Enqueue(new Quick("cancelled"), later),
        };
        await Queue.Cancel(new JobFilter { Ids = [ids[JobState.Cancelled]] });
        foreach (var (state, id) in ids)
            await UntilIn(state, id);
        await Probe.Next(4);
        return ids;
    }

    public sealed class OnSqlite() : ManagementTests(null);

    public sealed class OnPostgres(PostgresServer server) : ManagementTests(server);

    public sealed class OnMySql(MariaDbServer server) : ManagementTests(server);
}
