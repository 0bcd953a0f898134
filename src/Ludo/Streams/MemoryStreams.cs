using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>Streams inside one process. One that has had no subscriber and no use for a while is freed.</summary>
internal sealed class MemoryStreams(IConfiguration config, LudoRuntime runtime) : IStreams, IDisposable
{
    private readonly StreamLimits limits = StreamLimits.From(config);
    private readonly Dictionary<string, (IEventLog Log, long Used)> logs = new(StringComparer.Ordinal);
    private ITimer? sweeper;

    public int Count
    {
        get
        {
            lock (logs) return logs.Count;
        }
    }

    public IEventStream<T> Get<T>(string name) => new Handle<T>(this, name ?? throw new ArgumentNullException(nameof(name)));

    public void Dispose() => sweeper?.Dispose();

    private EventLog<T> Use<T>(string name)
    {
        var time = runtime.Time;
        lock (logs)
        {
            sweeper ??= Timers.Start(time, static streams => ((MemoryStreams)streams!).Sweep(), this, limits.Idle / 2, limits.Idle / 2);

            // Ids start from the clock, so that a reader from before a restart is told so, and is not taken for one that is up to date.
            var log = logs.TryGetValue(name, out var known)
                ? known.Log
                : new EventLog<T>(name, (time.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond, limits, runtime.Stopping);
            logs[name] = (log, time.GetTimestamp());
            return log as EventLog<T> ?? throw new InvalidOperationException(
                $"The stream '{name}' holds {log.ItemType.Name}, not {typeof(T).Name}. Ask for it with that type, or use another name.");
        }
    }

    private void Sweep()
    {
        lock (logs)
        {
            foreach (var (name, (log, used)) in logs.ToList())
            {
                if (log.TakeActivity()) logs[name] = (log, runtime.Time.GetTimestamp());
                else if (runtime.Time.GetElapsedTime(used) >= limits.Idle && logs.Remove(name)) log.Dispose();
            }

            logs.TrimExcess();
        }
    }

    // It finds its log on each use, so that it outlives the freeing of that log.
    private sealed class Handle<T>(MemoryStreams streams, string name) : IEventStream<T>
    {
        public ValueTask<long> Publish(T item, CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return streams.Use<T>(name).Append(item, streams.Json);
        }

        public IAsyncEnumerable<StreamEvent<T>> Subscribe(long? after = null, CancellationToken cancellationToken = default) =>
            new Feed(this, after ?? streams.Use<T>(name).LastId, cancellationToken);

        public async Task<IReadOnlyList<StreamEvent<T>>> Next(long after, CancellationToken cancellationToken = default)
        {
            await using var subscriber = Open(after, cancellationToken, default);
            await subscriber.MoveNextAsync();
            return subscriber.TakeAll();
        }

        public ValueTask<IReadOnlyList<StreamEvent<T>>> Archive(int count = int.MaxValue, CancellationToken cancellationToken = default)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(count);
            return new(streams.Use<T>(name).Newest(count));
        }

        private EventLog<T>.Subscriber Open(long after, CancellationToken first, CancellationToken second) =>
            streams.Use<T>(name).Subscribe(after, first, second);

        private sealed class Feed(Handle<T> stream, long after, CancellationToken cancellation) : IAsyncEnumerable<StreamEvent<T>>
        {
            public IAsyncEnumerator<StreamEvent<T>> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
                stream.Open(after, cancellation, cancellationToken);
        }
    }

    private System.Text.Json.JsonSerializerOptions Json => runtime.Json;
}
