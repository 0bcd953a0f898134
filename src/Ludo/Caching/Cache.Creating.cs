using System.Collections.Concurrent;

namespace Ludo;

// Creates a missing value only once. On one node, the first caller creates it and the others await that task. Between
// nodes, a lease in the store decides who creates it.
internal sealed partial class Cache
{
    /// <summary>Keys of Ludo's own start with this, which nobody types.</summary>
    internal const string InternalKeyPrefix = "\u0001";

    private readonly ConcurrentDictionary<string, Task<byte[]?>> pendingCreations = new();

    public ValueTask<T> GetOrCreate<T>(
        string key,
        Func<Task<T>> create,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(create);
        if (memory is null || !TryFind<T>(memory, key, out var value))
            return FetchOrCreate(key, create, duration, cancellationToken);
        hits.Increment();
        return new(value);
    }

    private async ValueTask<T> FetchOrCreate<T>(
        string key,
        Func<Task<T>> create,
        Duration? duration,
        CancellationToken cancellation
    )
    {
        var stored = await Wait(store.Get(key), cancellation);
        if (RecordRead(TryDecode<T>(stored, out var value)))
            return value!;
        var ownCreation = new TaskCompletionSource<byte[]?>(TaskCreationOptions.RunContinuationsAsynchronously);
        while (pendingCreations.GetOrAdd(key, ownCreation.Task) is var first && first != ownCreation.Task)
        {
            if (TryDecode(await first.WaitAsync(cancellation), out value))
                return value!;
        }

        byte[]? entry = null;
        try
        {
            (value, entry) = await Create(key, create, duration, cancellation);
            return value;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // Reading it back marks it as seen, for when nobody else is waiting.
            ownCreation.SetException(failure);
            _ = ownCreation.Task.Exception;
            throw;
        }
        finally
        {
            pendingCreations.TryRemove(key, out _);
            ownCreation.TrySetResult(entry);
        }
    }

    private async Task<(T, byte[])> Create<T>(
        string key,
        Func<Task<T>> create,
        Duration? duration,
        CancellationToken cancellation
    )
    {
        await using var lease = new CacheLease(store, $"{InternalKeyPrefix}lease {key}", time);

        // Leases run on the server's clock, so this waits on the real one.
        var pause = 5;
        var refusals = 0;
        while (true)
        {
            var mayCreate = memory is not null || await lease.TryAcquire();
            var found = await store.GetMany([lease.Key, key]);
            if (TryDecode<T>(found[1], out var made))
                return (made, found[1]!);

            // A lease that is refused twice and yet is not there means that the server is down.
            refusals = found[0] is null ? refusals + 1 : 0;
            if (mayCreate || refusals == 2)
                break;
            if (refusals == 0)
                await Task.Delay(pause, cancellation);
            pause = Math.Min(2 * pause, 100);
        }

        var value = await create();
        var entry = Codec.Encode(value);
        await Put(key, entry, duration, CacheWrite.Set, default);

        // The first caller gets what the later ones will, so that a value that does not survive JSON shows at once.
        return (TryDecode<T>(entry, out var copy) ? copy : value, entry);
    }
}
