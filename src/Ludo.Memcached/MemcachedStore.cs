using System.Globalization;
using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo.Memcached;

/// <summary>The cache on any number of memcached servers.</summary>
/// <remarks>
/// A key belongs to the server whose name hashes highest together with it, so adding or removing a server moves only
/// that server's share. The keys of one that is down miss. They do not move, since they would come back stale with it.
/// </remarks>
internal sealed partial class MemcachedStore : ICacheStore, IDisposable
{
    public const int KeysInCommand = 100;

    // A larger number of seconds is read as a date.
    private static readonly TimeSpan MaxRelativeExpiry = TimeSpan.FromDays(30);

    private readonly (ulong Seed, Server Server)[] servers;
    private readonly ILogger logger;

    public MemcachedStore(IConfiguration config, IHostEnvironment host, ILoggerFactory loggers)
    {
        var settings = new StoreSettings(config, host);
        logger = loggers.CreateLogger("Ludo.Cache");
        servers =
        [
            .. Address
                .AllIn(config)
                .Select(address => (Mix(Hash(address.ToString())), new Server(address, settings, logger))),
        ];
    }

    public async ValueTask<byte[]?> Get(string key) =>
        ToSigned((await OwnerOf(key).Get([StoreSettings.SafeKey(key)]))?[0]);

    public async ValueTask<byte[]?[]> GetMany(IReadOnlyList<string> keys)
    {
        var entries = new byte[]?[keys.Count];
        await Task.WhenAll(
            from owned in Enumerable.Range(0, keys.Count).GroupBy(index => OwnerOf(keys[index]))
            from indexes in owned.Chunk(KeysInCommand)
            select Fetch(owned.Key, indexes)
        );
        return entries;

        async Task Fetch(Server server, int[] indexes)
        {
            var found = await server.Get(Array.ConvertAll(indexes, index => StoreSettings.SafeKey(keys[index])));
            foreach (var (index, entry) in indexes.Zip(found ?? []))
                entries[index] = ToSigned(entry);
        }
    }

    public async ValueTask<bool> Put(string key, byte[] entry, TimeSpan duration, CacheWrite kind)
    {
        var verb = kind switch
        {
            CacheWrite.Add => "add",
            CacheWrite.Replace => "replace",
            _ => "set",
        };
        var data =
            entry is [(byte)'-', ..] && long.TryParse(entry, CultureInfo.InvariantCulture, out var number)
                ? Digits(unchecked((ulong)number))
                : entry;
        var arguments = string.Create(CultureInfo.InvariantCulture, $" 0 {Expiry(duration)} {data.Length}");
        var reply = await OwnerOf(key).Change(verb, StoreSettings.SafeKey(key), arguments, data);
        if (reply is not (null or "STORED" or "NOT_STORED"))
            LogRefused(logger, data.Length, reply);
        return reply == "STORED";
    }

    public async ValueTask<bool> Delete(string key) =>
        await OwnerOf(key).Change("delete", StoreSettings.SafeKey(key)) == "DELETED";

    // The server counts without a sign, and wraps round, which is the same as counting in two's complement.
    public async ValueTask<long?> Increment(string key, long by)
    {
        var amount = string.Create(CultureInfo.InvariantCulture, $" {unchecked((ulong)by)}");
        var reply = await OwnerOf(key).Change("incr", StoreSettings.SafeKey(key), amount);
        if (ulong.TryParse(reply, CultureInfo.InvariantCulture, out var sum))
            return unchecked((long)sum);
        if (reply?.StartsWith("CLIENT_ERROR", StringComparison.Ordinal) == true)
            throw new FormatException(reply);

        return null;
    }

    public async ValueTask<bool> Clear()
    {
        var cleared = await Task.WhenAll(servers.Select(item => item.Server.Clear()));
        return !cleared.Contains(false);
    }

    public void Dispose() => Array.ForEach(servers, item => item.Server.Dispose());

    // A number that has become shorter is padded with spaces.
    private static byte[]? ToSigned(byte[]? entry) =>
        entry is [>= (byte)'0' and <= (byte)'9', ..]
        && ulong.TryParse(entry, CultureInfo.InvariantCulture, out var number)
            ? Digits(unchecked((long)number))
            : entry;

    private static byte[] Digits(IFormattable number) =>
        Encoding.ASCII.GetBytes(number.ToString(null, CultureInfo.InvariantCulture));

    private static long Expiry(TimeSpan duration)
    {
        // The server's clock ticks once a second, and the next tick may come at once.
        var seconds = (long)Math.Ceiling(duration.TotalSeconds) + 1;
        if (duration <= MaxRelativeExpiry)
            return Math.Min(seconds, (long)MaxRelativeExpiry.TotalSeconds);

        // Dates are read as 32 bits. A later one is sent as 0, which means never.
        var date = DateTimeOffset.UtcNow.ToUnixTimeSeconds() + seconds;
        return date <= int.MaxValue ? date : 0;
    }

    // FNV-1a, which unlike GetHashCode is the same in every process.
    private static ulong Hash(string text)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var c in text)
            hash = unchecked((hash ^ c) * 0x100000001B3);
        return hash;
    }

    // SplitMix64's last step.
    private static ulong Mix(ulong value)
    {
        value = unchecked((value ^ (value >> 30)) * 0xBF58476D1CE4E5B9);
        value = unchecked((value ^ (value >> 27)) * 0x94D049BB133111EB);
        return value ^ (value >> 31);
    }

    [LoggerMessage(LogLevel.Warning, "memcached refused a value of {Length} bytes: {Answer}")]
    private static partial void LogRefused(ILogger logger, int length, string answer);

    private Server OwnerOf(string key)
    {
        var hash = Hash(key);
        var owner = servers[0].Server;
        var highest = 0UL;
        foreach (var (seed, server) in servers)
        {
            var weight = Mix(hash ^ seed);
            if (weight > highest)
            {
                owner = server;
                highest = weight;
            }
        }

        return owner;
    }
}
