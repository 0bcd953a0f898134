using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Ludo.Async.Tests;

/// <summary>A running application whose code reports its steps to the test, and whose clock the test moves.</summary>
internal sealed class Probe : IAsyncDisposable
{
    /// <summary>What the application's side needs. <c>steps.Report</c> tells the test, and <c>gate.Task</c> waits for it.</summary>
    public const string Source = """
        global using Steps = System.Threading.Channels.ChannelWriter<string>;
        global using Gate = System.Threading.Tasks.TaskCompletionSource<string>;
        public static class Reporting { public static void Report(this Steps steps, string step) => steps.TryWrite(step); }
        """;

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    private readonly Channel<string> steps = Channel.CreateUnbounded<string>();

    public RunningApp App { get; private set; } = null!;

    public Clock Time { get; } = new();

    public TaskCompletionSource<string> Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public IStreams Streams => App.Host.Services.GetRequiredService<IStreams>();

    public bool HasStep => steps.Reader.Count > 0;

    public static async Task<Probe> Start(Lazy<CompiledApp> compiled, params string[] settings)
    {
        var probe = new Probe();
        probe.App = await compiled.Value.Start(new()
        {
            Args = settings,
            Time = probe.Time,
            Adjust = builder => builder.Services.AddSingleton(probe.steps.Writer).AddSingleton(probe.Gate),
        });
        return probe;
    }

    /// <summary>Waits for the next steps, and checks them.</summary>
    public async Task Expect(params string[] expected)
    {
        foreach (var step in expected) Assert.Equal(step, await Next());
    }

    public Task<string> Next() => steps.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    /// <summary>Stops the application, which waits for its requests to end, and checks that nothing went wrong in them.</summary>
    public async Task ExpectQuietLog()
    {
        await App.Host.StopAsync().WaitAsync(Patience);
        Assert.Empty(App.Log.Problems);
    }

    public ValueTask DisposeAsync() => App.DisposeAsync();

    /// <summary>A fake clock that tells when a timer has been set, so that it is not moved too early.</summary>
    internal sealed class Clock : FakeTimeProvider
    {
        private readonly Channel<TimeSpan> set = Channel.CreateUnbounded<TimeSpan>();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            set.Writer.TryWrite(dueTime);
            return timer;
        }

        public async Task WaitForTimer(Duration due)
        {
            while (await set.Reader.ReadAsync().AsTask().WaitAsync(Patience) != due.TimeSpan) continue;
        }

        /// <summary>Waits until something is waiting for that long, then lets that time pass.</summary>
        public async Task Pass(Duration due)
        {
            await WaitForTimer(due);
            Advance(due);
        }
    }
}
