namespace Ludo;

/// <summary>
/// Where <see cref="ICache"/> keeps its entries. A module that binds one replaces the store in memory.
/// </summary>
/// <remarks>
/// An entry is bytes that mean nothing to the store, except that a whole number is plain ASCII digits, with a minus
/// sign if it needs one. A store gives up by itself after a short time, and returns null or false when it cannot reach
/// its server.
/// </remarks>
public interface ICacheStore
{
    /// <summary>The entry of a key, or null.</summary>
    ValueTask<byte[]?> Get(string key);

    /// <summary>The entry or null for each key, in their order.</summary>
    ValueTask<byte[]?[]> GetMany(IReadOnlyList<string> keys);

    /// <summary>Stores an entry for a time of at least a millisecond, and says whether it did.</summary>
    ValueTask<bool> Put(string key, byte[] entry, TimeSpan duration, CacheWrite kind);

    /// <summary>Removes an entry, and says whether there was one.</summary>
    ValueTask<bool> Delete(string key);

    /// <summary>Adds to a whole number in one step, and gives the sum, or null if there is no entry.</summary>
    /// <exception cref="FormatException">The entry is not a whole number.</exception>
    ValueTask<long?> Increment(string key, long by);

    /// <summary>Removes this application's entries, and says whether it could.</summary>
    ValueTask<bool> Clear();
}

/// <summary>When an entry is stored.</summary>
public enum CacheWrite
{
    /// <summary>Always.</summary>
    Set,

    /// <summary>Only if the key has none.</summary>
    Add,

    /// <summary>Only if the key has one.</summary>
    Replace,
}
