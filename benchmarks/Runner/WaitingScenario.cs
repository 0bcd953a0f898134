using System.Diagnostics;
using System.Net.WebSockets;

namespace Benchmarks;

/// <summary>What clients that only wait cost a server. Each figure is from a fresh process.</summary>
internal static class WaitingScenario
{
    private static readonly string[] Servers = ["kestrel", "ludo"];

    public static async Task Run(Options options)
    {
        var count = options.IsQuick ? 2000 : 10_000;
        Report.Header(
            "clients",
            "server",
            "heap bytes each",
            "ratio",
            "resident bytes each",
            "ratio",
            "more threads",
            "p99 of a request meanwhile, ms"
        );
        if (options.Wants("suspended"))
            await Hold($"{count} suspended", count, crowd => crowd.Request("/suspended"));
        if (options.Wants("sockets"))
            await Hold($"{count} idle sockets", count, UseSocketOnce);
        if (!options.Wants("stream"))
            return;

        Report.Header("streamed", "server", "peak resident MB");
        foreach (var name in Servers)
        {
            // A longer run also compiles more code and fills the collector's nursery. The second row has that, without
            // a longer response.
            var most = options.IsQuick ? 500 : 5000;
            foreach (var (times, megabytes) in new[] { (1, 50), (most / 50, 50), (1, most) })
                Report.Row(
                    $"{times} of {megabytes} MB",
                    name,
                    $"{await PeakWhileStreaming(name, times, megabytes):0.0}"
                );
        }
    }

    private static async Task UseSocketOnce(Crowd crowd)
    {
        var socket = await crowd.Socket("/echo");
        await socket.SendAsync("hello"u8.ToArray(), WebSocketMessageType.Text, true, default);
        await socket.ReceiveAsync(new byte[16], default);
    }

    private static async Task Hold(string title, int count, Func<Crowd, Task> open)
    {
        (double Heap, double Resident)? first = null;
        foreach (var name in Servers)
        {
            using var server = await Server.Start(name);
            using var crowd = new Crowd(server);

            // The first few pay for compiling the code.
            await Crowd.Open(200, () => open(crowd));
            var before = await Settled(server);
            await Crowd.Open(count, () => open(crowd));
            var after = await Settled(server);

            var heap = (after.Heap - before.Heap) / count;
            var resident = (after.Resident - before.Resident) / count;
            first ??= (heap, resident);
            Report.Row(
                title,
                name,
                $"{heap:0}",
                $"{heap / first.Value.Heap:0.00}",
                $"{resident:0}",
                $"{resident / first.Value.Resident:0.00}",
                $"{after.Threads - before.Threads}",
                $"{await Latency(server):0.00}"
            );
        }
    }

    private static async Task<(double Heap, double Resident, int Threads)> Settled(Server server)
    {
        await Task.Delay(3000);
        await server.Usage(collect: true);
        return (
            (await server.Usage(collect: true)).HeapBytes,
            server.Process.WorkingSet64,
            server.Process.Threads.Count
        );
    }

    private static async Task<double> Latency(Server server)
    {
        List<double> times = [];
        while (times.Count < 1000)
        {
            var start = Stopwatch.GetTimestamp();
            await server.Client.GetStringAsync("/plaintext");
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times.Percentile(0.99);
    }

    private static async Task<double> PeakWhileStreaming(string name, int times, int megabytes)
    {
        using var server = await Server.Start(name);
        var buffer = new byte[1 << 16];
        var total = 0L;
        for (var turn = 0; turn < times; turn++)
        {
            await using var body = await server.Client.GetStreamAsync($"/stream?megabytes={megabytes}");
            for (int read; (read = await body.ReadAsync(buffer)) > 0; )
                total += read;
        }

        return total == times * 1_000_000L * megabytes
            ? server.Process.PeakWorkingSet64 / 1e6
            : throw new InvalidOperationException($"{name} sent {total} bytes.");
    }
}
