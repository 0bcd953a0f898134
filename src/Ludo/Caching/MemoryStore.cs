using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Entries inside one process, up to <c>cache.maxSize</c>. A read takes no lock.</summary>
/// <remarks>
/// Room is made by the SIEVE rule: a hand goes from old entries to new, and takes the first that nobody has read since
/// it last came by.
/// </remarks>
internal sealed class MemoryStore(IConfiguration config, TimeProvider time) : ICacheStore
{
    private readonly long maxSize = CoreSettings.CacheMaxSize.Read(config);
    private readonly ConcurrentDictionary<string, Entry> entries = new();
    private readonly LinkedList<Entry> oldestFirst = [];
    private readonly Lock gate = new();
    private LinkedListNode<Entry>? hand;
    private LinkedListNode<Entry>? sweeper;
    private long size;

    /// <summary>The entry itself, which also holds its decoded value.</summary>
    public Entry? Find(string key)
    {
        if (FindUnexpired(key) is not { } entry)
            return null;
        if (!entry.WasRead)
            entry.WasRead = true;
        return entry;
    }

    public ValueTask<byte[]?> Get(string key) => new(Find(key)?.Bytes);

    public ValueTask<byte[]?[]> GetMany(IReadOnlyList<string> keys) => new([.. keys.Select(key => Find(key)?.Bytes)]);

    public ValueTask<bool> Put(string key, byte[] entry, TimeSpan duration, CacheWrite kind)
    {
        var expiry = long.CreateSaturating(
            time.GetTimestamp() + (Int128)duration.Ticks * time.TimestampFrequency / TimeSpan.TicksPerSecond
        );
        lock (gate)
        {
            var isAllowed = kind switch
            {
                CacheWrite.Set => true,
                CacheWrite.Add => FindUnexpired(key) is null,
                _ => FindUnexpired(key) is not null,
            };
            return new(isAllowed && Store(new Entry(key, entry, expiry)));
        }
    }

    public ValueTask<bool> Delete(string key)
    {
        lock (gate)
        {
            if (FindUnexpired(key) is not { } entry)
                return new(false);
            Remove(entry);
            return new(true);
        }
    }

    public ValueTask<long?> Increment(string key, long by)
    {
        lock (gate)
        {
            if (FindUnexpired(key) is not { } entry)
                return default;
            if (!CacheCodec.IsNumber(entry.Bytes, out var number))
                throw new FormatException();

            var sum = number + by;
            var digits = Encoding.ASCII.GetBytes(sum.ToString(CultureInfo.InvariantCulture));
            Store(new Entry(key, digits, entry.Expiry) { WasRead = true });
            return new(sum);
        }
    }

    public ValueTask<bool> Clear()
    {
        lock (gate)
        {
            entries.Clear();
            oldestFirst.Clear();
            hand = null;
            sweeper = null;
            size = 0;
            return new(true);
        }
    }

    private Entry? FindUnexpired(string key) =>
        entries.TryGetValue(key, out var entry) && time.GetTimestamp() < entry.Expiry ? entry : null;

    private bool Store(Entry entry)
    {
        // The old entry stays in the dictionary until the new one replaces it, so that a reader never sees neither.
        if (entries.TryGetValue(entry.Key, out var old))
            Unlink(old);
        if (entry.Size > maxSize)
        {
            entries.TryRemove(entry.Key, out _);
            return false;
        }

        SweepExpired();
        while (size + entry.Size > maxSize)
            Evict();
        entry.Node = oldestFirst.AddLast(entry);
        size += entry.Size;
        entries[entry.Key] = entry;
        return true;
    }

    // Each write looks at two entries, so what has expired is freed without a timer.
    private void SweepExpired()
    {
        var now = time.GetTimestamp();
        for (var i = 0; i < 2 && (sweeper ?? oldestFirst.First) is { } node; i++)
        {
            sweeper = node.Next;
            if (node.Value.Expiry <= now)
                Remove(node.Value);
        }
    }

    private void Evict()
    {
        var node = hand ?? oldestFirst.First!;

        // Readers may mark entries as fast as the hand clears them, so it goes round once at most.
        for (var left = oldestFirst.Count; left > 0 && node.Value.WasRead; left--)
        {
            node.Value.WasRead = false;
            node = node.Next ?? oldestFirst.First!;
        }

        hand = node;
        Remove(node.Value);
    }

    private void Remove(Entry entry)
    {
        Unlink(entry);
        entries.TryRemove(entry.Key, out _);
    }

    private void Unlink(Entry entry)
    {
        if (hand == entry.Node)
            hand = hand.Next;
        if (sweeper == entry.Node)
            sweeper = sweeper.Next;
        oldestFirst.Remove(entry.Node);
        size -= entry.Size;
    }

    internal sealed class Entry(string key, byte[] bytes, long expiry)
    {
        private const int Overhead = 256;

        public string Key => key;

        public byte[] Bytes => bytes;

        public long Expiry => expiry;

        /// <summary>An estimate, in which the decoded value takes twice its stored form, as a string does.</summary>
        public long Size => Overhead + 2L * key.Length + 3L * bytes.Length;

        public bool WasRead { get; set; }

        /// <summary>The value as it was last read, so that a hit decodes nothing.</summary>
        public object? Decoded { get; set; }

        public LinkedListNode<Entry> Node { get; set; } = null!;
    }
}
