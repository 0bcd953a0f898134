namespace Ludo.Jobs.Tests;

/// <summary>The examples of docs/queue.md, from the Workshop application.</summary>
public sealed class ManualTests() : QueueSite(null)
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "POST /{action} Reports.{action}",
            ["app/Reports.cs"] =
                $"using Ludo.Data;\nusing Ludo.Jobs;\n{Repository.Read("tests/Workshop/app/Reports.cs")}",
        }.Compile()
    );

    protected override CompiledApp App => Compiled.Value;

    [Fact]
    public async Task A_report_that_is_asked_for_twice_is_queued_once_with_its_classs_options()
    {
        await Start();

        await Node.Send("POST", "/refresh?accountId=7");
        await Node.Send("POST", "/refresh?accountId=7");

        var job = Assert.Single(await Queue.List(new JobFilter()));
        Assert.Equal(
            ("reports", JobState.Scheduled, TimeSpan.FromMinutes(5)),
            (job.Queue, job.State, job.DueAt - job.EnqueuedAt)
        );
    }

    [Fact]
    public async Task Reports_in_bulk_all_run()
    {
        await Start();

        await Node.Send("POST", "/refreshAll?accountIds=1&accountIds=2&accountIds=2");
        await Queue.RunUntilEmpty();

        Assert.Equal(3, await Queue.Count(new JobFilter { State = JobState.Finished }));
    }
}
