using Microsoft.AspNetCore.Builder;

namespace Ludo.Production.Tests;

public sealed class StopTests
{
    [Fact]
    public async Task The_stop_file_stops_it_as_sigterm_does_and_an_old_one_is_removed()
    {
        using var folder = new ScratchFolder { ["stop"] = "" };
        using var depot = await Depot.Start($"LUDO_APPLICATION_STOPFILE={folder.PathOf("stop")}");
        Assert.False(File.Exists(folder.PathOf("stop")));
        var suspended = depot.Send("/suspended");
        await depot.Process.Line("Suspending");
        var slow = depot.Send("/slow?gate=gate");
        await depot.Process.Line("Working");

        folder["stop"] = "";

        Assert.Equal(503, (await suspended).Status);
        depot.Files["gate"] = "";
        Assert.Equal("200 done", $"{await slow}");
        depot.Files["gate.job"] = "";
        Assert.Equal(0, await depot.Process.Exit());
        Assert.EndsWith("The job ended\nThe hook ran\n", depot.Process.Output);
    }

    [Fact]
    public async Task The_stop_file_also_stops_an_application_with_its_own_main()
    {
        await using var app = await new AppFiles { ["conf/routes"] = "GET / 404" }.Start(
            new() { Args = ["--application.stopFile=stop"], OwnMain = host => host.UseLudo() }
        );
        var stopping = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        app.Host.Lifetime.ApplicationStopping.Register(stopping.SetResult);

        await File.WriteAllTextAsync(Path.Combine(app.Folder, "stop"), "");

        await stopping.Task.WaitAsync(TestClock.Patience);
    }

    [Fact]
    public async Task A_request_a_job_and_a_hook_that_never_end_do_not_hold_the_stop_past_its_limit()
    {
        using var depot = await Depot.Start("--application.stopTimeout=100ms");
        var slow = depot.Send("/slow?gate=never&hookHangs=true");
        await depot.Process.Line("Working");

        await depot.Process.Signal("TERM");
        Assert.Equal(1, await depot.Process.Exit());
        Assert.StartsWith("error LUDO5004: ", depot.Process.Errors);
        await Assert.ThrowsAsync<HttpRequestException>(() => slow);
    }
}
