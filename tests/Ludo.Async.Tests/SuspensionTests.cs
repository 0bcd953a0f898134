namespace Ludo.Async.Tests;

public sealed class SuspensionTests
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "* /{action} Waits.{action}",
            ["app/Probe.cs"] = Probe.Source,
            ["app/Waits.cs"] = """
                public sealed class Unit(Steps steps) : IDisposable
                {
                    private static int made;
                    public int Id { get; } = Interlocked.Increment(ref made);
                    public void Dispose() => steps.Report("scope ended");
                }

                public sealed class Wiring : Module
                {
                    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
                        [Bind<Unit>().ToSelf().In(ServiceLifetime.Scoped)];

                    public override void ConfigurePipeline(WebApplication app)
                    {
                        if (app.Configuration["middleware"] is null) return;
                        app.Use(async (http, next) =>
                        {
                            var held = http.RequestServices.GetRequiredService<Unit>();
                            await next(http);
                            app.Services.GetRequiredService<Steps>().Report($"middleware kept its own: {held == http.RequestServices.GetRequiredService<Unit>()}");
                        });
                    }
                }

                public sealed class Waits(Unit unit, Steps steps, Gate gate, TimeProvider time) : Controller
                {
                    [Before(Only = [nameof(Again)])] public void Enter() => steps.Report("before");
                    [After(Only = [nameof(Again)])] public void Leave() => steps.Report("after");
                    [Finally] public void Last() => steps.Report("finally");

                    public IResult Again(string name, List<int> runs)
                    {
                        runs.Add(unit.Id);
                        if (IsNew) Args["note"] = "kept";
                        return runs.Count < 3 ? Suspend("1s") : Text($"{name} {Args["note"]} {runs.Distinct().Count()} {time.GetUtcNow() - RequestTime}");
                    }

                    public IResult Awaited()
                    {
                        if (IsNew) return WaitFor((Task)(Args["work"] = gate.Task));
                        return Text(Args["work"] is Task<string> { IsCompletedSuccessfully: true } done ? done.Result : "failed");
                    }

                    public async Task<IResult> Slow()
                    {
                        await Delay("2s");
                        return Text("late");
                    }
                }
                """,
        }.Compile()
    );

    [Fact]
    public async Task A_suspended_action_runs_again_with_its_arguments_and_a_fresh_scope_and_holds_none_between()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = probe.App.Get("/again?name=tea");
        for (var run = 0; run < 2; run++)
        {
            await probe.Expect("before", "finally", "scope ended");
            await probe.Time.Pass("1s");
        }

        Assert.Equal("200 tea kept 3 00:00:02", $"{await reply}");
        await probe.Expect("before", "after", "finally", "scope ended");
    }

    [Fact]
    public async Task A_scope_that_middleware_made_outlives_the_suspension()
    {
        await using var probe = await Probe.Start(Compiled, "--middleware=on");

        var reply = probe.App.Get("/awaited");
        await probe.Expect("finally");
        probe.Gate.SetResult("done");

        Assert.Equal("200 done", $"{await reply}");
        await probe.Expect("finally", "middleware kept its own: True", "scope ended", "scope ended");
    }

    [Fact]
    public async Task Wait_for_runs_the_action_again_when_the_task_fails_too()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = probe.App.Get("/awaited");
        await probe.Expect("finally", "scope ended");
        probe.Gate.SetException(new FormatException());

        Assert.Equal("200 failed", $"{await reply}");
    }

    [Fact]
    public async Task Delay_goes_by_the_applications_clock()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = probe.App.Get("/slow");
        await probe.Time.Pass("2s");

        Assert.Equal("200 late", $"{await reply}");
    }

    [Fact]
    public async Task When_the_client_leaves_a_delay_is_cancelled_with_no_error()
    {
        await using var probe = await Probe.Start(Compiled);
        using var leave = new CancellationTokenSource();

        var reply = probe.App.Client.GetAsync("/slow", leave.Token);
        await probe.Time.WaitForTimer("2s");
        await leave.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reply);
        await probe.Expect("finally", "scope ended");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task When_the_client_leaves_a_suspended_request_ends_without_running_again()
    {
        await using var probe = await Probe.Start(Compiled, "--middleware=on");
        using var leave = new CancellationTokenSource();

        var reply = probe.App.Client.GetAsync("/awaited", leave.Token);
        await probe.Expect("finally");
        await leave.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reply);
        await probe.Expect("middleware kept its own: True");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task Stopping_releases_a_suspended_request_with_503()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = probe.App.Get("/awaited");
        await probe.Expect("finally");
        await probe.ExpectQuietLog();

        Assert.Equal(503, (await reply).Status);
    }
}
