namespace Ludo;

/// <summary>
/// Values that are stored until they expire, in memory or on servers that all nodes share. Any of them may be gone
/// sooner.
/// </summary>
/// <remarks>
/// A key is any text. A value is a string, a byte array or anything that serialises as JSON, and is copied when it is
/// stored. What is read may be shared with other readers, so it must not be changed. A store that is down holds nothing
/// and accepts nothing; it never throws.
/// </remarks>
public interface ICache
{
    /// <summary>How many reads on this node have found a value, and how many have not.</summary>
    CacheStatistics Statistics { get; }

    /// <summary>
    /// The value, or the default if there is none of that type. Ask for <c>int?</c> to tell a miss from zero.
    /// </summary>
    ValueTask<T?> Get<T>(string key, CancellationToken cancellationToken = default);

    /// <summary>The values of those keys that have one, in one exchange with each server.</summary>
    ValueTask<IReadOnlyDictionary<string, T>> GetMany<T>(
        IEnumerable<string> keys,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// The value, which is made and stored if there is none. However many ask at once, on any node, it is made once.
    /// </summary>
    /// <remarks>
    /// A failure reaches all who wait on this node, and is not stored. If the maker is cancelled, one of the others
    /// takes over.
    /// </remarks>
    ValueTask<T> GetOrCreate<T>(
        string key,
        Func<Task<T>> create,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>Stores a value, by default for 30 days.</summary>
    /// <returns>Whether it was stored.</returns>
    ValueTask<bool> Set<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>
    /// Stores a value only if the key has none. Of all who try at once, on any node, at most one succeeds.
    /// </summary>
    /// <returns>Whether it was stored.</returns>
    ValueTask<bool> Add<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>Stores a value only if the key already has one.</summary>
    /// <returns>Whether it was stored.</returns>
    ValueTask<bool> Replace<T>(
        string key,
        T value,
        Duration? duration = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>Removes a value.</summary>
    /// <returns>Whether there was one.</returns>
    ValueTask<bool> Delete(string key, CancellationToken cancellationToken = default);

    /// <summary>Adds to a whole number in one step, and leaves its expiry as it is.</summary>
    /// <returns>The new number, or null if the key has no value.</returns>
    /// <exception cref="InvalidOperationException">The value is not a whole number.</exception>
    ValueTask<long?> Increment(string key, long by = 1, CancellationToken cancellationToken = default);

    /// <summary>
    /// Subtracts from a whole number, which may go below zero, as <see cref="Increment"/> adds to one.
    /// </summary>
    ValueTask<long?> Decrement(string key, long by = 1, CancellationToken cancellationToken = default);

    /// <summary>Removes all of this application's values, and nobody else's.</summary>
    /// <returns>Whether every server did so.</returns>
    ValueTask<bool> Clear(CancellationToken cancellationToken = default);
}

/// <summary>The reads of one node's cache since it started.</summary>
/// <param name="Hits">Those that found a value.</param>
/// <param name="Misses">Those that did not.</param>
public readonly record struct CacheStatistics(long Hits, long Misses);
