using System.Net.ServerSentEvents;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ludo.Stores.Tests;

public sealed class RedisStreamTests(Servers servers) : StreamSuite
{
    [Fact]
    public async Task An_id_from_one_node_is_good_at_once_on_another()
    {
        await using var node = await Start();
        await using var twin = await node.Twin();
        var (here, there) = (node.Streams.Get<int>("numbers"), twin.Streams.Get<int>("numbers"));

        for (var n = 0; n < 100; n++)
        {
            var next = there.Next(await here.Publish(-1));
            await here.Publish(n);
            Assert.Equal(n, (await next)[0].Data);
        }
    }

    [Fact]
    public async Task A_thousand_subscribers_cost_the_server_what_one_does()
    {
        using var server = await StoreServer.Redis();
        await using var node = await Node.Start($"--redis.url=redis://{server.Address}");
        var numbers = node.Streams.Get<int>("numbers");
        var first = await numbers.Publish(0);
        var readers = Enumerable
            .Range(0, 1000)
            .Select(_ => numbers.Subscribe(first).Take(10).CountAsync().AsTask())
            .ToList();

        for (var n = 0; n < 10; n++)
            await numbers.Publish(n);

        Assert.All(await Task.WhenAll(readers), count => Assert.Equal(10, count));
        var info = await server.Ask("INFO everything");
        Assert.Matches(@"connected_clients:[23]\r", info);
        Assert.InRange(int.Parse(Regex.Match(info, "cmdstat_xrange:calls=([0-9]+)").Groups[1].Value, null), 1, 200);
    }

