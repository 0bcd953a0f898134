using System.Net.ServerSentEvents;

namespace Ludo;

public abstract partial class Controller
{
    /// <summary>The id of the last server-sent event that a reconnecting browser has, if it is a number.</summary>
    public long? LastEventId => EventFormat.LastId(Request);

    /// <summary>
    /// Sends text now, and waits while the client is behind. The first chunk fixes the status and the headers.
    /// </summary>
    /// <exception cref="OperationCanceledException">The client has left, or has asked only for the headers.</exception>
    protected Task WriteChunk(string text, CancellationToken cancellationToken = default)
    {
        Chunks.Prepare(Response, "text/plain");
        return HttpMethods.IsHead(Request.Method)
            ? Chunks.RespondToHead(Response)
            : Chunks.Write(Run.Http, text, cancellationToken);
    }

    /// <summary>
    /// Sends bytes now, and waits while the client is behind. The first chunk fixes the status and the headers.
    /// </summary>
    /// <exception cref="OperationCanceledException">The client has left, or has asked only for the headers.</exception>
    protected Task WriteChunk(ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken = default)
    {
        Chunks.Prepare(Response, "application/octet-stream");
        return HttpMethods.IsHead(Request.Method)
            ? Chunks.RespondToHead(Response)
            : Chunks.Write(Run.Http, bytes, cancellationToken);
    }

    /// <summary>
    /// Sends each item as it is produced, and no faster than the client reads. A failure on the way cuts the
    /// connection.
    /// </summary>
    /// <param name="items">The pieces. Their enumeration is cancelled when the client leaves.</param>
    /// <param name="contentType">The type. Text is declared as UTF-8.</param>
    /// <param name="name">A file name, which makes the browser save the response.</param>
    protected static IResult Chunked(
        IAsyncEnumerable<string> items,
        string contentType = "text/plain",
        string? name = null
    ) => new ChunkedResult<string>(items, Chunks.Write, contentType, name);

    /// <inheritdoc cref="Chunked(IAsyncEnumerable{string}, string, string?)"/>
    protected static IResult Chunked(
        IEnumerable<string> items,
        string contentType = "text/plain",
        string? name = null
    ) => Chunked(items.ToAsyncEnumerable(), contentType, name);

    /// <inheritdoc cref="Chunked(IAsyncEnumerable{string}, string, string?)"/>
    protected static IResult Chunked(
        IAsyncEnumerable<ReadOnlyMemory<byte>> items,
        string contentType = "application/octet-stream",
        string? name = null
    ) => new ChunkedResult<ReadOnlyMemory<byte>>(items, Chunks.Write, contentType, name);

    /// <summary>Sends each item as a server-sent event: a string as it is, anything else as JSON.</summary>
    protected static IResult Events<T>(IAsyncEnumerable<T> items) =>
        new EventsResult<T>(items, static (item, json) => EventFormat.Encode(EventFormat.Data(item, json)));

    /// <summary>Sends server-sent events with their own ids and types.</summary>
    protected static IResult Events<T>(IAsyncEnumerable<SseItem<T>> items) =>
        new EventsResult<SseItem<T>>(items, static (item, json) =>
            EventFormat.Encode(
                EventFormat.Data(item.Data, json),
                item.EventId,
                item.EventType,
                item.ReconnectionInterval
            )
        );

    /// <summary>Sends a stream's events with their ids, so that a browser that reconnects loses none.</summary>
    /// <remarks>
    /// A subscription with no id resumes after <see cref="LastEventId"/>. Give any other that id yourself.
    /// </remarks>
    protected static IResult Events<T>(IAsyncEnumerable<StreamEvent<T>> items) =>
        items is ISubscription<T> subscription
            ? new SubscriptionResult<T>(subscription)
            : new EventsResult<StreamEvent<T>>(items, static (item, json) => item.ToServerSent(json));
}
