using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>Streams inside one process.</summary>
internal sealed class MemoryStreams(
    IConfiguration config,
    TimeProvider time,
    JsonSettings json,
    IHostApplicationLifetime lifetime
) : NamedStreams(config, time, json, lifetime)
{
    public override IEventStream<T> Get<T>(string name) =>
        new Handle<T>(this, name ?? throw new ArgumentNullException(nameof(name)));

    // Ids start from the clock, so that a reader from before a restart is told so, and is not taken for one that is up
    // to date.
    protected override IEventLog Create<T>(string name) =>
        new EventLog<T>(
            name,
            (Time.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond,
            Limits,
            Stopping
        );

    private sealed class Handle<T>(MemoryStreams streams, string name) : IEventStream<T>
    {
        private EventLog<T> Log => (EventLog<T>)streams.Use<T>(name);

        public ValueTask<long> Publish(T item, CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Log.Append(item, streams.Json);
        }

        public IAsyncEnumerable<StreamEvent<T>> Subscribe(
            long? after = null,
            CancellationToken cancellationToken = default
        ) => new Feed(this, after ?? Log.LastId, hasOwnStart: after is not null, cancellationToken);

        public Task<IReadOnlyList<StreamEvent<T>>> Next(long after, CancellationToken cancellationToken = default) =>
            Log.Next(after, cancellationToken);

        public ValueTask<IReadOnlyList<StreamEvent<T>>> Archive(
            int count = int.MaxValue,
            CancellationToken cancellationToken = default
        )
        {
            ArgumentOutOfRangeException.ThrowIfNegative(count);
            return new(Log.Newest(count));
        }

        private sealed class Feed(Handle<T> stream, long after, bool hasOwnStart, CancellationToken cancellation)
            : ISubscription<T>
        {
            public Task<long> Start => Task.FromResult(after);

            public ISubscription<T> ResumeAfter(long lastId) =>
                hasOwnStart ? this : new Feed(stream, lastId, hasOwnStart: true, cancellation);

            public IAsyncEnumerator<StreamEvent<T>> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
                stream.Log.Subscribe(after, cancellation, cancellationToken);
        }
    }
}
