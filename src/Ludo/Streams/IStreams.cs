using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>The application's named event streams.</summary>
public interface IStreams
{
    /// <summary>
    /// The stream of a name, which needs no creating. The result is cheap, and may be kept for as long as the
    /// application runs.
    /// </summary>
    IEventStream<T> Get<T>(string name);
}

/// <summary>Events in one order for every reader, of which the newest are kept so that a reader can resume.</summary>
/// <remarks>
/// Each id is one more than the last. A reader says where it is by the id of the last event that it has, or 0 to start
/// from the oldest that is kept. If events after that id are gone, it gets <see cref="MissedEventsException"/>: nothing
/// is skipped in silence.
/// </remarks>
[SuppressMessage("Naming", "CA1711", Justification = "It is Play's name.")]
public interface IEventStream<T>
{
    /// <summary>
    /// Adds an event, and returns its id. The item must serialise as JSON, and must not be changed afterwards.
    /// </summary>
    ValueTask<long> Publish(T item, CancellationToken cancellationToken = default);

    /// <summary>
    /// The events after an id, then each new one as it comes. With no id, those published after this call.
    /// </summary>
    IAsyncEnumerable<StreamEvent<T>> Subscribe(long? after = null, CancellationToken cancellationToken = default);

    /// <summary>The events after an id, as soon as there is one. This is long polling.</summary>
    Task<IReadOnlyList<StreamEvent<T>>> Next(long after, CancellationToken cancellationToken = default);

    /// <summary>The newest events that are kept, oldest first, without waiting for any.</summary>
    ValueTask<IReadOnlyList<StreamEvent<T>>> Archive(
        int count = int.MaxValue,
        CancellationToken cancellationToken = default
    );
}
