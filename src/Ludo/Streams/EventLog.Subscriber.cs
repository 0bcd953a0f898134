using System.Threading.Tasks.Sources;

namespace Ludo;

/// <summary>
/// A subscription that can be dropped while its reader is stuck elsewhere, such as in a write to a client that has
/// stopped reading.
/// </summary>
internal interface IDroppable
{
    /// <summary>Sets what happens, on the thread pool, when it is dropped.</summary>
    void OnDropped(Action disconnect);
}

internal sealed partial class EventLog<T>
{
    /// <summary>
    /// One reader. Its state is guarded by the log's lock, and it never runs the reader's code under that lock.
    /// </summary>
    internal sealed class Subscriber(EventLog<T> log, long position)
        : IAsyncEnumerator<StreamEvent<T>>,
            IValueTaskSource<bool>,
            IDroppable
    {
        // What was already in the archive does not count as waiting for it.
        private readonly long joinedAt = log.lastId;
        private ManualResetValueTaskSourceCore<bool> signal = new() { RunContinuationsAsynchronously = true };
        private (CancellationTokenRegistration First, CancellationTokenRegistration Second) watched;
        private bool isWaiting;
        private Exception? ending;
        private Action? onDropped;

        public StreamEvent<T> Current { get; private set; } = null!;

        public ValueTask<bool> MoveNextAsync()
        {
            lock (log.gate)
            {
                if (ending is not null)
                    return ValueTask.FromException<bool>(ending);
                if (position < log.lastId)
                    return new(Take());
                signal.Reset();
                isWaiting = true;
                return new(this, signal.Version);
            }
        }

        /// <summary>The current event and all that have come after it.</summary>
        public StreamEvent<T>[] TakeAll()
        {
            lock (log.gate)
            {
                if (ending is not null)
                    return [Current];
                log.Advanced(log.lastId);
                var later = log.Between(position, log.lastId);
                position = log.lastId;
                return [Current, .. later];
            }
        }

        public void OnDropped(Action disconnect)
        {
            lock (log.gate)
                onDropped = disconnect;
        }

        public ValueTask DisposeAsync()
        {
            watched.First.Unregister();
            watched.Second.Unregister();
            Cancel(default);
            return default;
        }

        public void Watch(CancellationToken first, CancellationToken second) =>
            watched = (Watch(first), first == second ? default : Watch(second));

        /// <summary>Tells it of a new event. False means that it is too far behind, and has been ended.</summary>
        public bool Notify()
        {
            if (isWaiting)
            {
                isWaiting = false;
                signal.SetResult(Take());
            }

            if (
                log.lastId - Math.Max(position, joinedAt) <= log.limits.Backlog
                && log.lastId - position <= log.Capacity
            )
                return true;
            End(
                new MissedEventsException(
                    $"More than {log.limits.Backlog} events (streams.backlog) of the stream '{log.name}' were "
                        + $"waiting for one subscriber. "
                        + $"Subscribe again after {position}."
                )
            );
            if (onDropped is not null)
                ThreadPool.UnsafeQueueUserWorkItem(static disconnect => disconnect(), onDropped, preferLocal: false);
            return false;
        }

        public void End(Exception reason)
        {
            ending ??= reason;
            if (!isWaiting)
                return;
            isWaiting = false;
            signal.SetException(reason);
        }

        bool IValueTaskSource<bool>.GetResult(short token) => signal.GetResult(token);

        ValueTaskSourceStatus IValueTaskSource<bool>.GetStatus(short token) => signal.GetStatus(token);

        void IValueTaskSource<bool>.OnCompleted(
            Action<object?> continuation,
            object? state,
            short token,
            ValueTaskSourceOnCompletedFlags flags
        ) => signal.OnCompleted(continuation, state, token, flags);

        private CancellationTokenRegistration Watch(CancellationToken token) =>
            token.UnsafeRegister(static (self, token) => ((Subscriber)self!).Cancel(token), this);

        private void Cancel(CancellationToken token)
        {
            lock (log.gate)
            {
                if (log.subscribers.Remove(this))
                    End(new OperationCanceledException(token));
            }
        }

        private bool Take()
        {
            position++;
            Current = log.At(position);
            log.Advanced(position);
            return true;
        }
    }
}
