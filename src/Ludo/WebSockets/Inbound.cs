namespace Ludo;

/// <summary>
/// The events of a WebSocket, in order. <c>await foreach</c> gives every message, then <see cref="SocketClosed"/>.
/// </summary>
/// <remarks>Reading from the network pauses while 100 messages, or one message's limit in bytes, are unread.</remarks>
public sealed class Inbound : IAsyncEnumerable<SocketEvent>, IRaceParticipant
{
    private const int MaxUnread = 100;

    private readonly SocketConnection connection;
    private Queue<(SocketEvent Event, int Size)>? unread;
    private long unreadBytes;
    private TaskCompletionSource<SocketEvent>? reader;
    private TaskCompletionSource? room;
    private Task<SocketEvent>? lostRace;
    private SocketClosed? closed;
    private bool isFinished;

    internal Inbound(SocketConnection connection) => this.connection = connection;

    /// <summary>True while the socket is open, or a message is still unread.</summary>
    public bool IsOpen
    {
        get
        {
            lock (connection.Gate)
                return closed is null || unread is { Count: > 0 } || lostRace is not null;
        }
    }

    /// <summary>The next event. After <see cref="SocketClosed"/> the task is cancelled.</summary>
    /// <remarks>
    /// An event is never lost to a race: when this task loses in <c>WaitEither</c> or <c>WaitAny</c>, the next call
    /// returns it again.
    /// </remarks>
    public Task<SocketEvent> NextEvent()
    {
        lock (connection.Gate)
        {
            if (Interlocked.Exchange(ref lostRace, null) is { } returned)
                return returned;
            if (reader is not null)
                return reader.Task;

            var next = new TaskCompletionSource<SocketEvent>(this);
            if (unread is { Count: > 0 })
                next.SetResult(Dequeue());
            else if (closed is null)
                reader = next;
            else if (!Interlocked.Exchange(ref isFinished, true))
                next.SetResult(closed);
            else
                next.SetCanceled();
            return next.Task;
        }
    }

    /// <inheritdoc/>
    public IAsyncEnumerator<SocketEvent> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        new Enumerator(this, cancellationToken);

    void IRaceParticipant.Settle(Task task, bool won) => Settle((Task<SocketEvent>)task, won);

    /// <summary>Hands a message to the action, and returns a task to wait for if too much is unread.</summary>
    /// <remarks>
    /// A waiting action runs here and now, up to its next wait, which saves a trip through the thread pool for each
    /// message.
    /// </remarks>
    internal Task? Deliver(SocketEvent message, int size)
    {
        TaskCompletionSource<SocketEvent>? waiting;
        lock (connection.Gate)
        {
            if (closed is not null)
                return null;
            waiting = reader;
            reader = null;
            if (waiting is null)
            {
                (unread ??= new()).Enqueue((message, size));
                unreadBytes += size;
                var isFull = unread.Count >= MaxUnread || unreadBytes >= connection.Settings.MaxMessageSize;
                if (!isFull)
                    return null;

                room = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                return room.Task;
            }
        }

        waiting.SetResult(message);
        return null;
    }

    internal void End(SocketClosed reason)
    {
        TaskCompletionSource<SocketEvent>? waiting;
        lock (connection.Gate)
        {
            waiting = reader;
            reader = null;
            closed = reason;
            isFinished = waiting is not null;
            room?.TrySetResult();
        }

        waiting?.SetResult(reason);
    }

    private SocketEvent Dequeue()
    {
        var (message, size) = unread!.Dequeue();
        unreadBytes -= size;
        if (unread.Count == 0)
            unread = null;
        if (unreadBytes < connection.Settings.MaxMessageSize)
            room?.TrySetResult();
        return message;
    }

    private void Settle(Task<SocketEvent> task, bool won)
    {
        lock (connection.Gate)
        {
            if (!won)
                lostRace = task;
            else if (lostRace == task)
                lostRace = null;
        }
    }

    private sealed class Enumerator(Inbound inbound, CancellationToken cancellation) : IAsyncEnumerator<SocketEvent>
    {
        public SocketEvent Current { get; private set; } = null!;

        public async ValueTask<bool> MoveNextAsync()
        {
            if (Current is SocketClosed)
                return false;
            var next = inbound.NextEvent();
            if (next.IsCanceled)
                return false;
            try
            {
                // The last message is released, so that an idle socket holds none.
                Current = null!;
                Current = await next.WaitAsync(cancellation);
            }
            catch (OperationCanceledException)
            {
                inbound.Settle(next, won: false);
                throw;
            }

            return true;
        }

        public ValueTask DisposeAsync() => default;
    }
}
