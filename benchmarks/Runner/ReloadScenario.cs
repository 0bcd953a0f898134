using System.Diagnostics;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// The time from a save to the response that shows it, under <c>ludo run</c> and under <c>dotnet watch</c> with MVC.
/// </summary>
internal static class ReloadScenario
{
    private static readonly string[] Edits = ["body", "template", "new route", "base class"];

    public static async Task Run(Options options)
    {
        int[] sizes = [.. ((int[])[3, 200]).Where(size => options.Wants(size < 10 ? "small" : "large"))];
        if (sizes.Length > 0)
            Report.Header([
                "controllers and templates",
                "tool",
                "second start ms",
                .. Edits.Select(edit => edit + " ms"),
            ]);
        foreach (var size in sizes)
        {
            var rounds = options.IsQuick ? 3 : 5;
            using var run = new DevRun();
            Report.Row([$"{size}", "ludo run", .. await Measure(new LudoSources(run.Files), size, rounds, async () =>
                {
                    await run.Start();
                    return run.Client;
                })]);
            if (!options.Only.Contains("alone"))
                await MeasureWatch(size, rounds);
        }

        if (options.Wants("endurance"))
            await Endure(options.IsQuick ? 40 : 300);
    }

    private static async Task MeasureWatch(int size, int rounds)
    {
        using var folder = new ScratchFolder();
        var address = new Uri($"http://127.0.0.1:{PostgresServer.FreePort()}");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        ChildProcess? watch = null;
        try
        {
            Report.Row([$"{size}", "dotnet watch", .. await Measure(new MvcSources(folder), size, rounds, () =>
                {
                    watch?.Dispose();
                    watch = new ChildProcess(
                        folder.Root,
                        [
                            "dotnet",
                            "watch",
                            "--non-interactive",
                            "--no-launch-profile",
                            "--",
                            $"--urls={client.BaseAddress}",
                        ],
                        new Dictionary<string, string> { ["UseSharedCompilation"] = "true" }
                    );
                    return Task.FromResult(client);
                })]);
        }
        finally
        {
            watch?.Dispose();
        }
    }

    private static async Task<List<string>> Measure(
        ReloadSources sources,
        int size,
        int rounds,
        Func<Task<HttpClient>> start
    )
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
        File.Delete(run.Files.PathOf("App.csproj"));
        run.Files.CopyIn("samples/shop");
        run.Edit("Shop.csproj", "../../", Repository.Root + "/");
        foreach (
            var name in (string[])
                ["samples/Directory.Build.props", "samples/Directory.Build.targets", "Directory.Packages.props"]
        )
            run.Files[Path.GetFileName(name)] = $"""<Project><Import Project="{Repository.Root}/{name}" /></Project>""";
        var layout = run.Files["app/views/main.html"];
        await run.Start();
        await Until(run.Client, "/", "teapot");

        Report.Header(
            "reloads of the shop",
            "resident MB of both processes",
            "most MB so far",
            "ms for each of the last 9"
        );
        List<double> times = [],
            sizes = [];
        while (times.Count < reloads)
        {
            var started = Stopwatch.GetTimestamp();
            run.Files["app/views/main.html"] = $"{layout}<!-- edit {times.Count}. -->";
            await Until(run.Client, "/", $"edit {times.Count}.");
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            var resident = await Server.Run(
                "ps",
                "-o",
                "rss=",
                "--pid",
                $"{run.Process.Id}",
                "--ppid",
                $"{run.Process.Id}"
            );
            sizes.Add(resident.Split('\n', StringSplitOptions.RemoveEmptyEntries).Sum(double.Parse) / 1024);
            if (times.Count == 10 || times.Count % 100 == 0 || times.Count == reloads)
                Report.Row($"{times.Count}", $"{sizes[^1]:0}", $"{sizes.Max():0}", $"{times.TakeLast(9).Median():0}");
        }
    }

    private static async Task Until(HttpClient client, string path, string text)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (true)
        {
            try
            {
                if ((await client.GetStringAsync(path, limit.Token)).Contains(text, StringComparison.Ordinal))
                    return;
            }
            catch (HttpRequestException)
            {
                // It is not listening, or has no such route, yet.
            }

            await Task.Delay(10, limit.Token);
        }
    }
}
