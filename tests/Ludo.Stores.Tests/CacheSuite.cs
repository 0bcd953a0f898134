using CsCheck;

namespace Ludo.Stores.Tests;

/// <summary>What holds for every store.</summary>
public abstract class CacheSuite
{
    [Fact]
    public async Task Values_of_every_kind_come_back_as_they_were_stored()
    {
        await using var node = await Start();
        var cache = node.Cache;
        async Task Survives<T>(T value)
        {
            Assert.True(await cache.Set("key", value));
            Assert.Equal(value, Assert.Single(await cache.GetMany<T>(["key"])).Value);
            Assert.Equal(value, await cache.Get<T>("key"));
        }

        foreach (var text in new[] { "", "12", "-3", "größe 茶\r\nEND\r\n", new string('x', 900_000) })
            await Survives(text);
        foreach (var number in new[] { 0, -1, long.MaxValue, long.MinValue })
            await Survives(number);
        await Survives(ulong.MaxValue);
        await Survives(2.50m);
        await Survives(false);
        await Survives<string?>(null);
        await Survives(new byte[] { 0, 13, 10, 255 });
        await Survives(new Tea("Sencha", 4));
        await Survives((Name: "Sencha", Count: 4));
        await Survives(new List<DayOfWeek> { DayOfWeek.Monday });
    }

    [Fact]
    public async Task A_missing_key_and_a_value_of_another_type_are_counted_misses()
    {
        await using var node = await Start();
        await node.Cache.Set("tea", new Tea("Sencha", 4));

        Assert.Null(await node.Cache.Get<int?>("none"));
        Assert.Null(await node.Cache.Get<string>("tea"));
        Assert.Equal(["tea"], (await node.Cache.GetMany<Tea>(["none", "tea", "tea"])).Keys);
        Assert.Equal(new CacheStatistics(Hits: 1, Misses: 3), node.Cache.Statistics);
    }

    [Fact]
    public async Task Changing_an_object_after_it_is_stored_changes_nothing_in_the_cache()
    {
        await using var node = await Start();
        List<int> numbers = [1];
        await node.Cache.Set("numbers", numbers);
        numbers.Add(2);

        Assert.Equal([1], await node.Cache.Get<List<int>>("numbers"));
    }

    [Fact]
    public async Task Any_text_is_a_key_of_its_own()
    {
        await using var node = await Start();
        var random = Gen.String[Gen.Char, 0, 300].Array[300].Generate(new PCG(1, 8), null, out _);
        string[] keys =
        [
            .. new[]
            {
                "top ten",
                "top_ten",
                "Top_ten",
                "größe",
                "",
                "a\r\nflush_all",
                "\ud800",
                "\ud801",
                "*",
                "generation",
            }
                .Concat([
                    new string('k', 399) + "a",
                    new string('k', 399) + "b",
                    new string('k', 160),
                    new string('k', 161),
                ])
                .Concat(random)
                .Distinct(),
        ];
        await Task.WhenAll(keys.Select((key, index) => node.Cache.Set(key, index).AsTask()));

        var found = await node.Cache.GetMany<int>(keys);
        Assert.Equal(Enumerable.Range(0, keys.Length), keys.Select(key => found[key]));
        Assert.Equal(11, await node.Cache.Get<int>(keys[11]));
    }

    [Fact]
    public async Task Add_needs_a_free_key_and_replace_a_taken_one()
    {
        await using var node = await Start();
        var cache = node.Cache;

        Assert.False(await cache.Replace("key", "a"));
        Assert.True(await cache.Add("key", "b"));
        Assert.False(await cache.Add("key", "c"));
        Assert.Equal("b", await cache.Get<string>("key"));
        Assert.True(await cache.Replace("key", "d"));
        Assert.Equal("d", await cache.Get<string>("key"));
        Assert.True(await cache.Delete("key"));
        Assert.False(await cache.Delete("key"));
        Assert.Single(
            await Task.WhenAll(Enumerable.Range(0, 50).Select(n => Task.Run(async () => await cache.Add("key", n)))),
            won => won
        );
    }

