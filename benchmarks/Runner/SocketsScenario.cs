using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.WebSockets;

namespace Benchmarks;

/// <summary>WebSockets that are busy.</summary>
internal static class SocketsScenario
{
    public static async Task Run(Options options)
    {
        if (options.Wants("broadcast"))
        {
            Report.Header(
                "broadcast to",
                "server",
                "deliveries a second",
                "server CPU µs each",
                "p99 delay of one message, ms"
            );
            foreach (var name in new[] { "signalr", "ludo" })
                await Broadcast(name, options.IsQuick ? 1000 : 10_000);
        }

        if (!options.Wants("echo"))
            return;
        using var kestrel = await Server.Start("kestrel");
        using var ludo = await Server.Start("ludo");
        List<(double Kestrel, double Ludo)> rounds = [];
        while (rounds.Count < (options.IsQuick ? 4 : 8))
            rounds.Add((await Echo(kestrel), await Echo(ludo)));
        var plain = rounds.Skip(1).Select(round => round.Kestrel).Median();
        var own = rounds.Skip(1).Select(round => round.Ludo).Median();
        Report.Header("echo", "server CPU µs a message", "ratio");
        Report.Row("kestrel", $"{plain:0.00}", "1.00");
        Report.Row("ludo", $"{own:0.00}", $"{own / plain:0.00}");
    }

    private static async Task<double> Echo(Server server)
    {
        const int Sockets = 32,
            Messages = 4000;
        using var crowd = new Crowd(server);
        var cpu = server.Process.TotalProcessorTime;
        await Task.WhenAll(
            Enumerable
                .Range(0, Sockets)
                .Select(async _ =>
                {
                    var socket = await crowd.Socket("/echo");
                    var text = "The quick brown fox jumps over the lazy dog"u8.ToArray().AsMemory();
                    for (var i = 0; i < Messages; i++)
                    {
                        await socket.SendAsync(text, WebSocketMessageType.Text, true, default);
                        await socket.ReceiveAsync(text, default);
                    }

                    await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default);
                })
        );
        return (server.Process.TotalProcessorTime - cpu).TotalMicroseconds / (Sockets * Messages);
    }

    private static async Task Broadcast(string name, int count)
    {
        using var server = await Server.Start(name);
        using var crowd = new Crowd(server);
        var audience = new Audience(count);
        await Crowd.Open(count, async () =>
        {
            var socket = await crowd.Socket("/room");
            if (name == "signalr")
            {
                await socket.SendAsync(
                    "{\"protocol\":\"json\",\"version\":1}\u001e"u8.ToArray(),
                    WebSocketMessageType.Text,
                    true,
                    default
                );
                await socket.ReceiveAsync(new byte[64], default);
            }

            _ = audience.Listen(socket);
        });
        await Task.Delay(2000);

        const int Burst = 20;
        for (var warmUp = 0; warmUp < 3; warmUp++)
            await audience.Hear(server, Burst);
        List<double> delays = [];
        for (var single = 0; single < 10; single++)
            delays.AddRange(await audience.Hear(server, 1));
        var start = Stopwatch.GetTimestamp();
        var cpu = server.Process.TotalProcessorTime;
        for (var round = 0; round < 5; round++)
            await audience.Hear(server, Burst);

        var deliveries = 5.0 * Burst * count;
        Report.Row(
            $"{count}",
            name,
            $"{deliveries / Stopwatch.GetElapsedTime(start).TotalSeconds:0}",
            $"{(server.Process.TotalProcessorTime - cpu).TotalMicroseconds / deliveries:0.0}",
            $"{delays.Percentile(0.99):0}"
        );
    }

    /// <summary>The listening sockets. One that misses, repeats or reorders a message fails the run.</summary>
    private sealed class Audience(int size)
    {
        private readonly ConcurrentQueue<double> delays = new();
        private TaskCompletionSource done = new();
        private int published;
        private int awaited;

        /// <summary>Publishes some messages, and gives the delay of each delivery once all have come.</summary>
        public async Task<double[]> Hear(Server server, int count)
        {
            if (done.Task.IsFaulted)
                await done.Task;
            delays.Clear();
            awaited = size * count;
            done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            (
                await server.Client.PostAsync($"/publish?first={published}&count={count}", null)
            ).EnsureSuccessStatusCode();
            published += count;
            await done.Task.WaitAsync(TimeSpan.FromMinutes(2));
            return [.. delays];
        }

        public async Task Listen(WebSocket socket)
        {
            var buffer = new byte[4096];
            var length = 0;
            var next = 0;
            while (true)
            {
                var part = await socket.ReceiveAsync(buffer.AsMemory(length), default);
                length += part.Count;
                if (!part.EndOfMessage)
                    continue;
                Read(buffer.AsSpan(0, length), ref next);
                length = 0;
            }
        }

        private static long Take(ref ReadOnlySpan<byte> json, ReadOnlySpan<byte> key)
        {
            json = json[(json.IndexOf(key) + key.Length)..];
            return Utf8Parser.TryParse(json, out long value, out _) ? value : -1;
        }

        // SignalR may put several messages into one frame.
        private void Read(ReadOnlySpan<byte> json, ref int next)
        {
            while (json.IndexOf("\"number\":"u8) >= 0)
            {
                if (Take(ref json, "\"number\":"u8) != next++)
                    done.TrySetException(new InvalidOperationException("A message came out of order."));
                delays.Enqueue(Stopwatch.GetElapsedTime(Take(ref json, "\"sent\":"u8)).TotalMilliseconds);
                if (Interlocked.Decrement(ref awaited) == 0)
                    done.TrySetResult();
            }
        }
    }
}
