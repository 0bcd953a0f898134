using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// Reads that hit: in memory beside <c>IMemoryCache</c> in the same process, and on memcached beside the Redis store.
/// </summary>
internal static class CacheScenario
{
    public static async Task Run(Options options)
    {
        var rounds = options.IsQuick ? 3 : 7;
        Report.Header("workload", "peer", "peer, gets a second", "Ludo, gets a second", "Ludo's time, to the peer's");
        if (options.Wants("memory"))
        {
            using var server = await Server.StartProject("LudoCache", "memory");
            await Compare("memory", "IMemoryCache", 5_000_000, (server, "/peer?"), (server, "/gets?"));
        }

        if (!options.Wants("memcached"))
            return;
        using StoreServer redis = await StoreServer.Redis(),
            memcached = await StoreServer.Memcached();
        using var onRedis = await Server.StartProject("LudoCache", "redis", $"--redis.url=redis://{redis.Address}");
        using var onMemcached = await Server.StartProject(
            "LudoCache",
            "memcached",
            "--memcached=enabled",
            $"--memcached.host={memcached.Address}"
        );
        foreach (var (callers, count) in new[] { (100, 200_000), (1, 10_000) })
        {
            var path = $"/gets?callers={callers}&";
            await Compare(
                $"memcached, {callers} at once",
                "the Redis store",
                count,
                (onRedis, path),
                (onMemcached, path)
            );
        }

        async Task Compare(string name, string peerName, int count, (Server, string) peer, (Server, string) ludo)
        {
            List<(double Peer, double Ludo)> times = [];
            for (var round = 0; round < rounds + 3; round++)
                times.Add((await Seconds(peer, count), await Seconds(ludo, count)));

            // The first rounds warm up.
            var theirs = times.Skip(3).Select(time => time.Peer).Median();
            var ours = times.Skip(3).Select(time => time.Ludo).Median();
            Report.Row(name, peerName, $"{count / theirs:N0}", $"{count / ours:N0}", $"{ours / theirs:F2}");
        }
    }

    private static async Task<double> Seconds((Server Server, string Path) target, int count)
    {
        using var reply = await target.Server.Client.PostAsync($"{target.Path}count={count}", null);
        return double.Parse(await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }
}
