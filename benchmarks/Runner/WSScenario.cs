using System.Diagnostics;

namespace Benchmarks;

/// <summary>One process calls a server with a bare <c>HttpClient</c> and with WS in turn.</summary>
internal static class WSScenario
{
    private const int Calls = 10_000;

    public static async Task Run(Options options)
    {
        using var service = await Server.Start("kestrel");
        using var caller = await Server.StartProject("LudoWS", "ludo");

        // The caller gets a core of its own, so that the service's work hides none of its cost.
        await Server.Run("taskset", "-a", "-p", "-c", "1", $"{service.Process.Id}");

        Report.Header(
            "workload",
            "HttpClient, µs a call",
            "WS",
            "ratio of time",
            "ratio of the caller's CPU",
            "HttpClient, bytes a call",
            "WS"
        );
        foreach (
            var (name, path, atOnce) in new[]
            {
                ("one-by-one", "/json", 1),
                ("at-once", "/json", 20),
                ("page", "/page", 20),
            }
        )
        {
            if (!options.Wants(name))
                continue;
            List<(Cost Bare, Cost Ludo)> rounds = [];
            for (var round = 0; round < (options.IsQuick ? 8 : 20); round++)
                rounds.Add((await Measure("bare", path, atOnce), await Measure("ludo", path, atOnce)));

            // The first rounds warm up.
            string Median(string format, Func<Cost, Cost, double> figure) =>
                rounds.Skip(5).Select(each => figure(each.Bare, each.Ludo)).Median().ToString(format);
            Report.Row(
                name,
                Median("F1", (bare, _) => bare.Time),
                Median("F1", (_, ludo) => ludo.Time),
                Median("F2", (bare, ludo) => ludo.Time / bare.Time),
                Median("F2", (bare, ludo) => ludo.Cpu / bare.Cpu),
                Median("N0", (bare, _) => bare.Bytes),
                Median("N0", (_, ludo) => ludo.Bytes)
            );
        }

        if (!options.Wants("growth"))
            return;
        using var fresh = await Server.StartProject("LudoWS", "ludo");
        Report.Header("calls, 20 at once", "open sockets", "live heap, KB");
        for (var round = 1; round <= 10; round++)
        {
            await Call(fresh, "ludo", "/json", 20);
            var heap = (await fresh.Usage(collect: true)).HeapBytes / 1024;
            var sockets = new DirectoryInfo($"/proc/{fresh.Process.Id}/fd")
                .GetFileSystemInfos()
                .Count(file => file.LinkTarget?.StartsWith("socket:", StringComparison.Ordinal) == true);
            if (round is 1 or 2 or 5 or 10)
                Report.Row($"{round * Calls:N0}", $"{sockets}", $"{heap:N0}");
        }

        async Task Call(Server from, string client, string path, int atOnce) =>
            (
                await from.Client.PostAsync(
                    $"/{client}?url={new Uri(service.Address, path)}&count={Calls}&atOnce={atOnce}",
                    null
                )
            ).EnsureSuccessStatusCode();

        async Task<Cost> Measure(string client, string path, int atOnce)
        {
            var bytes = (await caller.Usage()).AllocatedBytes;
            var cpu = caller.Process.TotalProcessorTime;
            var clock = Stopwatch.StartNew();
            await Call(caller, client, path, atOnce);
            var time = clock.Elapsed;
            var used = caller.Process.TotalProcessorTime - cpu;
            return new(
                time.TotalMicroseconds / Calls,
                used.TotalMicroseconds / Calls,
                ((await caller.Usage()).AllocatedBytes - bytes) / (double)Calls
            );
        }
    }

    private sealed record Cost(double Time, double Cpu, double Bytes);
}