    [Fact]
    public async Task Counting_loses_no_step_and_passes_through_zero()
    {
        await using var node = await Start();
        var cache = node.Cache;
        Assert.Null(await cache.Increment("count"));
        await cache.Set("count", 0);

        var sums = await Task.WhenAll(
            Enumerable.Range(0, 500).Select(_ => Task.Run(async () => await cache.Increment("count")))
        );

        Assert.Equal(Enumerable.Range(1, 500).Select(n => (long?)n), sums.Order());
        Assert.Equal(-2, await cache.Decrement("count", 502));
        Assert.Equal(-2, await cache.Get<int>("count"));
        Assert.Equal(7, await cache.Increment("count", 9));
        Assert.Equal(7, await cache.Get<long>("count"));
        Assert.Equal(long.MaxValue, await cache.Increment("count", long.MaxValue - 7));
        await cache.Set("count", "7");
        await Assert.ThrowsAsync<InvalidOperationException>(() => cache.Increment("count").AsTask());
    }

    [Fact]
    public async Task A_short_entry_expires_and_one_of_over_thirty_days_stays()
    {
        await using var node = await Start();
        var cache = node.Cache;
        await cache.Set("long", 1, "45d");
        await cache.Set("longest", 1, TimeSpan.MaxValue);
        await cache.Set("none", 1, TimeSpan.Zero);
        await cache.Set("short", 1, "500ms");
        await cache.Increment("short");

        node.Time.Advance(TimeSpan.FromSeconds(2));
        await Node.Until(async () => (await cache.GetMany<int>(["short", "none"])).Count == 0);

        Assert.Equal(["long", "longest"], (await cache.GetMany<int>(["long", "longest"])).Keys);
        Assert.False(await cache.Replace("short", 2));
        Assert.True(await cache.Add("short", 2));
    }

    [Fact]
    public async Task Clearing_removes_this_applications_keys_and_no_other()
    {
        var name = Guid.NewGuid().ToString("N");
        await using var node = await Start($"--application.namespace={name}");
        await using var other = await Start($"--application.namespace={name}:cache*");
        string[] keys = [.. Enumerable.Range(0, 1500).Select(n => $"{n}")];
        await Task.WhenAll(
            keys.SelectMany(key => new[] { node.Cache.Set(key, 1).AsTask(), other.Cache.Set(key, 2).AsTask() })
        );
        await node.Streams.Get<int>("numbers").Publish(1);

        Assert.True(await node.Cache.Clear());

        Assert.Empty(await node.Cache.GetMany<int>(keys));
        Assert.True(await node.Cache.Add("0", 1));
        Assert.Equal(keys.Length, (await other.Cache.GetMany<int>(keys)).Count);
        Assert.Single(await node.Streams.Get<int>("numbers").Archive());
    }

    [Fact]
    public async Task A_missing_value_is_made_once_however_many_ask_even_if_it_is_null()
    {
        await using var node = await Start();
        var (gate, calls) = (new TaskCompletionSource<string?>(), 0);
        Task<string?> Ask() =>
            node.Cache.GetOrCreate("key", () => Interlocked.Increment(ref calls) > 0 ? gate.Task : null!).AsTask();

        var askers = Enumerable.Range(0, 100).Select(_ => Task.Run(Ask)).ToList();
        await Node.Until(() => new(node.Cache.Statistics.Misses == 100));
        gate.SetResult(null);

        Assert.All([.. await Task.WhenAll(askers), await Ask()], Assert.Null);
        Assert.Equal(1, calls);
    }

