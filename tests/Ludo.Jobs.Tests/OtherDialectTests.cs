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

            ["app/AcmeDialect.cs"] = Repository.Read("tests/Ludo.Data.Tests/Acme/AcmeDialect.cs"),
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
                }
                """,
        }.Compile()
    );

    private readonly ScratchFolder files = new();
    private readonly Channel<string> runs = Channel.CreateUnbounded<string>();
    private readonly TestClock time = new();

    [Fact]
    public async Task A_schedule_runs()
    {
        await using var app = await Start();

        await time.Pass("1s");
        await time.Pass("1s");

        Assert.Equal("tick", await runs.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience));
        Assert.Equal("tick", await runs.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience));
        Assert.Empty(app.Log.Problems);
    }

    [Fact]
    public async Task A_queued_job_runs()
    {
        await using var app = await Start();

        await app.Get("/queue");

        Assert.Equal("tick", await runs.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience));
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
