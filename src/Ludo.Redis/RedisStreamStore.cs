using System.Globalization;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>
/// Event streams on Redis Streams. A node listens on one channel for the names of streams that have grown, and then
/// reads them.
/// </summary>
internal sealed class RedisStreamStore(RedisConnection connection, StoreSettings settings) : IStreamStore, IDisposable
{
    // The start of every script. It finds the last id, making the stream if need be.
    // An id is a count of microseconds, which fits Lua's 53 bits, and Redis's own second part is always 0.
    private const string EnsureStream = """
        local newest = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1]
        local last
        if newest then
          last = tonumber(string.match(newest[1], '^%d+'))
        else
          local now = redis.call('TIME')
          last = now[1] * 1000000 + now[2]
          redis.call('XADD', KEYS[1], string.format('%.0f-0', last), 'entry', '')
        end

        """;

    // Keeps the stream for ARGV[1] more milliseconds. It must follow any XADD: Redis holds only the first write of a
    // script to maxmemory, and this one passes because it needs no memory.
    private const string RenewExpiry = "redis.call('PEXPIRE', KEYS[1], ARGV[1])\n";

    private const string LastIdScript = EnsureStream + RenewExpiry + "return last";

    private const string ReadScript =
        EnsureStream + RenewExpiry + "return redis.call('XRANGE', KEYS[1], ARGV[2], '+', 'COUNT', ARGV[3])";

    private const string AppendScript =
        EnsureStream
        + """
            redis.call('XADD', KEYS[1], 'MAXLEN', '~', ARGV[2], string.format('%.0f-0', last + 1), 'entry', ARGV[3])

            """
        + RenewExpiry
        + """
            redis.call('PUBLISH', ARGV[4], ARGV[5])
            return last + 1
            """;

    private static readonly TimeSpan MaxHeartbeatInterval = TimeSpan.FromSeconds(5);

    private readonly string channel = settings.Prefix + "streams";
    private Timer? heartbeat;

    public async Task<long> Append(string stream, byte[] entry, StreamLimits limits) =>
        (long)
            await Run(
                AppendScript,
                stream,
                limits,
                Math.Max(limits.Archive, limits.Backlog) + 1L,
                entry,
                channel,
                stream
            );

    public async Task<long> LastId(string stream, StreamLimits limits) => (long)await Run(LastIdScript, stream, limits);

    public async Task<IReadOnlyList<StreamEvent<byte[]>>> Read(string stream, long from, int count, StreamLimits limits)
    {
        var entries = (RedisResult[])(await Run(ReadScript, stream, limits, from, count))!;
        return Array.ConvertAll(entries, ToEvent);

        static StreamEvent<byte[]> ToEvent(RedisResult entry)
        {
            var id = long.Parse(((string)entry[0]!).Split('-')[0], CultureInfo.InvariantCulture);
            return new StreamEvent<byte[]>(id, (byte[])entry[1][1]!);
        }
    }

    public void Listen(Action<string?> changed, StreamLimits limits)
    {
        // The client subscribes again whenever it connects. What was published meanwhile is lost, and the heartbeat
        // covers any other loss. Its reads also keep a quiet stream from expiring under its subscribers.
        connection.Client.ConnectionRestored += (_, _) => changed(null);
        connection
            .Client.GetSubscriber()
            .Subscribe(
                RedisChannel.Literal(channel),
                (_, name) => changed((string?)name ?? ""),
                CommandFlags.FireAndForget
            );
        var interval = limits.Idle / 3 < MaxHeartbeatInterval ? limits.Idle / 3 : MaxHeartbeatInterval;
        heartbeat = new Timer(_ => changed(null), null, interval, interval);
    }

    public void Dispose() => heartbeat?.Dispose();

    // A script that is sent by its hash may have to be sent again, and would then be overtaken.
    private async Task<RedisResult> Run(
        string script,
        string stream,
        StreamLimits limits,
        params RedisValue[] arguments
    )
    {
        try
        {
            RedisKey key = $"{settings.Prefix}stream:{StoreSettings.SafeKey(stream)}";
            return await connection.Database.ScriptEvaluateAsync(
                script,
                [key],
                [(long)limits.Idle.TotalMilliseconds, .. arguments],
                CommandFlags.NoScriptCache
            );
        }
        catch (Exception failure) when (RedisConnection.IsFailure(failure))
        {
            if (failure is not RedisServerException && !connection.IsReadOnly)
                connection.Outage.Begin(failure);
            throw new IOException($"{connection.Name} cannot be used. {failure.Message}", failure);
        }
    }
}
