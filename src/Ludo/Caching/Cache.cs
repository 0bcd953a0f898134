using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>Values of any type, on a store of bytes.</summary>
internal sealed partial class Cache(ICacheStore store, JsonSettings json, TimeProvider time) : ICache
{
    public static readonly TimeSpan DefaultDuration = TimeSpan.FromDays(30);

    private static readonly TimeSpan MinDuration = TimeSpan.FromMilliseconds(1);

    private readonly MemoryStore? memory = store as MemoryStore;
    private readonly StripedCounter hits = new();
    private readonly StripedCounter misses = new();

    public CacheStatistics Statistics => new(hits.Total, misses.Total);

    private CacheCodec Codec => field ??= new CacheCodec(json.Options);

    public ValueTask<T?> Get<T>(string key, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        if (memory is null)
            return Fetch<T>(key, cancellationToken);

        var isHit = RecordRead(TryFind<T>(memory, key, out var value));
        return new(isHit ? value : default);
    }

    public async ValueTask<IReadOnlyDictionary<string, T>> GetMany<T>(
        IEnumerable<string> keys,
        CancellationToken cancellationToken = default
    )
    {
        string[] wanted = [.. keys.Select(key => key ?? throw new ArgumentNullException(nameof(keys))).Distinct()];
        var entries = wanted.Length == 0 ? [] : await Wait(store.GetMany(wanted), cancellationToken);
        Dictionary<string, T> found = [];
        foreach (var (key, entry) in wanted.Zip(entries))
        {
            if (RecordRead(TryDecode<T>(entry, out var value)))
                found[key] = value!;
        }

        return found;
    }

    public ValueTask<bool> Set<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    ) => Put(key, Codec.Encode(value), duration, CacheWrite.Set, cancellationToken);

    public ValueTask<bool> Add<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    ) => Put(key, Codec.Encode(value), duration, CacheWrite.Add, cancellationToken);

    public ValueTask<bool> Replace<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    ) => Put(key, Codec.Encode(value), duration, CacheWrite.Replace, cancellationToken);

    public ValueTask<bool> Delete(string key, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        return Wait(store.Delete(key), cancellationToken);
    }

    public async ValueTask<long?> Increment(string key, long by = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        try
        {
            return await Wait(store.Increment(key, by), cancellationToken);
        }
        catch (FormatException)
        {
            throw new InvalidOperationException(
                $"The cache holds no whole number under '{key}', so it cannot increment it. "
                    + $"Store one first, or use another key."
            );
        }
    }

    public ValueTask<long?> Decrement(string key, long by = 1, CancellationToken cancellationToken = default) =>
        Increment(key, -by, cancellationToken);

    public ValueTask<bool> Clear(CancellationToken cancellationToken = default) =>
        Wait(store.Clear(), cancellationToken);

    // What has been sent to a server cannot be called back, so cancelling only ends the wait.
    private static ValueTask<T> Wait<T>(ValueTask<T> operation, CancellationToken cancellation) =>
        operation.IsCompleted || !cancellation.CanBeCanceled
            ? operation
            : new(operation.AsTask().WaitAsync(cancellation));

    private ValueTask<bool> Put(
        string key,
        byte[] entry,
        Duration? duration,
        CacheWrite kind,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(key);

        // To some servers zero means for ever.
        var length = duration?.TimeSpan ?? DefaultDuration;
        return Wait(store.Put(key, entry, length < MinDuration ? MinDuration : length, kind), cancellation);
    }

    private async ValueTask<T?> Fetch<T>(string key, CancellationToken cancellation)
    {
        var stored = await Wait(store.Get(key), cancellation);
        return RecordRead(TryDecode<T>(stored, out var value)) ? value : default;
    }

    private bool TryFind<T>(MemoryStore local, string key, [MaybeNullWhen(false)] out T value)
    {
        var entry = local.Find(key);
        if (entry?.Decoded is Decoded<T> known)
        {
            value = known.Value;
            return true;
        }

        if (!TryDecode(entry?.Bytes, out value))
            return false;
        entry!.Decoded = new Decoded<T>(value);
        return true;
    }

    private bool TryDecode<T>(byte[]? entry, [MaybeNullWhen(false)] out T value)
    {
        value = default;
        return entry is not null && Codec.TryDecode(entry, out value);
    }

    private bool RecordRead(bool isHit)
    {
        (isHit ? hits : misses).Increment();
        return isHit;
    }

    private sealed record Decoded<T>(T Value);
}