    [Fact]
    public async Task A_server_that_is_full_refuses_an_event_and_can_still_be_read()
    {
        using var server = await StoreServer.Redis();
        await using var node = await Node.Start($"--redis.url=redis://{server.Address}");
        var numbers = node.Streams.Get<int>("numbers");
        await numbers.Publish(1);
        await server.Ask("CONFIG SET maxmemory 1");

        var refusal = await Assert.ThrowsAsync<IOException>(() => numbers.Publish(2).AsTask());

        Assert.Contains("OOM", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(1, Assert.Single(await numbers.Archive()).Data);
    }

    [Fact]
    public async Task A_browser_that_had_no_event_yet_resumes_on_another_node()
    {
        await using var node = await Start();
        await using var twin = await node.Twin();
        using var dropped = new StreamReader(await node.App.Client.GetStreamAsync("/open/news"));
        var id = (await dropped.ReadLineAsync())!["id: ".Length..];
        await node.Streams.Get<string>("news").Publish("in the gap");

        twin.App.Client.DefaultRequestHeaders.Add("Last-Event-ID", id);
        var resumed = await twin.App.Client.GetStreamAsync("/open/news");
        await node.Streams.Get<string>("news").Publish("live");

        Assert.Equal("in the gap", (await SseParser.Create(resumed).EnumerateAsync().FirstAsync()).Data);
    }

    [Fact]
    public async Task While_the_server_is_down_publishing_fails_and_if_it_comes_back_empty_readers_are_told()
    {
        using var server = await StoreServer.Redis();
        await using var node = await Node.Start($"--redis.url=redis://{server.Address}");
        var numbers = node.Streams.Get<int>("numbers");
        await numbers.Publish(1);
        var waiting = numbers.Next((await numbers.Archive())[0].Id);

        server.Dispose();
        await Assert.ThrowsAsync<IOException>(() => numbers.Publish(2).AsTask());
        Assert.Equal(1, Assert.Single(await numbers.Archive()).Data);
        await server.Start();

        await Assert.ThrowsAsync<MissedEventsException>(() => waiting.WaitAsync(TestClock.Patience));
        var resumed = numbers.Next(0);
        await numbers.Publish(3);
        Assert.Equal(3, Assert.Single(await resumed).Data);
        Assert.Single(node.App.Log.Problems);
    }

    [Fact]
    public async Task What_was_published_while_a_node_was_cut_off_reaches_it_afterwards()
    {
        using var server = await StoreServer.Redis();
        await using var node = await Node.Start(
            $"--redis.url=redis://{server.Address}",
            "--application.namespace=shop"
        );
        var numbers = node.Streams.Get<int>("numbers");
        var first = await numbers.Publish(1);
        await numbers.Archive();
        var waiting = numbers.Next(first);

        await server.Ask(
            "CLIENT KILL TYPE pubsub",
            "CLIENT KILL TYPE normal",
            $"""XADD ludo:shop:stream:numbers {first + 1}-0 entry "\x012" """
        );

        Assert.Equal(2, Assert.Single(await waiting.WaitAsync(TestClock.Patience)).Data);
    }

    [Fact]
    public async Task A_stream_expires_on_the_server_unless_a_node_is_reading_it()
    {
        var server = await servers.Redis;
        await using var node = await Start("--streams.idle=2s", "--application.namespace=expiry");
        var heard = node.Streams.Get<int>("heard");
        var first = await heard.Publish(1);
        await heard.Archive();
        await node.Streams.Get<int>("idle").Publish(1);

        await Node.Until(async () =>
            (await server.Ask("EXISTS ludo:expiry:stream:idle")).StartsWith(":0", StringComparison.Ordinal)
        );

        Assert.Equal(first + 1, await heard.Publish(2));
    }

    [Fact]
    public async Task Entries_of_version_1_are_read_and_readers_start_after_one_of_a_later_version()
    {
        await (await servers.Redis).Ask(
            """XADD ludo:fixture:stream:words 100-0 entry "" """,
            """XADD ludo:fixture:stream:words 101-0 entry "\x01\"old\"" """,
            """XADD ludo:fixture:stream:words 102-0 entry "\x02later" """,
            """XADD ludo:fixture:stream:words 103-0 entry "\x01\"kept\"" """
        );
        await using var node = await Start("--application.namespace=fixture");
        var words = node.Streams.Get<string>("words");

        Assert.Equal([(103, "kept")], (await words.Archive()).Select(item => (item.Id, item.Data)));
        await Assert.ThrowsAsync<MissedEventsException>(() => words.Next(101));
        Assert.Contains("version 2", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Clients_of_two_chat_nodes_see_one_order_and_lose_nothing_when_a_node_is_killed()
    {
        string[] settings = [.. await servers.OnRedis(), $"--application.namespace={Guid.NewGuid():N}"];
        var nodes = await Task.WhenAll(SampleProcess.Start("Chat", settings), SampleProcess.Start("Chat", settings));
        using SampleProcess doomed = nodes[0],
            survivor = nodes[1];
        using ClientWebSocket ada = await Connect(doomed, "ada", 0),
            bob = await Connect(survivor, "bob", 0);

        await Task.WhenAll(Say(ada, 0, 100), Say(bob, 100, 100));
        var heardByBob = await Hear(bob, 200);
        var heardByAda = await Hear(ada, 150);
        var saidMeanwhile = Say(bob, 200, 100);
        await doomed.Process.Signal("KILL");
        await Task.WhenAll(saidMeanwhile, doomed.Process.Exit());
        using var resumed = await Connect(survivor, "ada", heardByAda[^1].Id);
        await Say(resumed, 300, 20);
        heardByAda.AddRange(await Hear(resumed, 170));
        heardByBob.AddRange(await Hear(bob, 120));

        Assert.Equal(heardByBob, heardByAda);
        Assert.Equal(Enumerable.Range(0, 320), heardByAda.Select(line => line.Number).Order());
    }

    private protected override async Task<Node> Start(params string[] settings) =>
        await Node.Start([.. await servers.OnRedis(), .. settings]);

    private static async Task<ClientWebSocket> Connect(SampleProcess node, string user, long after)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(
            new Uri($"ws://{node.Address.Authority}/listen/socket?user={user}&after={after}"),
            default
        );
        return socket;
    }

    private static async Task Say(WebSocket socket, int first, int count)
    {
        foreach (var number in Enumerable.Range(first, count))
            await socket.SendAsync(Encoding.ASCII.GetBytes($"{number}"), WebSocketMessageType.Text, true, default);
    }

    private static async Task<List<(long Id, int Number)>> Hear(WebSocket socket, int count)
    {
        List<(long, int)> heard = [];
        while (heard.Count < count)
        {
            await using var message = WebSocketStream.CreateReadableMessageStream(socket);
            using var json = await JsonDocument.ParseAsync(message).WaitAsync(TestClock.Patience);
            heard.Add(
                (
                    json.RootElement.GetProperty("id").GetInt64(),
                    int.Parse(json.RootElement.GetProperty("data").GetProperty("text").GetString()!, null)
                )
            );
        }

        return heard;
    }
}
