using System.Globalization;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Ludo.Redis;

/// <summary>The cache on Redis. No command names two keys, which a cluster would refuse; many at once are pipelined.</summary>
internal sealed partial class RedisCacheStore(RedisLink link, StoreSettings settings, ILoggerFactory loggers) : ICacheStore
{
    // The sum is read back as text, since Lua's numbers hold only 53 bits.
    private const string IncrementIfThere = """
        if redis.call('EXISTS', KEYS[1]) == 0 then return false end
        local sum = redis.pcall('INCRBY', KEYS[1], ARGV[1])
        if type(sum) ~= 'table' then return redis.call('GET', KEYS[1]) end
        if string.find(sum.err, 'integer') or string.find(sum.err, 'overflow') then return sum.err end
        return sum
        """;

    // Redis refuses a time that would overflow.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(365 * 100);

    private readonly string prefix = settings.Prefix + "cache:";
    private readonly IDatabase redis = link.Database;
    private readonly ILogger logger = loggers.CreateLogger("Ludo.Cache");
    private string? lastRefusal;

    public async ValueTask<byte[]?> Get(string key) => await Try(() => redis.StringGetAsync(KeyOf(key)));

    public async ValueTask<byte[]?[]> GetMany(IReadOnlyList<string> keys) =>
        await Try(() => Task.WhenAll(keys.Select(key => redis.StringGetAsync(KeyOf(key))))) is { } values
            ? Array.ConvertAll(values, value => (byte[]?)value)
            : new byte[keys.Count][];

    public ValueTask<bool> Put(string key, byte[] entry, TimeSpan duration, CacheWrite kind) => Try(() => redis.StringSetAsync(
        KeyOf(key),
        entry,
        duration < Longest ? duration : Longest,
        kind switch { CacheWrite.Add => When.NotExists, CacheWrite.Replace => When.Exists, _ => When.Always }));

    public ValueTask<bool> Delete(string key) => Try(() => redis.KeyDeleteAsync(KeyOf(key)));

    public async ValueTask<long?> Increment(string key, long by) =>
        await Try(() => redis.ScriptEvaluateAsync(IncrementIfThere, [KeyOf(key)], [by], CommandFlags.NoScriptCache)) is { IsNull: false } sum
            ? long.Parse((string)sum!, CultureInfo.InvariantCulture)
            : null;

    // It takes as long as there are keys, so only each of its steps has a time limit, which is the client's.
    public ValueTask<bool> Clear() => Try(
        async () =>
        {
            var primaries = link.Client.GetServers()
                .Where(server => !server.IsReplica && server.ServerType != ServerType.Sentinel)
                .ToList();
            foreach (var server in primaries)
            {
                await foreach (var keys in server.KeysAsync(redis.Database, prefix + "*", pageSize: 1000).Chunk(1000))
                    await Task.WhenAll(keys.Select(key => redis.KeyDeleteAsync(key)));
            }

            return primaries.Count > 0;
        },
        Timeout.InfiniteTimeSpan);

    [LoggerMessage(LogLevel.Warning, "{Server} refused a command of the cache: {Answer}")]
    private static partial void LogRefused(ILogger logger, string server, string answer);

    private RedisKey KeyOf(string key) => prefix + StoreSettings.Safe(key);

    private void Refused(string answer)
    {
        var code = answer.Split(' ')[0];
        if (Interlocked.Exchange(ref lastRefusal, code) != code) LogRefused(logger, link.Name, answer);
    }

    private async ValueTask<T?> Try<T>(Func<Task<T>> command, TimeSpan? limit = null)
    {
        if (link.Outage.IsOn) return default;
        try
        {
            return await command().WaitAsync(limit ?? settings.Timeout);
        }
        catch (RedisServerException refusal)
        {
            // A server that is full or read-only still answers reads.
            Refused(refusal.Message);
        }
        catch (Exception failure) when (failure is RedisConnectionException or RedisCommandException && link.IsReadOnly)
        {
            Refused("READONLY It is a replica.");
        }
        catch (Exception failure) when (RedisLink.IsFailure(failure))
        {
            link.Outage.Begin(failure);
        }

        return default;
    }
}
