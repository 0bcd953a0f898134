using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Ludo.Memcached;

namespace Ludo.Stores.Tests;

public sealed class MemcachedTests(Servers servers) : SharedCacheSuite
{
    private static readonly string[] Keys = [.. Enumerable.Range(0, 600).Select(n => $"key{n}")];

    [Fact]
    public async Task When_one_of_two_servers_stops_only_its_keys_miss()
    {
        using StoreServer first = await StartServer(),
            second = await StartServer();
        await using var node = await Node.Start(
            "--memcached=enabled",
            $"--memcached.1.host={first.Address}",
            $"--memcached.2.host={second.Address}"
        );
        await using var onFirst = await node.Twin("--memcached.2.host=");
        await Task.WhenAll(Keys.Select(key => node.Cache.Set(key, key).AsTask()));
        var heldByFirst = (await onFirst.Cache.GetMany<string>(Keys)).Keys;

        second.Dispose();

        Assert.InRange(heldByFirst.Count(), 220, 380);
        Assert.Equal(heldByFirst, (await node.Cache.GetMany<string>(Keys)).Keys);
        Assert.Contains(second.Address, Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_third_server_takes_a_third_of_the_keys_and_the_rest_stay()
    {
        using var third = await StartServer();
        await using var node = await Start();
        await using var grown = await node.Twin($"--memcached.host={third.Address}");
        await Task.WhenAll(Keys.Select(key => node.Cache.Set(key, key).AsTask()));

        Assert.InRange((await grown.Cache.GetMany<string>(Keys)).Count, 330, 470);
    }

    [Fact]
    public async Task A_value_that_is_too_large_is_refused_and_the_connection_goes_on()
    {
        await using var node = await Start();
        await node.Cache.Set("key", "old");

        Assert.False(await node.Cache.Set("key", new byte[2_000_000]));
        Assert.Null(await node.Cache.Get<string>("key"));
        Assert.True(await node.Cache.Set("key", "new"));
        Assert.Contains("too large", Assert.Single(node.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_entry_lasts_a_second_longer_so_that_the_next_tick_does_not_cut_it_short()
    {
        var server = await servers.Memcached;
        await server.Ask("set ludo:ticks:generation 0 0 12", "0123456789AB");
        await using var node = await Node.Start([.. SettingsFor(server), "--application.namespace=ticks"]);

        Assert.True(await node.Cache.Add("key", 1, "100s"));

        // The server gives the seconds until the entry expires, and those since it was stored.
        var entry = Regex.Match(await server.Ask("me ludo:ticks:0123456789AB:key"), "exp=-?([0-9]+) la=([0-9]+)");
        Assert.Equal(101, int.Parse(entry.Groups[1].Value, null) + int.Parse(entry.Groups[2].Value, null));
    }

    [Fact]
    public async Task A_server_with_users_takes_the_right_password_only()
    {
        using var folder = new ScratchFolder();
        folder["users"] = "ada:s3cret\n";
        using var server = await StoreServer.Memcached("-Y", folder.PathOf("users"));
        await using var node = await Node.Start([
            .. SettingsFor(server),
            "--memcached.user=ada",
            "--memcached.password=s3cret",
        ]);
        await using var wrong = await node.Twin("--memcached.password=other");

        Assert.True(await node.Cache.Set("key", 1));
        Assert.Null(await wrong.Cache.Get<int?>("key"));
        Assert.Contains("refused memcached.user", Assert.Single(wrong.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Entries_of_version_1_are_read_and_those_of_a_later_one_miss()
    {
        var server = await servers.Memcached;
        await server.Ask(
            "set ludo:fixture:generation 0 0 12",
            "0123456789AB",
            "set ludo:fixture:0123456789AB:tea 0 0 31",
            "\u0001j{\"name\":\"Sencha\",\"minutes\":4}",
            "set ludo:fixture:0123456789AB:count 0 0 20",
            "18446744073709551614",
            "set ludo:fixture:0123456789AB:later 0 0 5",
            "\u0002tnew"
        );
        await using var node = await Node.Start([.. SettingsFor(server), "--application.namespace=fixture"]);

        Assert.Equal(new Tea("Sencha", 4), await node.Cache.Get<Tea>("tea"));
        Assert.Equal(-2, await node.Cache.Get<int>("count"));
        Assert.Null(await node.Cache.Get<string>("later"));
    }

    [Fact]
    public async Task A_conf_with_no_server_stops_the_start() =>
        Assert.Contains(
            "names no server",
            (await Assert.ThrowsAsync<LudoException>(() => Node.Start("--memcached=enabled"))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Answers_are_read_alike_however_the_network_cuts_them()
    {
        var values = Gen.OneOf(Gen.Byte.Array[0, 40], Gen.Const("\r\nEND\r\nVALUE a 0 1\r\n"u8.ToArray())).Array[0, 3];
        Gen.Select(values.Array[1, 5], Gen.Int[1, 30])
            .Holds(300, sample =>
            {
                var (replies, piece) = sample;
                byte[] Block(byte[] data) =>
                    [.. Encoding.ASCII.GetBytes($"VALUE key 0 {data.Length}\r\n"), .. data, .. "\r\n"u8];
                byte[] bytes = [.. replies.SelectMany(reply => reply.SelectMany(Block).Concat("END\r\n"u8.ToArray()))];

                Assert.Equal(
                    replies,
                    ReadAll(bytes, piece).Select(reply => reply.Values.Select(value => value.Data).ToArray())
                );
            });
    }

    [Theory]
    [InlineData("VALUE key 0 -1\r\n")]
    [InlineData("VALUE key 0 99999999999\r\n")]
    [InlineData("VALUE key\r\n")]
    [InlineData("x")]
    public void What_is_not_memcached_is_refused_without_waiting_for_more(string text) =>
        Assert.Throws<IOException>(() => ReadAll(Encoding.ASCII.GetBytes(text.PadRight(2000, 'x')), 100));

    [Fact]
    public void A_value_that_is_longer_than_announced_is_refused() =>
        Assert.Throws<IOException>(() => ReadAll("VALUE key 0 1\r\nabc\r\nEND\r\n"u8.ToArray(), 100));

    [Fact]
    public void A_line_that_is_too_long_is_refused_even_if_it_comes_in_one_piece() =>
        Assert.Throws<IOException>(() => ReadAll(Encoding.ASCII.GetBytes(new string('x', 2000) + "\r\n"), 4000));

    [Fact]
    public void An_answer_that_never_ends_is_refused() =>
        Assert.Throws<IOException>(() =>
            ReadAll(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("VALUE key 0 1\r\na\r\n", 500))), 100)
        );

    private protected override async Task<Node> Start(params string[] settings) =>
        await Node.Start([.. await servers.OnMemcached(), .. settings]);

    private protected override Task<StoreServer> StartServer() => StoreServer.Memcached();

    private protected override string[] SettingsFor(StoreServer server) =>
        ["--memcached=enabled", $"--memcached.host={server.Address}"];

    private static List<Memcached.Reply> ReadAll(byte[] bytes, int piece)
    {
        var (reader, replies, unread) = (new ReplyReader(), new List<Memcached.Reply>(), ReadOnlySequence<byte>.Empty);
        foreach (var next in bytes.Chunk(piece))
        {
            unread = new ReadOnlySequence<byte>([.. unread.ToArray(), .. next]);
            while (reader.Read(ref unread) is { } reply)
                replies.Add(reply);
        }

        return replies;
    }
}
