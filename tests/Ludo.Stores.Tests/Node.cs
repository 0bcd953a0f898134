using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Stores.Tests;

/// <summary>One running copy of the application that all these tests use.</summary>
internal sealed class Node(RunningApp app, TestClock time, string[] settings) : IAsyncDisposable
{
    private static readonly Lazy<CompiledApp> Compiled = new(() => Site.Files.Compile());

    public RunningApp App => app;

    public TestClock Time => time;

    public ICache Cache => app.Host.Services.GetRequiredService<ICache>();

    public IStreams Streams => app.Host.Services.GetRequiredService<IStreams>();

    /// <summary>
    /// Starts one in a new namespace. A busy machine must not be taken for a server that is down, so it waits long.
    /// </summary>
    public static Task<Node> Start(params string[] settings) => Start(LudoMode.Test, settings);

    public static async Task<Node> Start(LudoMode mode, params string[] settings)
    {
        var time = new TestClock();
        settings = [$"--application.namespace={Guid.NewGuid():N}", "--cache.timeout=30s", .. settings];
        return new Node(
            await Compiled.Value.Start(
                new()
                {
                    Args = settings,
                    Time = time,
                    Mode = mode,
                }
            ),
            time,
            settings
        );
    }

    /// <summary>Waits for something that a server brings about in its own time.</summary>
    public static async Task Until(Func<ValueTask<bool>> holds)
    {
        using var limit = new CancellationTokenSource(TestClock.Patience);
        while (!await holds())
            await Task.Delay(20, limit.Token);
    }

    /// <summary>Another node of the same application, unless a setting says otherwise.</summary>
    public Task<Node> Twin(params string[] others) => Start([.. settings, .. others]);

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
