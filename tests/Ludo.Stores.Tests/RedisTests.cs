namespace Ludo.Stores.Tests;

public sealed class RedisTests(Servers servers) : SharedCacheSuite
{
    [Fact]
    public async Task The_url_gives_the_password_and_the_database()
    {
        using var server = await StoreServer.Redis("--requirepass", "s3:cr@t");
        await using var node = await Node.Start(
            $"--redis.url=redis://:s3%3Acr%40t@{server.Address}/3",
            "--application.namespace=shop"
        );
        await using var wrong = await node.Twin($"--redis.url=redis://:other-password@{server.Address}/3");

        Assert.True(await node.Cache.Set("key", "value", "1h"));
        Assert.Contains(
            "\u0001tvalue",
            await server.Ask("AUTH s3:cr@t", "SELECT 3", "GET ludo:shop:cache:key"),
            StringComparison.Ordinal
        );
        Assert.Null(await wrong.Cache.Get<string>("key"));
        Assert.DoesNotContain("other-password", Assert.Single(wrong.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_server_that_is_full_refuses_writes_with_one_warning_and_still_answers_reads()
    {
        using var server = await StartServer();
        await using var node = await Node.Start(SettingsFor(server));
        await node.Cache.Set("key", 1);
        await server.Ask("CONFIG SET maxmemory 1");

        Assert.Equal(
            (false, false, 1),
            (await node.Cache.Set("a", 2), await node.Cache.Set("b", 2), await node.Cache.Get<int>("key"))
        );
        Assert.Contains("OOM", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_replica_refuses_writes_with_one_warning_and_still_answers_reads()
    {
        using StoreServer primary = await StartServer(),
            replica = await StartServer();
        await replica.Ask("SET ludo:shop:cache:key 1");
        await primary.Ask("CONFIG SET requirepass unknown");
        await replica.Ask($"REPLICAOF 127.0.0.1 {primary.Port}");
        await using var node = await Node.Start([.. SettingsFor(replica), "--application.namespace=shop"]);

        Assert.Equal(
            (false, false, 1),
            (await node.Cache.Set("a", 2), await node.Cache.Delete("key"), await node.Cache.Get<int>("key"))
        );
        Assert.Contains("replica", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_sentinel_of_several_is_enough()
    {
        using var folder = new ScratchFolder();
        using var sentinel = await StoreServer.Sentinel(await servers.Redis, folder);
        var hosts = $"127.0.0.1:{PostgresServer.FreePort()},{sentinel.Address}";
        await using var node = await Node.Start($"--redis.url=redis://{hosts}/0?serviceName=shop&connectTimeout=500");
        await using var direct = await node.Twin(await servers.OnRedis());

        await Node.Until(() => node.Cache.Set("key", 1));

        Assert.Equal(1, await direct.Cache.Get<int>("key"));
    }

    [Fact]
    public async Task With_no_sentinel_up_the_application_starts_and_misses_until_one_is_back()
    {
        using var folder = new ScratchFolder();
        using var sentinel = await StoreServer.Sentinel(await servers.Redis, folder);
        sentinel.Dispose();
        var url = $"redis://{sentinel.Address}?serviceName=shop&connectTimeout=500";
        await using var node = await Node.Start($"--redis.url={url}");
        var numbers = node.Streams.Get<int>("numbers");

        Assert.False(await node.Cache.Set("key", 1));
        Assert.Equal(2, await node.Cache.GetOrCreate("key", () => Task.FromResult(2)));
        await Assert.ThrowsAsync<IOException>(() => numbers.Publish(1).AsTask());

        await sentinel.Start();
        await Node.Until(() => node.Cache.Set("key", 3));
        await numbers.Publish(4);
        Assert.Equal(4, Assert.Single(await numbers.Archive()).Data);
        Assert.Contains($"{sentinel.Address} is down", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task While_the_sentinels_know_no_primary_nothing_is_reported_as_cleared()
    {
        using var folder = new ScratchFolder();
        using var sentinel = await StoreServer.Sentinel(await servers.Redis, folder);
        await using var node = await Node.Start($"--redis.url=redis://{sentinel.Address}?serviceName=other");

        Assert.False(await node.Cache.Clear());
        Assert.Null(await node.Cache.Get<string>("key"));
    }

    [Fact]
    public async Task The_lease_on_a_value_is_renewed_while_it_is_being_made()
    {
        var server = await servers.Redis;
        await using var node = await Start("--application.namespace=slow");
        await using var twin = await node.Twin();
        var made = new TaskCompletionSource<string>();
        var maker = node.Cache.GetOrCreate("key", () => made.Task).AsTask();
        await node.Time.WaitForTimer("3s");
        var lease = (await server.Ask("KEYS ludo:slow:cache:*")).Split("\r\n")[2];
        var other = twin.Cache.GetOrCreate("key", () => Task.FromResult("second")).AsTask();

        // The server's clock cannot be moved. So the lease loses its expiry each time, and a renewal
        // shows as a new one.
        for (var elapsed = 0; elapsed < 30; elapsed += 3)
        {
            await server.Ask($"PERSIST {lease}");
            node.Time.Advance(TimeSpan.FromSeconds(3));
            await Node.Until(async () =>
                !(await server.Ask($"PTTL {lease}")).StartsWith(":-", StringComparison.Ordinal)
            );
        }

        made.SetResult("first");
        Assert.Equal(["first", "first"], await Task.WhenAll(maker, other));
        Assert.StartsWith(":0", await server.Ask($"EXISTS {lease}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_lease_that_another_node_has_taken_over_is_not_released()
    {
        var server = await servers.Redis;
        await using var node = await Start("--application.namespace=late");
        var made = new TaskCompletionSource<string>();
        var maker = node.Cache.GetOrCreate("key", () => made.Task).AsTask();
        await node.Time.WaitForTimer("3s");
        var lease = (await server.Ask("KEYS ludo:late:cache:*")).Split("\r\n")[2];

        await server.Ask($"SET {lease} other");
        made.SetResult("late");
        await maker;

        Assert.Contains("other", await server.Ask($"GET {lease}"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("redis://127.0.0.1:1,")]
    [InlineData("redis://127.0.0.1:1,127.0.0.1:port")]
    [InlineData("redis://127.0.0.1:1/first")]
    public async Task A_wrong_url_stops_the_start(string url)
    {
        var failure = await Assert.ThrowsAsync<LudoException>(() => Node.Start($"--redis.url={url}"));

        Assert.Contains("not a Redis URL", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Entries_of_version_1_are_read_and_those_of_a_later_one_miss()
    {
        await (await servers.Redis).Ask(
            """SET ludo:fixture:cache:tea "\x01j{\"name\":\"Sencha\",\"minutes\":4}" """,
            """SET ludo:fixture:cache:text "\x01tgr\xc3\xb6\xc3\x9fe" """,
            """SET ludo:fixture:cache:bytes "\x01b\x00\xff" """,
            "SET ludo:fixture:cache:count -2",
            """SET ludo:fixture:cache:later "\x02tnew" """
        );
        await using var node = await Start("--application.namespace=fixture");
        var cache = node.Cache;

        Assert.Equal(
            (new Tea("Sencha", 4), "größe", -2),
            (await cache.Get<Tea>("tea"), await cache.Get<string>("text"), await cache.Get<int>("count"))
        );
        Assert.Equal([0, 255], await cache.Get<byte[]>("bytes"));
        Assert.Null(await cache.Get<string>("later"));
    }

    private protected override async Task<Node> Start(params string[] settings) =>
        await Node.Start([.. await servers.OnRedis(), .. settings]);

    private protected override Task<StoreServer> StartServer() => StoreServer.Redis();

    private protected override string[] SettingsFor(StoreServer server) => [$"--redis.url=redis://{server.Address}"];
}
