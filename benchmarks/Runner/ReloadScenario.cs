using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>The time from a save to the response that shows it, under <c>ludo run</c> and under <c>dotnet watch</c> with MVC.</summary>
internal static class ReloadScenario
{
    private static readonly string[] Edits = ["body", "template", "new route", "base class"];

    public static async Task Run(Options options)
    {
        Report.Header(["controllers and templates", "tool", "second start ms", .. Edits.Select(edit => edit + " ms")]);
        int[] sizes = [3, 200];
        foreach (var size in sizes.Where(size => options.Wants(size < 10 ? "small" : "large")))
        {
            var rounds = options.IsQuick ? 3 : 5;
            using var run = new DevRun();
            Report.Row([$"{size}", "ludo run", .. await Measure(new LudoSources(run.Files), size, rounds, async () =>
            {
                await run.Start();
                return run.Client;
            })]);
            if (!options.Only.Contains("alone")) await MeasureWatch(size, rounds);
        }

        if (options.Wants("endurance")) await Endure(options.IsQuick ? 40 : 300);
    }

    private static async Task MeasureWatch(int size, int rounds)
    {
        using var folder = new ScratchFolder();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{FreePort()}") };
        ChildProcess? watch = null;
        try
        {
            Report.Row([$"{size}", "dotnet watch", .. await Measure(new MvcSources(folder), size, rounds, () =>
            {
                watch?.Dispose();
                watch = new ChildProcess(folder.Root, ["dotnet", "watch", "--non-interactive", "--no-launch-profile", "--", $"--urls={client.BaseAddress}"]);
                return Task.FromResult(client);
            })]);
        }
        finally
        {
            watch?.Dispose();
        }
    }

    private static async Task<List<string>> Measure(ReloadSources sources, int size, int rounds, Func<Task<HttpClient>> start)
    {
        sources.Write(size);
        await Until(await start(), "/shelf0", "body0");
        var started = Stopwatch.GetTimestamp();
        var client = await start();
        await Until(client, "/shelf0", "body0");
        List<string> cells = [$"{Stopwatch.GetElapsedTime(started).TotalMilliseconds:0}"];

        // A developer reads the page before the first edit, and thinks between two.
        await Task.Delay(TimeSpan.FromSeconds(size < 10 ? 8 : 20));
        foreach (var edit in Edits)
        {
            List<double> times = [];
            while (times.Count < rounds)
            {
                await Task.Delay(size < 10 ? 1000 : 2500);
                started = Stopwatch.GetTimestamp();
                var (path, text) = sources.Edit(edit);
                await Until(client, path, text);
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            cells.Add($"{times.Median():0}");
        }

        return cells;
    }

    private static async Task Endure(int reloads)
    {
        using var run = new DevRun();
        var sources = new LudoSources(run.Files);
        sources.Write(10);
        run.Files["app/Heavy.cs"] = """
            public sealed class Heavy : Module
            {
                private static readonly byte[] Kept = Enumerable.Repeat((byte)1, 50 << 20).ToArray();
                public override void ConfigurePipeline(WebApplication app) => GC.KeepAlive(Kept);
            }
            """;
        await run.Start();
        Report.Header("reloads, with a static array of 50 MB", "resident MB of both processes", "ms for each of the last 5");
        List<double> times = [];
        while (times.Count < reloads)
        {
            var started = Stopwatch.GetTimestamp();
            var (path, text) = sources.Edit("body");
            await Until(run.Client, path, text);
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            if (times.Count != 10 && times.Count != reloads) continue;

            await Task.Delay(1500);
            var resident = await Server.Run("ps", "-o", "rss=", "--pid", $"{run.Process.Id}", "--ppid", $"{run.Process.Id}");
            Report.Row($"{times.Count}", $"{resident.Split('\n', StringSplitOptions.RemoveEmptyEntries).Sum(double.Parse) / 1024:0}",
                $"{times.TakeLast(5).Median():0}");
        }
    }

    private static async Task Until(HttpClient client, string path, string text)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (true)
        {
            try
            {
                if ((await client.GetStringAsync(path, limit.Token)).Contains(text, StringComparison.Ordinal)) return;
            }
            catch (HttpRequestException)
            {
                // It is not listening, or has no such route, yet.
            }

            await Task.Delay(10, limit.Token);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
