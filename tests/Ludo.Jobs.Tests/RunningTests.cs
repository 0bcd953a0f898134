using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

public sealed class RunningTests(PostgresServer postgres)
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /{action} Pages.{action}",
            ["conf/application.conf"] = "cron.every=never\ncron.on=never\nwait=0s",
            ["app/Jobs.cs"] = """
                using Ludo.Jobs;
                using Steps = System.Threading.Channels.ChannelWriter<string>;

                public sealed class Unit { public int Runs; }
                public sealed record Square(int N) : Job<int> { public int Run(Unit unit) => N * N + unit.Runs++; }
                public sealed record Nested(int Depth) : Job<string>
                {
                    public async Task<string> Run(IJobs jobs) => Depth > 0 ? await jobs.Now(new Nested(Depth - 1)) : Thread.CurrentThread.Name!;
                }
                public sealed record Broken : Job { public Task Run() => throw new FormatException("no good"); }
                public sealed record Note(string Text) : Job { public void Run(Steps steps) => steps.TryWrite(Text); }
                public sealed record Unfit(Stream Content) : Job { public void Run() { } }

                [OnApplicationStart] public sealed record Open : Job
                {
                    public void Run(Steps steps, IConfiguration config) => steps.TryWrite(config["shut"] is null ? "open" : throw new IOException("It is shut."));
                }
                [OnApplicationStop] public sealed record Close : Job { public void Run(Steps steps) => steps.TryWrite("close"); }

                [Every("cron.every"), On("${cron.on}", TimeZone = "Europe/Berlin")]
                public sealed record Timed : Job
                {
                    public async Task Run(Steps steps, TimeProvider time, IConfiguration config, List<int> runs)
                    {
                        runs.Add(0);
                        steps.TryWrite($"{time.GetUtcNow():MM-dd HH:mm:ss}");
                        if (runs.Count == 1) await Task.Delay(config.GetDuration("wait", default), time);
                        if (runs.Count == config.GetNumber("fail", 0)) throw new FormatException("second run");
                    }
                }

                public sealed class Wiring : Module
                {
                    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
                        [Bind<Unit>().ToSelf().In(ServiceLifetime.Scoped), Bind<List<int>>().To(new List<int>())];
                }

                public sealed class Pages(IJobs jobs) : Controller
                {
                    public async Task<IResult> Twice() =>
                        Text($"{await jobs.Now(new Square(3))} {await jobs.Now(new Square(3))} {Thread.CurrentThread.Name == "Ludo job"}");
                    public async Task<IResult> Deep() => Text(await jobs.Now(new Nested(5)));
                    public async Task<IResult> Late() => Text($"{await jobs.In("10s", new Square(2))}");
                    [Catch] public IResult Sorry(Exception error) => Text(error.Message);
                    public async Task<IResult> Fail() { await jobs.Now(new Broken()); return Ok(); }
                    public async Task<IResult> Queue() { await jobs.Enqueue(new Note("queued")); return Ok(); }
                    public async Task<IResult> Misfit() { await jobs.Enqueue(new Unfit(Stream.Null)); return Ok(); }
                    public IResult After(int status) { jobs.AfterResponse(Response, new Note($"after {status}")); return Ok().WithStatus(status); }
                }
                """,
        }.Compile()
    );

    private readonly Channel<string> steps = Channel.CreateUnbounded<string>();
    private readonly TestClock time = new();

    [Fact]
    public async Task A_job_runs_on_the_job_threads_and_may_await_others_on_a_pool_of_one()
    {
        await using var app = await Start("--jobs.pool=1");

        Assert.Equal("200 Ludo job", $"{await app.Get("/deep")}");
    }

    [Fact]
    public async Task Each_run_has_its_own_scope_and_its_caller_resumes_off_the_job_threads()
    {
        await using var app = await Start("--jobs.pool=1");

        Assert.Equal("200 9 9 False", $"{await app.Get("/twice")}");
    }

    [Fact]
    public async Task A_failure_reaches_whoever_awaits_it_and_the_log()
    {
        await using var app = await Start();

        Assert.Equal("no good", (await app.Get("/fail")).Body);
        Assert.StartsWith("The job Broken failed", Assert.Single(app.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task In_waits_by_the_applications_clock()
    {
        await using var app = await Start();

        var reply = app.Get("/late");
        await time.Pass("10s");

        Assert.Equal("200 4", $"{await reply}");
    }

    [Fact]
    public async Task A_job_after_the_response_runs_unless_that_was_a_failure()
    {
        await using (var app = await Start())
        {
            await app.Get("/after?status=500");
            await app.Get("/after?status=201");
            Assert.Equal("after 201", await Next());
        }

        // The job after the failure did not run late either.
        Assert.Equal("close", await Next());
    }

    [Fact]
    public async Task A_stop_job_runs_when_the_application_stops()
    {
        await using (await Start())
        {
            Assert.Equal(0, steps.Reader.Count);
        }

        Assert.Equal("close", await Next());
    }

    [Fact]
    public async Task With_no_database_jobs_are_queued_in_a_file_of_their_own()
    {
        await using var app = await Compiled.Value.Start(
            new() { Mode = LudoMode.Dev, Adjust = builder => builder.Services.AddSingleton(steps.Writer) }
        );
        Assert.False(Directory.Exists(Path.Combine(app.Folder, "db")));

        await app.Get("/queue");

        Assert.Equal(("open", "queued"), (await Next(), await Next()));
        Assert.True(File.Exists(Path.Combine(app.Folder, "db", "jobs.sqlite")));
    }

    [Fact]
    public async Task With_no_database_a_test_queues_jobs_outside_the_applications_folder()
    {
        await using var app = await Compiled.Value.Start(
            new() { Mode = LudoMode.Test, Adjust = builder => builder.Services.AddSingleton(steps.Writer) }
        );

        await app.Get("/queue");

        Assert.Equal(("open", "queued"), (await Next(), await Next()));
        Assert.False(Directory.Exists(Path.Combine(app.Folder, "db")));
    }

    [Fact]
    public async Task A_job_that_does_not_round_trip_through_JSON_cannot_be_queued()
    {
        await using var app = await Start();

        Assert.StartsWith("Unfit cannot be queued", (await app.Get("/misfit")).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Once_the_tables_are_there_a_user_who_may_create_none_can_run_the_queue()
    {
        var url = await postgres.NewDatabase();
        var limited = $"--db.url=postgres://clerk:word@{url.Split('@')[1]}";
        await PostgresServer.Query(
            url,
            "CREATE USER clerk PASSWORD 'word'; REVOKE CREATE ON SCHEMA public FROM PUBLIC"
        );
        Assert.Contains(
            "LUDO6002: The tables of jobs cannot be made",
            (await Assert.ThrowsAsync<LudoException>(() => Start(limited))).Message
        );

        await Queue($"--db.url={url}");
        await PostgresServer.Query(url, "GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO clerk");
        await Queue(limited);

        async Task Queue(string setting)
        {
            await using (var app = await Start(setting))
            {
                await app.Get("/queue");
                Assert.Equal("queued", await Next());
            }

            Assert.Equal("close", await Next());
        }
    }

    [Fact]
    public async Task In_a_cluster_a_job_of_an_unknown_class_is_left_for_a_newer_node_until_its_tries_are_used_up()
    {
        var url = await postgres.NewDatabase();
        await PostgresServer.Query(
            url,
            $$"""
            CREATE TABLE ludo_jobs (id text PRIMARY KEY, state text NOT NULL, job text NOT NULL);
            INSERT INTO ludo_jobs VALUES ('a', 'outbox', '{"format":1,"id":"{{Guid.NewGuid()}}","type":"Newer","data":"{}","due":"1999-01-01T00:00:00Z"}')
            """
        );
        await using var app = await Start($"--db.url={url}", "--jobs.retries=1", "--jobs.retryAfter=0s");

        using var patience = new CancellationTokenSource(TestClock.Patience);
        string[] failed = [];
        while (failed is [] && !patience.IsCancellationRequested)
            failed = await PostgresServer.Query(url, "SELECT failures, errors FROM ludo_queue WHERE state = 'failed'");
        Assert.Matches(@"^2\|.*The application has no job class Newer", failed.Single());
    }

    [Theory]
    [InlineData("--shut=yes", "error LUDO7013: The start job Open failed. It is shut.")]
    [InlineData("--cron.on=0 0 25 * * ?", "'0 0 25 * * ?' is not a cron expression")]
    [InlineData("--cron.every=soon", "'soon' is not an interval")]
    [InlineData("--cron.on=", "error LUDO7010: Timed takes its schedule from cron.on, which is not set.")]
    public async Task A_failing_start_job_or_a_wrong_schedule_stops_the_start(string setting, string expected) =>
        Assert.Contains(
            expected,
            (await Assert.ThrowsAsync<LudoException>(() => Start(setting))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_run_that_throws_is_logged_once_and_the_schedule_goes_on()
    {
        await using var app = await Start("--cron.every=1s", "--fail=2");

        Assert.Equal(["01-01 00:00:01", "01-01 00:00:02", "01-01 00:00:03"], await Runs(3));
        Assert.StartsWith("The job Timed failed", Assert.Single(app.Log.Problems), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--cron.on=0/2 * * * * ?", "01-01 00:00:10", "01-01 00:00:12")]
    [InlineData("--cron.every=2s", "01-01 00:00:11", "01-01 00:00:13")]
    public async Task A_long_run_is_not_overlapped_and_no_burst_follows_it(string schedule, string second, string third)
    {
        await using var app = await Start(schedule, "--wait=7s");

        Assert.Equal(["01-01 00:00:02", second, third], await Runs(3));
    }

    [Theory]
    [InlineData("2027-10-31T00:52:00Z", "0 0/5 * * * ?", "10-31 00:55:00", "10-31 01:00:00", "10-31 01:05:00")]
    [InlineData("2027-10-31T01:10:00Z", "0 0/5 * * * ?", "10-31 01:15:00", "10-31 01:20:00", "10-31 01:25:00")]
    [InlineData("2027-10-30T00:00:00Z", "0 30 2 * * ?", "10-30 00:30:00", "10-31 00:30:00", "11-01 01:30:00")]
    [InlineData("2027-03-27T00:00:00Z", "0 30 2 * * ?", "03-27 01:30:00", "03-28 01:00:00", "03-29 00:30:00")]
    [InlineData("2027-01-05T00:00:00Z", "0 0 6 1 7 ?", "07-01 04:00:00", "07-01 04:00:00", "07-01 04:00:00")]
    public async Task Schedules_hold_across_both_changes_of_the_clocks_and_over_months(
        string start,
        string cron,
        string first,
        string second,
        string third
    )
    {
        time.SetUtcNow(DateTimeOffset.Parse(start, null));
        await using var app = await Start("--cron.on=" + cron);

        Assert.Equal([first, second, third], await Runs(3));
    }

    [Fact]
    public async Task An_interval_of_months_runs_when_it_is_due_and_not_before()
    {
        await using var app = await Start("--cron.every=90d");

        Assert.Equal(["03-31 00:00:00"], await Runs(1));
    }

    private async Task<RunningApp> Start(params string[] settings)
    {
        var app = await Compiled.Value.Start(
            new()
            {
                Args = settings,
                Time = time,
                Adjust = builder => builder.Services.AddSingleton(steps.Writer),
            }
        );
        Assert.True(steps.Reader.TryRead(out var first) && first == "open");
        return app;
    }

    private Task<string> Next() => steps.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience);

    // Each wait is let pass in full, and the next is set only after any run that it led to has reported.
    private async Task<List<string>> Runs(int count)
    {
        List<string> runs = [];
        while (true)
        {
            var wait = await time.NextTimer();
            while (steps.Reader.TryRead(out var run))
                runs.Add(run);
            if (runs.Count >= count)
                return runs;
            time.Advance(wait);
        }
    }
}
