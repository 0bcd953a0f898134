namespace Ludo;

/// <summary>What <see cref="IEventStream{T}.Subscribe"/> returns: a sequence that knows where it starts.</summary>
internal interface ISubscription<T> : IAsyncEnumerable<StreamEvent<T>>
{
    /// <summary>The id of the event before its first. It fails if the store cannot be reached.</summary>
    Task<long> Start { get; }

    /// <summary>
    /// The subscription for a reader that has come back. One that was given an id of its own keeps it.
    /// </summary>
    ISubscription<T> ResumeAfter(long lastId);
}
