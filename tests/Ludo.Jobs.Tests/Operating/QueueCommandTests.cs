namespace Ludo.Jobs.Tests;

/// <summary>What the program's <c>jobs</c> command shows of a queue, and does to it.</summary>
public sealed class QueueCommandTests : OperatedSite
{
    [Fact]
    public async Task A_retrying_job_is_listed_with_its_reason_and_no_control_character()
    {
        await Start();
        var id = await Jobs.Enqueue(new Failing("\u001b[2J\u202e"));
        await UntilIn(JobState.Retrying, id);

        var output = (await Run("")).Output;

        Assert.Matches($"^1 job is retrying.\n{id} .*\n    IOException: The line is +down.\n$", output);
        Assert.DoesNotMatch("[\0\u001b\u202e]", output);
    }

    [Fact]
    public async Task A_long_list_is_cut_and_says_how_to_go_on()
    {
        await Start("--jobs.workers=false");
        await Jobs.EnqueueAll(Enumerable.Range(0, 30).Select(number => new Quick($"{number}")));

        var lines = (await Run("list --state waiting")).Output.TrimEnd().Split('\n');

        Assert.Equal(21, lines.Length);
        Assert.StartsWith("And 10 more. Add --skip 20", lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_bare_all_means_the_failed_jobs()
    {
        await TwoFailed();
        var waiting = await Jobs.Enqueue(new Quick("waiting"));

        Assert.Equal("2 jobs are discarded.\n", (await Run("discard all")).Output);
        Assert.Equal(waiting, Assert.Single(await Queue.List(new JobFilter())).Id);
    }

    [Theory]
    [InlineData("--queue mail")]
    [InlineData("--queue=mail")]
    public async Task An_option_narrows_all_however_it_is_written(string option)
    {
        var (inDefault, _) = await TwoFailed();

        Assert.Equal(new CommandResult(0, "1 job is discarded.\n", ""), await Run($"discard all {option}"));
        Assert.Equal(inDefault, Assert.Single(await Queue.List(new JobFilter())).Id);
    }

    [Theory]
    [InlineData("discard all --qeue=mail", 2, "Did you mean '--queue'?")]
    [InlineData("discard all --type=Failing", 2, "no option '--type'")]
    [InlineData("discard all --queue=", 2, "--queue")]
    [InlineData("discard all --state faild", 2, "Did you mean 'failed'?")]
    [InlineData("discard all --class Nothing", 1, "LUDO7016")]
    [InlineData("discard all --state running", 1, "Cancel a running job first.")]
    [InlineData("discard all 7", 1, "LUDO7012")]
    [InlineData("cancel all", 2, "Add --state, --queue or --class.")]
    [InlineData("pause Mail", 2, "lower-case")]
    [InlineData("work --jobs.workers=false", 1, "LUDO7018")]
    public async Task A_wrong_call_says_why_and_changes_nothing(string call, int status, string expected)
    {
        await TwoFailed();

        var result = await Run(call);

        Assert.Contains(expected, result.Errors, StringComparison.Ordinal);
        Assert.Equal(status, result.Status);
        Assert.Equal(2, await CountOf(JobState.Failed));
    }

    [Fact]
    public async Task A_finished_job_runs_again_only_if_its_state_is_named()
    {
        await Start("--jobs.workers=false");
        var id = await Jobs.Enqueue(new Quick("once"));
        await Queue.RunUntilEmpty();

        Assert.Equal(1, (await Run($"retry {id}")).Status);
        Assert.Equal($"{id} is queued again.\n", (await Run($"retry {id} --state finished")).Output);
    }

    [Fact]
    public async Task A_queue_is_paused_and_resumed()
    {
        await Start();

        await Run("pause mail");
        Assert.Matches("\nmail .* paused\n", (await Run("queues")).Output);

        await Run("resume mail");
        Assert.DoesNotContain(await Queue.Queues(), queue => queue.IsPaused);
    }

    private Task<CommandResult> Run(string call) =>
        App.Command(
            Files.Root,
            LudoMode.Dev,
            ["jobs", .. call.Split(' ', StringSplitOptions.RemoveEmptyEntries), $"--db.url={Url}"]
        );
}
