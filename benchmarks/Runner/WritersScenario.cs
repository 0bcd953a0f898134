using System.Diagnostics;

namespace Benchmarks;

/// <summary>A burst of writers on SQLite, and what it does to a request that uses no database.</summary>
internal static class WritersScenario
{
    private const int Transactional = 50;
    private const int Others = 150;

    public static async Task Run(Options options)
    {
        var folder = Directory.CreateTempSubdirectory("ludo-benchmark-");
        try
        {
            var file = Path.Combine(folder.FullName, "rows.sqlite");
            using var server = await Server.StartUnpinned("LudoData", "ludo", $"--db.url=sqlite:{file}");
            foreach (var path in (string[])["/slow", "/plain", "/blocking"])
                await server.Client.PostAsync(path, null);

            // In the writers' client, a ping would queue behind their 200 new connections before it was sent.
            using var pinger = new HttpClient { BaseAddress = server.Client.BaseAddress };
            await SlowestPing(pinger, Task.Delay(1000));

            Report.Header("others", "seconds", "errors", "slowest ping ms", "when idle", "ratio", "threads");
            foreach (var others in (string[])["plain", "blocking"])
            {
                for (var round = 0; round < (options.IsQuick ? 1 : 5); round++)
                    await Measure(server, pinger, others);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task Measure(Server server, HttpClient pinger, string others)
    {
        var started = Stopwatch.GetTimestamp();
        var paths = Enumerable.Repeat("/slow", Transactional).Concat(Enumerable.Repeat($"/{others}", Others)).Shuffle();
        var writers = Task.WhenAll(paths.Select(path => server.Client.PostAsync(path, null)));
        var busy = await SlowestPing(pinger, writers);
        var elapsed = Stopwatch.GetElapsedTime(started);
        var threads = server.Process.Threads.Count;
        var errors = (await writers).Count(response => !response.IsSuccessStatusCode);

        var idle = await SlowestPing(pinger, Task.Delay(elapsed));
        Report.Row(
            others,
            $"{elapsed.TotalSeconds:0.0}",
            $"{errors}",
            $"{busy:0.0}",
            $"{idle:0.0}",
            $"{busy / idle:0.0}",
            $"{threads}"
        );
    }

    private static async Task<double> SlowestPing(HttpClient pinger, Task until)
    {
        var slowest = TimeSpan.Zero;
        while (!until.IsCompleted)
        {
            var sent = Stopwatch.GetTimestamp();
            await pinger.GetStringAsync("/ping");
            var took = Stopwatch.GetElapsedTime(sent);
            if (took > slowest)
                slowest = took;
            await Task.Delay(5);
        }

        return slowest.TotalMilliseconds;
    }
}
