using System.Net;
using System.Text;
using System.Text.Json;

namespace Ludo.Async.Tests;

public sealed class WebSocketTests
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = """
                WS   /rooms/{name}  Sockets.greet
                + nocsrf
                WS   /open          Sockets.echo
                WS   /{action}      Sockets.{action}
                GET  /link          Pages.link
                """,
            ["app/Probe.cs"] = Probe.Source,
            ["app/Sockets.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Link() => Text(Routes.Sockets.Greet("a b", 2).Absolute(Request));
                }

                public sealed class Sockets(Steps steps, Gate gate, IStreams streams) : WebSocketController
                {
                    [Before] public IResult? Guard(bool banned) => banned ? Forbidden() : null;
                    [Finally] public void Last() => steps.Report("finally");

                    [Before]
                    public void ChooseProtocol()
                    {
                        if (Request.Headers.GetCommaSeparatedValues("Sec-WebSocket-Protocol").Contains("chat"))
                            Request.HttpContext.Response.Headers.SecWebSocketProtocol = "chat";
                    }

                    public Task Greet(string name, int times) => Outbound.SendJson(new { name, times });
                    public Task Sleep() => Delay("1h");
                    public async Task Busy() => steps.Report(await gate.Task);
                    public Task Leave(int status) { Disconnect(status); return Task.CompletedTask; }
                    public Task Fail() => throw new FormatException("broken");
                    public Task Room(long after) { steps.Report("joined"); return Outbound.Forward(streams.Get<string>("room").Subscribe(after)); }
                    public Task Crowd() => Task.WhenAll(Enumerable.Range(0, 20).Select(n => Task.Run(() => Outbound.Send(new string((char)('a' + n), 200_000)))));

                    public async Task Echo()
                    {
                        await foreach (var next in Inbound)
                            switch (next)
                            {
                                case TextFrame("quit"): await Outbound.Send("Bye!"); return;
                                case TextFrame("kick"): Disconnect(4001, "kicked"); break;
                                case TextFrame(var text): await Outbound.Send($"Echo: {text}"); break;
                                case BinaryFrame(var bytes): await Outbound.Send(bytes); break;
                                case SocketClosed(var status, var reason): steps.Report($"closed {status} {reason}".TrimEnd()); break;
                            }
                    }

                    public async Task Race()
                    {
                        await Promise.WaitEither(Inbound.NextEvent(), Task.CompletedTask);
                        steps.Report("lost");
                        await gate.Task;
                        var heard = new List<string>();
                        while (Inbound.IsOpen) heard.AddRange(Matcher.TextFrame.Match(await Inbound.NextEvent()));
                        steps.Report(string.Join(' ', heard));
                    }
                }
                """,
        }.Compile()
    );

    [Fact]
    public async Task Messages_are_echoed_and_returning_closes_with_a_handshake()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/echo");

        await socket.Send("hi");
        await socket.Send(RawSocket.Binary, [1, 2]);
        await socket.Send("quit");

        Assert.Contains("Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=", socket.Head, StringComparison.Ordinal);
        foreach (var expected in new[] { "Echo: hi", "binary 0102", "Bye!", "close 1000" })
            Assert.Equal(expected, await socket.Receive());
        Assert.False(probe.HasStep);
        await socket.Send(RawSocket.Close, [3, 232]);
        await probe.Expect("finally");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task Fragments_are_joined_and_a_ping_between_them_is_answered()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/echo");
        var (word, large) = (
            Encoding.UTF8.GetBytes("crème"),
            string.Concat(Enumerable.Range(0, 4000).Select(n => $"{n:000000000} "))
        );

        await socket.Send(RawSocket.Text, word[..3], isLast: false);
        await socket.Send(RawSocket.Ping, "there?"u8.ToArray());
        await socket.Send(RawSocket.Continuation, word[3..]);
        foreach (var (i, piece) in Encoding.UTF8.GetBytes(large).Chunk(4000).Index())
            await socket.Send(i == 0 ? RawSocket.Text : RawSocket.Continuation, piece, i == 9);

        foreach (var expected in new[] { "pong there?", "Echo: crème", "Echo: " + large })
            Assert.Equal(expected, await socket.Receive());
    }

    [Fact]
    public async Task Parameters_come_from_the_path_and_the_query()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/rooms/a%20b?times=2");

        Assert.Equal("""{"name":"a b","times":2}""", await socket.Receive());
        Assert.Equal("ws://chat.test/rooms/a%20b?times=2", (await probe.App.Get("/link", "Host: chat.test")).Body);
    }

    [Theory]
    [InlineData("/echo?banned=true", "", 403)]
    [InlineData("/rooms/a?times=x", "", 400)]
    [InlineData("/echo", "Origin: https://other.test\r\n", 403)]
    [InlineData("/echo", "Origin: http://chat.test:81\r\n", 403)]
    [InlineData("/echo", "Origin: null\r\n", 403)]
    [InlineData("/echo", "Origin: http://sub.chat.test\r\nSec-Fetch-Site: same-site\r\n", 403)]
    [InlineData("/echo", "Origin: http://chat.test\r\n", 101)]
    [InlineData("/echo", "Origin: https://friend.test\r\n", 101)]
    [InlineData("/open", "Origin: https://other.test\r\n", 101)]
    public async Task A_refusal_is_an_http_status_before_the_upgrade(string path, string headers, int status)
    {
        await using var probe = await Probe.Start(Compiled, "--csrf.trustedOrigins=https://friend.test");
        using var socket = await RawSocket.Open(probe, path, headers);

        Assert.Equal(status, socket.Status);
    }

    [Fact]
    public async Task A_plain_get_is_told_to_upgrade_and_a_broken_handshake_gets_400()
    {
        await using var probe = await Probe.Start(Compiled);

        var plain = await probe.App.Get("/echo");

        Assert.Equal((426, "websocket"), (plain.Status, plain["Upgrade"]));
        Assert.Equal(400, (await probe.App.Get("/echo", "Upgrade: websocket", "Connection: Upgrade")).Status);
    }

    [Fact]
    public async Task A_message_at_the_limit_passes_and_one_over_it_closes_with_1009()
    {
        await using var probe = await Probe.Start(Compiled, "--websocket.maxMessageSize=8192");
        using var socket = await RawSocket.Open(probe, "/echo");

        await socket.Send(new string('a', 8192));
        Assert.Equal(8198, (await socket.Receive()).Length);
        await socket.Send(RawSocket.Text, new byte[8000], isLast: false);
        await socket.Send(RawSocket.Continuation, new byte[193], isLast: false);

        Assert.Equal("close 1009 A message is over 8192 bytes (websocket.maxMessageSize).", await socket.Receive());
        await socket.Send(RawSocket.Close, [3, 241]);
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task Text_that_is_not_utf8_closes_with_1007()
    {
        await using var probe = await Probe.Start(Compiled);
        for (var attempt = 0; attempt < 20; attempt++)
        {
            using var socket = await RawSocket.Open(probe, "/echo");
            await socket.Send(RawSocket.Text, [0xC3, 0x28]);
            Assert.Equal("close 1007", await socket.Receive());
        }

        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task A_before_method_chooses_the_subprotocol()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/echo", "Sec-WebSocket-Protocol: v2.chat, chat\r\n");

        Assert.Contains("Sec-WebSocket-Protocol: chat\r\n", socket.Head, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new byte[0], "close 1000", "closed 1000")]
    [InlineData(new byte[] { 0x0F, 0xA2, (byte)'b', (byte)'y', (byte)'e' }, "close 4002 bye", "closed 4002 bye")]
    [InlineData(new byte[] { 0x03, 0xF2 }, "close 1000", "closed 1010")]
    public async Task A_close_from_the_client_is_answered_and_reaches_the_action(
        byte[] payload,
        string answer,
        string reported
    )
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/echo");

        await socket.Send(RawSocket.Close, payload);

        Assert.Equal(answer, await socket.Receive());
        await probe.Expect(reported, "finally");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_connection_closes_after_both_close_frames_while_the_action_goes_on(bool tls)
    {
        await using var probe = await (tls ? Probe.StartWithTls(Compiled) : Probe.Start(Compiled));
        using var socket = await RawSocket.Open(probe, "/busy");

        await socket.Send(RawSocket.Close, [3, 232]);

        Assert.Equal("close 1000", await socket.Receive());
        Assert.True(await socket.IsAtEnd());
        probe.Gate.SetResult("finished");
        await probe.Expect("finished", "finally");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task On_http2_the_sockets_stream_ends_after_both_close_frames()
    {
        await using var probe = await Probe.StartWithTls(Compiled);
        using var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, sent, _, _) => probe.Certificate!.Equals(sent);
        using var client = new HttpClient(handler) { BaseAddress = probe.App.Address };
        using var handshake = new HttpRequestMessage(HttpMethod.Connect, "/busy")
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Headers = { Protocol = "websocket" },
        };
        handshake.Headers.Add("Sec-WebSocket-Version", "13");
        using var response = await client.SendAsync(handshake, HttpCompletionOption.ResponseHeadersRead);
        var socket = await response.Content.ReadAsStreamAsync();

        // A Close frame with the code 1000, under a mask of zeros.
        await socket.WriteAsync(Convert.FromHexString("88820000000003E8"));
        await socket.FlushAsync();
        var received = new MemoryStream();
        await socket.CopyToAsync(received).WaitAsync(Probe.Patience);

        Assert.Equal("880203E8", Convert.ToHexString(received.ToArray()));
        probe.Gate.SetResult("finished");
        await probe.Expect("finished", "finally");
        Assert.Empty(probe.App.Log.Problems);
    }

    [Fact]
    public async Task Disconnect_refuses_the_code_that_only_clients_send()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/leave?status=1010");

        Assert.Equal("close 1011", await socket.Receive());
        await socket.Send(RawSocket.Close, [3, 243]);

        await probe.Expect("finally");
        Assert.Contains(
            "Only a client may close with 1010",
            Assert.Single(probe.App.Log.Problems),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Disconnect_closes_with_its_code_and_a_peer_that_never_answers_is_cut_off()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/echo");

        await socket.Send("kick");
        Assert.Equal("close 4001 kicked", await socket.Receive());
        await probe.Time.Pass("5s");

        await probe.Expect("closed 4001 kicked", "finally");
    }

    [Fact]
    public async Task When_the_client_vanishes_what_the_action_awaits_is_cancelled_with_no_error()
    {
        await using var probe = await Probe.Start(Compiled);

        (await RawSocket.Open(probe, "/sleep")).Dispose();

        await probe.Expect("finally");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task A_peer_that_does_not_answer_pings_is_found()
    {
        await using var probe = await Probe.Start(
            Compiled,
            "--websocket.pingInterval=50ms",
            "--websocket.pingTimeout=50ms"
        );
        using var socket = await RawSocket.Open(probe, "/echo");

        await probe.Expect("closed 1006", "finally");
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task Stopping_closes_sockets_with_1001()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/sleep");

        var stopped = probe.ExpectQuietLog();

        Assert.Equal("close 1001 The server is stopping.", await socket.Receive());
        await socket.Send(RawSocket.Close, [3, 233]);
        await stopped;
    }

    [Fact]
    public async Task A_failing_action_closes_with_1011_and_is_logged()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/fail");

        Assert.Equal("close 1011", await socket.Receive());
        await socket.Send(RawSocket.Close, [3, 243]);

        await probe.Expect("finally");
        Assert.Contains("broken", Assert.Single(probe.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sends_from_many_tasks_arrive_whole()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/crowd");

        List<string> messages = [];
        while (messages.Count < 20)
            messages.Add(await socket.Receive());

        Assert.Equal(
            Enumerable.Range(0, 20).Select(n => new string((char)('a' + n), 200_000)),
            messages.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task No_message_is_lost_to_a_race_to_a_full_queue_or_to_the_close()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/race");
        await probe.Expect("lost");

        for (var n = 0; n < 300; n++)
            await socket.Send($"{n}");
        await socket.Send(RawSocket.Close, [3, 232]);
        probe.Gate.SetResult("");

        await probe.Expect(string.Join(' ', Enumerable.Range(0, 300)));
    }

    [Fact]
    public async Task One_of_three_that_stops_reading_is_cut_off_while_the_others_get_everything_in_order()
    {
        const int Count = 20_000;
        await using var probe = await Probe.Start(Compiled);
        var room = probe.Streams.Get<string>("room");
        var start = await room.Publish("start");
        using var stalled = await RawSocket.Open(probe, $"/room?after={start}");
        using var one = await RawSocket.Open(probe, $"/room?after={start}");
        using var two = await RawSocket.Open(probe, $"/room?after={start}");
        await probe.Expect("joined", "joined", "joined");

        for (var sent = 0; sent < Count; sent += 2000)
        {
            var reading = Task.WhenAll(new[] { one, two }.Select(socket => ReadInOrder(socket, start + sent, 2000)));
            for (var n = 0; n < 2000; n++)
                await room.Publish(new string('x', 1024));
            await reading;
        }

        await probe.Expect("finally");
        await stalled.Drain();
        Assert.Empty(probe.App.Log.Problems);
    }

    [Fact]
    public async Task A_socket_that_asks_for_events_that_are_gone_is_closed_with_4410()
    {
        await using var probe = await Probe.Start(Compiled);
        using var socket = await RawSocket.Open(probe, "/room?after=5");

        Assert.Equal("close 4410 Events were missed.", await socket.Receive());
    }

    private static async Task ReadInOrder(RawSocket socket, long after, int count)
    {
        for (var n = 1; n <= count; n++)
            Assert.Equal(after + n, JsonElement.Parse(await socket.Receive()).GetProperty("id").GetInt64());
    }
}
