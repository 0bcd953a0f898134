using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Caching.Memory;

public sealed record Product(long Id, string Name, decimal Price, string Summary);

/// <summary>
/// Each action reads a thousand entries in turn, and answers with the seconds that it took. A miss is a failure.
/// </summary>
public sealed class Timings(ICache cache) : Controller
{
    private static readonly string[] Keys = [.. Enumerable.Range(0, 1000).Select(n => $"product {n}")];

    public IResult Peer(int count)
    {
        using var memory = new MemoryCache(new MemoryCacheOptions());
        foreach (var key in Keys)
            memory.Set(key, Make(key), TimeSpan.FromHours(1));
        var started = Stopwatch.GetTimestamp();
        Read(memory, count);
        return Since(started);
    }

    public async Task<IResult> Gets(int count, int callers = 1)
    {
        foreach (var key in Keys)
            await cache.Set(key, Make(key), "1h");
        var started = Stopwatch.GetTimestamp();
        await Task.WhenAll(Enumerable.Range(0, callers).Select(_ => Read(count / callers)));
        return Since(started);
    }

    private static Product Make(string key) =>
        new(4, key, 48.00m, "Unglazed clay, for one kind of tea. It holds 350 ml.");

    private static IResult Since(long started) =>
        Text(Stopwatch.GetElapsedTime(started).TotalSeconds.ToString(CultureInfo.InvariantCulture));

    private static void Read(IMemoryCache memory, int count)
    {
        for (var i = 0; i < count; i++)
            _ = memory.Get<Product>(Keys[i % Keys.Length]) ?? throw new InvalidOperationException("A miss.");
    }

    private async Task Read(int count)
    {
        for (var i = 0; i < count; i++)
            _ = await cache.Get<Product>(Keys[i % Keys.Length]) ?? throw new InvalidOperationException("A miss.");
    }
}
