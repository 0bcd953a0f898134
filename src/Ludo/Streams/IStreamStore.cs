namespace Ludo;

/// <summary>
/// Where the nodes of an application keep their event streams. A module that binds one makes <see cref="IStreams"/>
/// span them.
/// </summary>
/// <remarks>
/// A stream that does not exist is made by any call, with one empty entry whose id comes from the clock. Each later id
/// is one more than the last. Calls take effect in the order in which they are made, and throw
/// <see cref="IOException"/> while the server cannot be reached.
/// </remarks>
public interface IStreamStore
{
    /// <summary>Adds an entry, tells every node, and gives its id.</summary>
    Task<long> Append(string stream, byte[] entry, StreamLimits limits);

    /// <summary>The id of the newest entry.</summary>
    Task<long> LastId(string stream, StreamLimits limits);

    /// <summary>
    /// Up to <paramref name="count"/> entries that are kept, oldest first, with an id of <paramref name="from"/> or
    /// more.
    /// </summary>
    Task<IReadOnlyList<StreamEvent<byte[]>>> Read(string stream, long from, int count, StreamLimits limits);

    /// <summary>
    /// Sets what is called with the name of a stream that has grown, or with null when news may have been lost. It must
    /// not block.
    /// </summary>
    void Listen(Action<string?> changed, StreamLimits limits);
}
