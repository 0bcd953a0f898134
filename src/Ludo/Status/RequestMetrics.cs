using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Ludo;

/// <summary>What one application counts as it serves.</summary>
internal sealed class RequestMetrics
{
    private readonly ConcurrentDictionary<string, Timings> actions = new();
    private readonly ConcurrentDictionary<string, Timings> templates = new();
    private readonly Meter meter;
    private readonly long ticksPerSecond;
    private int suspended;
    private int sockets;

    public RequestMetrics(TimeProvider time, IMeterFactory meters)
    {
        ticksPerSecond = time.TimestampFrequency;
        Started = time.GetUtcNow();
        meter = meters.Create("Ludo");
        meter.CreateObservableUpDownCounter(
            "ludo.requests.suspended",
            () => Suspended,
            "{request}",
            "Requests in Suspend or WaitFor."
        );
        meter.CreateObservableUpDownCounter("ludo.sockets.open", () => Sockets, "{connection}", "Open WebSockets.");
    }

    public DateTimeOffset Started { get; }

    public IReadOnlyDictionary<string, Timings> Actions => actions;

    public IReadOnlyDictionary<string, Timings> Templates => templates;

    public int Suspended => Volatile.Read(ref suspended);

    public int Sockets => Volatile.Read(ref sockets);

    public Timings OfAction(string name) => Of(actions, name);

    public Timings OfTemplate(string name) => Of(templates, name);

    public void AddSuspended(int change) => Interlocked.Add(ref suspended, change);

    public void AddSockets(int change) => Interlocked.Add(ref sockets, change);

    /// <summary>Adds a cache to the metrics. The cache is created on first use, and registers itself here.</summary>
    public ICache Watch(ICache cache)
    {
        meter.CreateObservableCounter("ludo.cache.reads", () => CacheReads(cache), "{read}", "Reads of the cache.");
        return cache;
    }

    private static Measurement<long>[] CacheReads(ICache cache) =>
        [new(cache.Statistics.Hits, Result("hit")), new(cache.Statistics.Misses, Result("miss"))];

    private static KeyValuePair<string, object?> Result(string value) => new("ludo.cache.result", value);

    private Timings Of(ConcurrentDictionary<string, Timings> all, string name) =>
        all.GetOrAdd(name, static (_, rate) => new Timings(rate), ticksPerSecond);
}
