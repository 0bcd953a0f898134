using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

/// <summary>Jobs on Acme, a dialect that Ludo.Jobs has never heard of.</summary>
public sealed class OtherDialectTests : IDisposable
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /queue Pages.queue",

            // With concurrent writers, a schedule takes the dialect's lock and records its ticks.
            ["app/AcmeDialect.cs"] = Repository
                .Read("tests/Ludo.Data.Tests/Acme/AcmeDialect.cs")
                .Replace("SupportsConcurrentWriters => false", "SupportsConcurrentWriters => true"),
            ["app/AcmeDatabase.cs"] = Repository.Read("tests/Ludo.Data.Tests/Acme/AcmeDatabase.cs"),
            ["app/Jobs.cs"] = """
                using Ludo.Jobs;

                [Every("1s")]
                public sealed record Tick : Job
                {
                    public void Run(System.Threading.Channels.ChannelWriter<string> runs) => runs.TryWrite("tick");
                }

                public sealed class Pages(IJobs jobs) : Controller
                {
                    public async Task<IResult> Queue() => Text($"{await jobs.Enqueue(new Tick())}");
                    [Catch] public IResult Sorry(Exception error) => Text(error.Message);
                }
                """,
        }.Compile()
    );

    private readonly ScratchFolder files = new();
    private readonly Channel<string> runs = Channel.CreateUnbounded<string>();
    private readonly TestClock time = new();

    [Fact]
    public async Task A_schedule_runs_under_the_dialects_lock()
    {
        await using var app = await Start();

        await time.Pass("1s");
        await time.Pass("1s");

        Assert.Equal("tick", await runs.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience));
        Assert.Equal("tick", await runs.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience));
        Assert.True(File.Exists(files.PathOf("data.db.ludo_jobs%2FTick.lock")));
        Assert.Empty(app.Log.Problems);
    }

    [Fact]
    public async Task Queueing_a_job_is_an_error_that_names_the_dialect()
    {
        await using var app = await Start();

        Assert.Matches("LUDO7014: Jobs cannot be queued in .*'acme'", (await app.Get("/queue")).Body);
    }

    public void Dispose() => files.Dispose();

    private Task<RunningApp> Start() =>
        Compiled.Value.Start(
            new()
            {
                Args = [$"--db.url=acme:{files.PathOf("data.db")}"],
                Time = time,
                Adjust = builder => builder.Services.AddSingleton(runs.Writer),
            }
        );
}
