namespace Ludo.Jobs.Tests;

public abstract class BulkChangeTests(IDatabaseServer? server) : OperatedSite(server)
{
    [Fact]
    public async Task A_change_reaches_more_jobs_than_one_batch_holds()
    {
        await Start("--jobs.workers=false");
        await Jobs.EnqueueAll(Enumerable.Range(0, 2100).Select(number => new Quick($"{number}")));
        var spared = await Jobs.Enqueue(new Letter("spared"));
        var filter = new JobFilter { Queue = "default" };

        Assert.Equal(2100, await Queue.Cancel(filter));
        Assert.Equal(2100, await Queue.Retry(filter));
        Assert.Equal(2100, await Queue.Discard(filter));
        Assert.Equal(spared, Assert.Single(await Queue.List(new JobFilter())).Id);
    }

    [Fact]
    public async Task The_failed_jobs_of_one_queue_run_again_after_an_outage()
    {
        var (_, inMail) = await TwoFailed();
        Probe.Open("hopeless");

        Assert.Equal(1, await new MailOutage(Queue).End());

        await UntilIn(JobState.Finished, inMail);
    }

    public sealed class OnSqlite() : BulkChangeTests(null);

    public sealed class OnPostgres(PostgresServer server) : BulkChangeTests(server);

    public sealed class OnMySql(MariaDbServer server) : BulkChangeTests(server);
}
