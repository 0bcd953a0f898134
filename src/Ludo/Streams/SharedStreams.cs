using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>
/// Streams that all nodes share. Subscribers read this node's copy of a stream, so the store has one reader however
/// many they are.
/// </summary>
internal sealed class SharedStreams : NamedStreams
{
    public SharedStreams(
        IStreamStore store,
        IConfiguration config,
        TimeProvider time,
        JsonSettings json,
        IHostApplicationLifetime lifetime,
        ILoggerFactory loggers
    )
        : base(config, time, json, lifetime)
    {
        Store = store;
        Logger = loggers.CreateLogger("Ludo.Streams");
        store.Listen(name => Array.ForEach(Held(name), replica => ((IStreamReplica)replica).Changed()), Limits);
    }

    public IStreamStore Store { get; }

    public ILogger Logger { get; }

    public override IEventStream<T> Get<T>(string name) =>
        new Handle<T>(this, name ?? throw new ArgumentNullException(nameof(name)));

    protected override IEventLog Create<T>(string name) => new StreamReplica<T>(name, this);

    private sealed class Handle<T>(SharedStreams streams, string name) : IEventStream<T>
    {
        private StreamReplica<T> StreamReplica => (StreamReplica<T>)streams.Use<T>(name);

        public async ValueTask<long> Publish(T item, CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return await StreamReplica.Publish(item).WaitAsync(cancellationToken);
        }

        public IAsyncEnumerable<StreamEvent<T>> Subscribe(
            long? after = null,
            CancellationToken cancellationToken = default
        )
        {
            var start = after is { } id ? Task.FromResult(id) : streams.Store.LastId(name, streams.Limits);
            return new Feed(this, start, hasOwnStart: after is not null, cancellationToken);
        }

        public async Task<IReadOnlyList<StreamEvent<T>>> Next(
            long after,
            CancellationToken cancellationToken = default
        ) => await (await StreamReplica.Reaching(after, cancellationToken)).Next(after, cancellationToken);

        public async ValueTask<IReadOnlyList<StreamEvent<T>>> Archive(
            int count = int.MaxValue,
            CancellationToken cancellationToken = default
        )
        {
            ArgumentOutOfRangeException.ThrowIfNegative(count);
            return (await StreamReplica.ReadLatest(cancellationToken)).Newest(count);
        }

        private sealed class Feed(Handle<T> stream, Task<long> after, bool hasOwnStart, CancellationToken cancellation)
            : ISubscription<T>
        {
            public Task<long> Start => after;

            public ISubscription<T> ResumeAfter(long lastId)
            {
                if (hasOwnStart)
                    return this;
                Promise.Forget(after);
                return new Feed(stream, Task.FromResult(lastId), hasOwnStart: true, cancellation);
            }

            public IAsyncEnumerator<StreamEvent<T>> GetAsyncEnumerator(CancellationToken cancellationToken = default)
            {
                var joining = Join(cancellationToken);
                return joining.IsCompleted ? joining.GetAwaiter().GetResult() : new LazyEnumerator(joining);
            }

            // The wait is short, since the store gives up by itself. The tokens take effect as soon as it is over.
            private async Task<EventLog<T>.Subscriber> Join(CancellationToken second)
            {
                var id = await after;
                return (await stream.StreamReplica.Reaching(id, default)).Subscribe(id, cancellation, second);
            }
        }

        // A subscriber that has to wait for this node's copy first.
        private sealed class LazyEnumerator(Task<EventLog<T>.Subscriber> joining)
            : IAsyncEnumerator<StreamEvent<T>>,
                IDroppable
        {
            public StreamEvent<T> Current => joining.Result.Current;

            public ValueTask<bool> MoveNextAsync() =>
                joining.IsCompletedSuccessfully ? joining.Result.MoveNextAsync() : JoinAndMove();

            public void OnDropped(Action disconnect) =>
                joining.ContinueWith(
                    joined => joined.Result.OnDropped(disconnect),
                    default,
                    TaskContinuationOptions.OnlyOnRanToCompletion,
                    TaskScheduler.Default
                );

            public async ValueTask DisposeAsync()
            {
                await ((Task)joining).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (joining.IsCompletedSuccessfully)
                    await joining.Result.DisposeAsync();
            }

            private async ValueTask<bool> JoinAndMove() => await (await joining).MoveNextAsync();
        }
    }
}
