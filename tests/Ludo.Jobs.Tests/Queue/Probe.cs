using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Ludo.Jobs.Tests;

/// <summary>Where jobs tell a test that they have started, and wait for it to let them end.</summary>
public sealed class Probe
{
    private readonly Channel<string> starts = Channel.CreateUnbounded<string>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource> gates = [];

    public ConcurrentQueue<string> Started { get; } = [];

    public void Start(string name)
    {
        Started.Enqueue(name);
        starts.Writer.TryWrite(name);
    }

    public Task<string> Next() => starts.Reader.ReadAsync().AsTask().WaitAsync(TestClock.Patience);

    public async Task<List<string>> Next(int count)
    {
        List<string> names = [];
        while (names.Count < count)
            names.Add(await Next());
        return names;
    }

    public Task Opened(string gate) => Gate(gate).Task;

    public void Open(string gate) => Gate(gate).TrySetResult();

    private TaskCompletionSource Gate(string name) =>
        gates.GetOrAdd(name, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
}
