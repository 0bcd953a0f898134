using System.Security.Cryptography;
using System.Text;

namespace Ludo;

/// <summary>One node's right to make a missing value. It is renewed until it is disposed of.</summary>
internal sealed class CacheLease(ICacheStore store, string key, TimeProvider time) : IAsyncDisposable
{
    // A node that dies holds the others up for this long at most.
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(3);

    // A factory that hangs must not hold up every other node forever.
    private static readonly TimeSpan MaxLeaseTime = TimeSpan.FromMinutes(10);

    private PeriodicTimer? timer;
    private Task renewal = Task.CompletedTask;

    public string Key => key;

    // It starts with a letter, since a store treats digits as a number.
    private byte[] Owner => field ??= Encoding.ASCII.GetBytes("node " + RandomNumberGenerator.GetHexString(16));

    public async Task<bool> TryAcquire()
    {
        if (!await store.Put(key, Owner, Length, CacheWrite.Add))
            return false;
        timer = new PeriodicTimer(RenewalInterval, time);
        renewal = KeepRenewing(timer);
        return true;
    }

    /// <summary>Releases it, unless it ran out and another node has taken it.</summary>
    public async ValueTask DisposeAsync()
    {
        if (timer is null)
            return;
        timer.Dispose();
        await renewal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (IsOwn(await store.Get(key)))
            await store.Delete(key);
    }

    private bool IsOwn(byte[]? holder) => holder.AsSpan().SequenceEqual(Owner);

    private async Task KeepRenewing(PeriodicTimer ticks)
    {
        var acquired = time.GetTimestamp();
        while (await ticks.WaitForNextTickAsync() && time.GetElapsedTime(acquired) < MaxLeaseTime)
        {
            // The store may have evicted it, or restarted.
            var holder = await store.Get(key);
            if (holder is null)
                await store.Put(key, Owner, Length, CacheWrite.Add);
            else if (IsOwn(holder))
                await store.Put(key, Owner, Length, CacheWrite.Replace);
        }
    }
}
