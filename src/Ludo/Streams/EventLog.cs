using System.Text.Json;

namespace Ludo;

/// <summary>What the owner of the logs needs of one, whatever its type.</summary>
internal interface IEventLog : IDisposable
{
    Type ItemType { get; }

    /// <summary>Whether it has a subscriber, or has had one since this was last asked.</summary>
    bool TakeActivity();
}

/// <summary>
/// One stream's newest events and its subscribers. A subscriber is only a position in it, so a slow one holds no memory
/// of its own.
/// </summary>
internal sealed partial class EventLog<T> : IEventLog
{
    private static readonly TimeSpan MaxWaitForReaders = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();
    private readonly HashSet<Subscriber> subscribers = [];
    private readonly string name;
    private readonly StreamLimits limits;
    private readonly long origin;
    private readonly CancellationToken stopping;
    private readonly CancellationTokenRegistration onStopping;
    private StreamEvent<T>[] ring = new StreamEvent<T>[1];
    private long lastId;
    private long fastest;
    private bool isPacing = true;
    private bool wasSubscribed;
    private TaskCompletionSource? caughtUp;
    private MissedEventsException? closedBy;

    /// <summary>Starts a log whose first event will have the id after <paramref name="origin"/>.</summary>
    public EventLog(string name, long origin, StreamLimits limits, CancellationToken stopping)
    {
        this.name = name;
        this.origin = origin;
        this.limits = limits;
        this.stopping = stopping;
        lastId = fastest = origin;
        onStopping = stopping.UnsafeRegister(static log => ((EventLog<T>)log!).ReleaseAll(), this);
    }

    public Type ItemType => typeof(T);

    public long LastId => Volatile.Read(ref lastId);

    private long BeforeArchive => Math.Max(origin, lastId - limits.Archive);

    private int Capacity => Math.Max(limits.Archive, limits.Backlog);

    public ValueTask<long> Append(T item, JsonSerializerOptions json)
    {
        lock (gate)
        {
            // Encoded here, so that an item that cannot be sent fails its publisher and not each reader.
            var added = new StreamEvent<T>(lastId + 1, item);
            added.ToMessage(json);
            return Append(added);
        }
    }

    /// <summary>Adds the event whose id comes next.</summary>
    public ValueTask<long> Append(StreamEvent<T> added)
    {
        lock (gate)
        {
            if (lastId - origin == ring.Length && ring.Length < Capacity)
                Array.Resize(ref ring, (int)Math.Min(ring.Length * 2L, Capacity));
            ring[(lastId - origin) % ring.Length] = added;
            Volatile.Write(ref lastId, added.Id);
            subscribers.RemoveWhere(static subscriber => !subscriber.Notify());

            if (subscribers.Count == 0)
                fastest = lastId;
            if (!isPacing || lastId - fastest <= limits.Backlog / 8 + 1)
                return new(added.Id);
            return Pace(
                caughtUp ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously),
                added.Id
            );
        }
    }

    public Subscriber Subscribe(long after, CancellationToken first, CancellationToken second)
    {
        Subscriber subscriber;
        lock (gate)
        {
            if (closedBy is not null)
                throw new MissedEventsException(closedBy.Message);
            if (after != 0 && (after < BeforeArchive || after > lastId))
            {
                throw new MissedEventsException(
                    $"The stream '{name}' cannot resume from event {after}: it keeps the last "
                        + $"{limits.Archive} (streams.archive), "
                        + "and none from before a restart. "
                        + "Start again from 0."
                );
            }

            subscriber = new Subscriber(this, after == 0 ? BeforeArchive : after);
            subscribers.Add(subscriber);
            wasSubscribed = true;
        }

        subscriber.Watch(first, second);
        if (stopping.IsCancellationRequested)
            ReleaseAll();
        return subscriber;
    }

    public async Task<IReadOnlyList<StreamEvent<T>>> Next(long after, CancellationToken cancellation)
    {
        await using var subscriber = Subscribe(after, cancellation, default);
        await subscriber.MoveNextAsync();
        return subscriber.TakeAll();
    }

    public StreamEvent<T>[] Newest(int count)
    {
        lock (gate)
            return Between(Math.Max(BeforeArchive, lastId - count), lastId);
    }

    public bool TakeActivity()
    {
        lock (gate)
            return Interlocked.Exchange(ref wasSubscribed, subscribers.Count > 0);
    }

    /// <summary>Ends every subscription, since no more will be added here.</summary>
    public void Close(MissedEventsException reason)
    {
        lock (gate)
        {
            closedBy = reason;
            foreach (var subscriber in subscribers)
                subscriber.End(new MissedEventsException(reason.Message));
            subscribers.Clear();
        }

        Dispose();
    }

    public void Dispose() => onStopping.Dispose();

    private StreamEvent<T> At(long id) => ring[(id - origin - 1) % ring.Length];

    private StreamEvent<T>[] Between(long after, long last)
    {
        var events = new StreamEvent<T>[last - after];
        for (var i = 0; i < events.Length; i++)
            events[i] = At(after + 1 + i);
        return events;
    }

    // A loop can publish faster than any network sends, which would drop every subscriber. So a burst waits for the
    // fastest of them, briefly: if none keeps up, the waiting stops until one has caught up. It is a matter of
    // scheduling, so it is on the real clock.
    private async ValueTask<long> Pace(TaskCompletionSource signal, long id)
    {
        await signal
            .Task.WaitAsync(MaxWaitForReaders)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            if (!signal.Task.IsCompleted)
                isPacing = false;
        }

        return id;
    }

    private void Advanced(long position)
    {
        fastest = Math.Max(fastest, position);
        if (position < lastId)
            return;
        isPacing = true;
        caughtUp?.SetResult();
        caughtUp = null;
    }

    private void ReleaseAll()
    {
        lock (gate)
        {
            foreach (var subscriber in subscribers)
                subscriber.End(new OperationCanceledException("The application is stopping.", stopping));
            subscribers.Clear();
        }
    }
}
