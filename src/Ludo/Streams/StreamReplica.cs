using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>A copy that follows a stream in a store.</summary>
internal interface IStreamReplica
{
    /// <summary>Says that the store may have more.</summary>
    void Changed();
}

/// <summary>
/// This node's copy of one shared stream. It is loaded when it is first read, and then follows the store, one read at a
/// time.
/// </summary>
internal sealed partial class StreamReplica<T>(string name, SharedStreams streams) : IEventLog, IStreamReplica
{
    // An entry is this byte, then the item as JSON.
    private const byte Version = 1;
    private const int Batch = 256;

    private readonly Lock gate = new();
    private volatile EventLog<T>? log;
    private byte[] lastEntry = [];
    private TaskCompletionSource<Exception?>? nextRound;
    private bool isReading;

    public Type ItemType => typeof(T);

    public bool TakeActivity() => log?.TakeActivity() == true;

    public void Dispose() => log?.Dispose();

    public void Changed()
    {
        if (log is not null || Volatile.Read(ref isReading))
            Refresh();
    }

    public async Task<long> Publish(T item)
    {
        var id = await streams.Store.Append(
            name,
            [Version, .. JsonSerializer.SerializeToUtf8Bytes(item, streams.Json.ContractOf<T>())],
            streams.Limits
        );

        // As in memory, this node's readers have the event on return, and a burst goes at the pace of the fastest of
        // them.
        if (log?.LastId < id)
            await Refresh();
        return id;
    }

    /// <summary>The copy, once it has an id that a reader may have been given by another node.</summary>
    public async ValueTask<EventLog<T>> Reaching(long id, CancellationToken cancellation)
    {
        if (log is { } known && id <= known.LastId)
            return known;

        var failure = await Refresh().WaitAsync(cancellation);
        return failure is null ? log! : throw Unreachable(failure);
    }

    /// <summary>
    /// The copy with all that was published before this call. While the store is down, what was last seen will do.
    /// </summary>
    public async ValueTask<EventLog<T>> ReadLatest(CancellationToken cancellation)
    {
        var failure = await Refresh().WaitAsync(cancellation);
        if (failure is null)
            return log!;

        return log ?? throw Unreachable(failure);
    }

    private IOException Unreachable(Exception failure) =>
        new($"The stream '{name}' cannot be read. {failure.Message}", failure);

    // All who ask while one round is under way share the next, which gives its failure if it has one.
    private Task<Exception?> Refresh()
    {
        lock (gate)
        {
            nextRound ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (!isReading)
                ThreadPool.UnsafeQueueUserWorkItem(
                    static replica => _ = replica.ReadRounds(),
                    this,
                    preferLocal: false
                );
            isReading = true;
            return nextRound.Task;
        }
    }

    private async Task ReadRounds()
    {
        while (TakeRound() is { } round)
        {
            try
            {
                await CatchUp();
                round.SetResult(null);
            }
            catch (Exception failure)
            {
                round.SetResult(failure);
            }
        }
    }

    private TaskCompletionSource<Exception?>? TakeRound()
    {
        lock (gate)
        {
            isReading = nextRound is not null;
            return Interlocked.Exchange(ref nextRound, null);
        }
    }

    // Each read starts at the newest entry that is already here. If that is gone or differs, the store has lost events
    // or has run ahead of its archive.
    private async Task CatchUp()
    {
        var copy = log;
        var last = lastEntry;
        try
        {
            for (var more = true; more; )
            {
                var entries = await streams.Store.Read(name, copy?.LastId ?? 0, Batch, streams.Limits);
                if (copy is not null && !StartsWith(entries, copy.LastId, last))
                {
                    Drop(copy);
                    copy = null;
                    continue;
                }

                foreach (var entry in entries.Skip(copy is null ? 0 : 1))
                {
                    copy = await Add(copy, entry);
                    last = entry.Data;
                    if (copy == log)
                        lastEntry = last;
                }

                more = entries.Count == Batch;
            }

            lastEntry = last;
            log = copy;
        }
        finally
        {
            if (copy != log)
                copy?.Dispose();
        }
    }

    private static bool StartsWith(IReadOnlyList<StreamEvent<byte[]>> entries, long id, byte[] data) =>
        entries is [var first, ..] && first.Id == id && first.Data.AsSpan().SequenceEqual(data);

    private async ValueTask<EventLog<T>> Add(EventLog<T>? copy, StreamEvent<byte[]> entry)
    {
        if (Decode(entry) is { } added)
        {
            copy ??= new EventLog<T>(name, entry.Id - 1, streams.Limits, streams.Stopping);
            await copy.Append(added);
            return copy;
        }

        // Ids have no gaps, so the copy starts after an entry that holds no event: the stream's first, or one that
        // other code wrote.
        if (copy is not null)
            Drop(copy);
        return new EventLog<T>(name, entry.Id, streams.Limits, streams.Stopping);
    }

    private void Drop(EventLog<T> copy)
    {
        if (copy == log)
            log = null;
        copy.Close(
            new MissedEventsException(
                $"The stream '{name}' has lost events in its store, or has one that this node cannot read. "
                    + $"Start again from 0."
            )
        );
    }

    private StreamEvent<T>? Decode(StreamEvent<byte[]> entry)
    {
        if (entry.Data is [])
            return null;
        try
        {
            var json = entry.Data.AsSpan() is [Version, .. var rest]
                ? rest
                : throw new JsonException($"Its format is version {entry.Data[0]}.");
            return StreamEvent<T>.FromJson(
                entry.Id,
                JsonSerializer.Deserialize(json, streams.Json.ContractOf<T>())!,
                json
            );
        }
        catch (Exception failure)
        {
            LogUnreadable(streams.Logger, entry.Id, name, typeof(T).Name, failure.Message);
            return null;
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Event {Id} of the stream '{Stream}' cannot be read as {Type}, so readers start after it. {Reason}"
    )]
    private static partial void LogUnreadable(ILogger logger, long id, string stream, string type, string reason);
}