    [Fact]
    public async Task A_failure_to_make_a_value_is_not_kept_and_a_cancelled_maker_is_replaced()
    {
        await using var node = await Start();
        var (cache, first) = (node.Cache, new TaskCompletionSource<int>());
        await Assert.ThrowsAsync<FormatException>(() =>
            cache.GetOrCreate<int>("key", () => throw new FormatException()).AsTask()
        );

        var started = new TaskCompletionSource();
        var maker = cache.GetOrCreate("key", () => started.TrySetResult() ? first.Task : null!).AsTask();
        await started.Task;
        var second = cache.GetOrCreate("key", () => Task.FromResult(2)).AsTask();
        first.SetCanceled();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => maker);
        Assert.Equal(2, await second);
    }

    [Fact]
    public async Task A_kept_page_is_served_again_with_its_headers()
    {
        await using var node = await Start();

        var (first, second) = (await node.App.Get("/menu"), await node.App.Get("/menu"));

        Assert.Equal(
            (first.ToString(), "text/html; charset=utf-8", "set"),
            (second.ToString(), second["Content-Type"], second["X-Action"])
        );
    }

    private protected abstract Task<Node> Start(params string[] settings);

    private protected sealed record Tea(string Name, int Minutes);
}

/// <summary>What holds as well for every store that nodes share.</summary>
public abstract class SharedCacheSuite : CacheSuite
{
    [Fact]
    public async Task What_one_node_stores_or_clears_counts_at_once_on_another()
    {
        await using var node = await Start();
        await using var twin = await node.Twin();
        await node.Cache.Set("key", 1);

        Assert.Equal(2, await twin.Cache.Increment("key"));
        await node.Cache.Clear();
        Assert.Null(await twin.Cache.Get<int?>("key"));
        await node.Cache.Clear();
        Assert.True(await twin.Cache.Set("key", 3));
        Assert.Equal(3, await node.Cache.Get<int>("key"));
    }

    [Fact]
    public async Task Two_nodes_make_a_missing_value_once()
    {
        await using var node = await Start();
        await using var twin = await node.Twin();
        var (started, gate) = (new TaskCompletionSource(), new TaskCompletionSource<string>());

        var maker = node.Cache.GetOrCreate("key", () => started.TrySetResult() ? gate.Task : null!).AsTask();
        await started.Task;
        var other = twin.Cache.GetOrCreate("key", () => Task.FromResult("second")).AsTask();
        await Node.Until(() => new(twin.Cache.Statistics.Misses == 1));
        await twin.Cache.Get<int>("after its attempt to take the lease");
        gate.SetResult("first");

        Assert.Equal(["first", "first"], await Task.WhenAll(maker, other));
    }

    [Theory]
    [InlineData("is not up yet")]
    [InlineData("dies")]
    [InlineData("hangs")]
    public async Task A_server_that_is_down_is_a_miss_and_one_warning_until_it_is_back(string fault)
    {
        using var server = await StartServer();
        if (fault == "is not up yet")
            server.Dispose();
        await using var node = await Node.Start([
            .. SettingsFor(server),
            .. fault == "hangs" ? ["--cache.timeout=2s"] : Array.Empty<string>(),
        ]);
        var cache = node.Cache;
        await cache.Set("key", 1);
        if (fault == "hangs")
            await server.Signal("STOP");
        else
            server.Dispose();

        Assert.Null(await cache.Get<int?>("key"));

        // From now on nothing waits for it.
        var miss = cache.Get<int?>("key");
        Assert.True(miss.IsCompletedSuccessfully);
        Assert.Equal(
            (null, false, false, null),
            (await miss, await cache.Set("key", 2), await cache.Add("other", 2), await cache.Increment("key"))
        );
        Assert.Equal((false, false), (await cache.Delete("key"), await cache.Clear()));
        Assert.Equal(3, await cache.GetOrCreate("key", () => Task.FromResult(3)));
        Assert.Equal(200, (await node.App.Get("/menu")).Status);

        await (fault == "hangs" ? server.Signal("CONT") : server.Start());
        await Node.Until(() => cache.Set("key", 4));
        Assert.Equal(4, await cache.Get<int>("key"));
        Assert.Contains($"{server.Address} is down", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    private protected abstract Task<StoreServer> StartServer();

    private protected abstract string[] SettingsFor(StoreServer server);
}
