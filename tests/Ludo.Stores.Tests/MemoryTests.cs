namespace Ludo.Stores.Tests;

public sealed class MemoryTests : CacheSuite
{
    [Fact]
    public async Task A_full_cache_drops_what_nobody_reads()
    {
        await using var node = await Start("--cache.maxSize=100k");
        var (cache, value) = (node.Cache, new string('x', 1000));
        await cache.Set("popular", value);
        for (var n = 0; n < 1000; n++)
        {
            Assert.NotNull(await cache.Get<string>("popular"));
            await cache.Set($"{n}", value);
        }

        var kept = await cache.GetMany<string>(Enumerable.Range(0, 1000).Select(n => $"{n}"));
        Assert.InRange(kept.Count, 20, 100 * 1024 / 3000);
        Assert.Contains("999", kept.Keys);
    }

    [Fact]
    public async Task A_value_larger_than_the_cache_is_refused_and_leaves_no_stale_one()
    {
        await using var node = await Start("--cache.maxSize=100k");
        await node.Cache.Set("other", "stays");
        await node.Cache.Set("key", "old");

        Assert.False(await node.Cache.Set("key", new byte[200_000]));
        Assert.Equal(["other"], (await node.Cache.GetMany<string>(["key", "other"])).Keys);
    }

    [Fact]
    public async Task An_entry_with_no_duration_lasts_thirty_days()
    {
        await using var node = await Start();
        await node.Cache.Set("key", 1);

        node.Time.Advance(TimeSpan.FromDays(30) - TimeSpan.FromSeconds(1));
        Assert.Equal(1, await node.Cache.Get<int>("key"));
        node.Time.Advance(TimeSpan.FromSeconds(1));
        Assert.Null(await node.Cache.Get<int?>("key"));
    }

    [Theory]
    [InlineData("--memcached=enabled", "ludo add memcached", "--ludo.modules.disabled=MemcachedModule")]
    [InlineData("--redis.url=redis://127.0.0.1:1", "ludo add redis", "--ludo.modules.disabled=RedisModule")]
    [InlineData("--memcached=enabled", "Add memcached.host=")]
    [InlineData(
        "--memcached.2.host=127.0.0.1:port",
        "'memcached.2.host' (set on the command line) is not valid",
        "--memcached=enabled"
    )]
    [InlineData("--redis.url=127.0.0.1:1,password=s3cret", "not a Redis URL")]
    [InlineData("--redis.url=redis://:s3cret@127.0.0.1:1/first", "not a Redis URL")]
    [InlineData("--redis.url=redis://127.0.0.1:1?pasword=s3cret", "options of StackExchange.Redis")]
    public async Task A_store_that_cannot_be_used_as_set_stops_the_start(
        string setting,
        string expected,
        params string[] others
    )
    {
        var mistake = await Assert.ThrowsAsync<LudoException>(() => Start([setting, .. others]));

        Assert.Contains(expected, mistake.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", mistake.Message, StringComparison.Ordinal);
    }

    private protected override Task<Node> Start(params string[] settings) => Node.Start(settings);
}
