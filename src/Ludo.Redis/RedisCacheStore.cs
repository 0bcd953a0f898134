using System.Globalization;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>
/// The cache on Redis. No command names two keys, which a cluster would refuse; many at once are pipelined.
/// </summary>
internal sealed partial class RedisCacheStore(
    RedisConnection connection,
    StoreSettings settings,
    ILoggerFactory loggers
) : ICacheStore
{
    // The sum is read back as text, since Lua's numbers hold only 53 bits.
    private const string IncrementIfExists = """
        if redis.call('EXISTS', KEYS[1]) == 0 then return false end
        local sum = redis.pcall('INCRBY', KEYS[1], ARGV[1])
        if type(sum) ~= 'table' then return redis.call('GET', KEYS[1]) end
        if string.find(sum.err, 'integer') or string.find(sum.err, 'overflow') then return sum.err end
        return sum
        """;

    // Redis refuses a time that would overflow.
    private static readonly TimeSpan MaxExpiry = TimeSpan.FromDays(365 * 100);

    private readonly string prefix = settings.Prefix + "cache:";
    private readonly IDatabase redis = connection.Database;
    private readonly ILogger logger = loggers.CreateLogger("Ludo.Cache");
    private string? lastRefusal;

    public async ValueTask<byte[]?> Get(string key) => await TryRun(() => redis.StringGetAsync(KeyOf(key)));

    public async ValueTask<byte[]?[]> GetMany(IReadOnlyList<string> keys) =>
        await TryRun(() => Task.WhenAll(keys.Select(key => redis.StringGetAsync(KeyOf(key))))) is { } values
            ? Array.ConvertAll(values, value => (byte[]?)value)
            : new byte[keys.Count][];

    public ValueTask<bool> Put(string key, byte[] entry, TimeSpan duration, CacheWrite kind) =>
        TryRun(() =>
            redis.StringSetAsync(
                KeyOf(key),
                entry,
                duration < MaxExpiry ? duration : MaxExpiry,
                kind switch
                {
                    CacheWrite.Add => When.NotExists,
                    CacheWrite.Replace => When.Exists,
                    _ => When.Always,
                }
            )
        );

    public ValueTask<bool> Delete(string key) => TryRun(() => redis.KeyDeleteAsync(KeyOf(key)));

    public async ValueTask<long?> Increment(string key, long by)
    {
        var sum = await TryRun(() =>
            redis.ScriptEvaluateAsync(IncrementIfExists, [KeyOf(key)], [by], CommandFlags.NoScriptCache)
        );
        return sum is { IsNull: false } ? long.Parse((string)sum!, CultureInfo.InvariantCulture) : null;
    }

    // It takes as long as there are keys, so only each of its steps has a time limit, which is the client's.
    public ValueTask<bool> Clear() =>
        TryRun(
            async () =>
            {
                var primaries = connection
                    .Client.GetServers()
                    .Where(server => !server.IsReplica && server.ServerType != ServerType.Sentinel)
                    .ToList();
                foreach (var server in primaries)
                {
                    var keys = server.KeysAsync(redis.Database, prefix + "*", pageSize: 1000);
                    await foreach (var batch in keys.Chunk(1000))
                        await Task.WhenAll(batch.Select(key => redis.KeyDeleteAsync(key)));
                }

                return primaries.Count > 0;
            },
            Timeout.InfiniteTimeSpan
        );

    [LoggerMessage(LogLevel.Warning, "{Server} refused a command of the cache: {Answer}")]
    private static partial void LogRefused(ILogger logger, string server, string answer);

    private RedisKey KeyOf(string key) => prefix + StoreSettings.SafeKey(key);

    private void LogRefusalOnce(string error)
    {
        var code = error.Split(' ')[0];
        if (Interlocked.Exchange(ref lastRefusal, code) != code)
            LogRefused(logger, connection.Name, error);
    }

    private async ValueTask<T?> TryRun<T>(Func<Task<T>> command, TimeSpan? timeout = null)
    {
        if (connection.Outage.IsActive)
            return default;
        try
        {
            return await command().WaitAsync(timeout ?? settings.Timeout);
        }
        catch (RedisServerException refusal)
        {
            // A server that is full or read-only still serves reads.
            LogRefusalOnce(refusal.Message);
        }
        catch (Exception failure)
            when (failure is RedisConnectionException or RedisCommandException && connection.IsReadOnly)
        {
            LogRefusalOnce("READONLY It is a replica.");
        }
        catch (Exception failure) when (RedisConnection.IsFailure(failure))
        {
            connection.Outage.Begin(failure);
        }

        return default;
    }
}
