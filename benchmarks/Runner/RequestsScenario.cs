using System.Diagnostics;

namespace Benchmarks;

/// <summary>Ordinary requests, each answered with the same content by Ludo and by three peers.</summary>
internal static class RequestsScenario
{
    private static readonly (string Name, string Path)[] Workloads =
    [
        ("plaintext", "/plaintext"),
        ("json", "/json"),
        ("parameters", "/users/42/posts/hello-world?page=2&tags=a&tags=b"),
        ("page", "/page"),
    ];

    public static async Task Run(Options options)
    {
        using var kestrel = await Server.Start("kestrel");
        using var ludo = await Server.Start("ludo");
        using var minimal = await Server.Start("minimal");
        using var mvc = await Server.Start("mvc");
        Server[] servers = [kestrel, ludo, minimal, mvc];

        Load.Header();
        List<(string, IReadOnlyList<(string, double)>)> drawn = [];
        foreach (var (name, path) in Workloads.Where(workload => options.Wants(workload.Name)))
        {
            await CheckSameContent(servers, path);
            foreach (var depth in options.IsQuick ? [16] : (int[])[16, 1])
            {
                var medians = await Load.Compare(
                    name,
                    [.. servers.Select(server => (server, Load.Get(path)))],
                    depth,
                    options
                );
                if (depth > 1)
                    drawn.Add((name, medians));
            }
        }

        if (drawn.Count == Workloads.Length && !options.IsQuick)
            await File.WriteAllTextAsync(
                Path.Combine(Ludo.TestKit.Repository.Root, "docs", "images", "requests.svg"),
                Chart.Draw(drawn)
            );
        if (options.Wants("long-page"))
            await LongPage(servers, ludo, options);
        if (options.Wants("status"))
            await CostOfFigures(ludo);
    }

    public static async Task CheckSameContent(Server[] servers, string path)
    {
        // Template languages differ in the line breaks that they keep.
        async Task<string> Content(Server server) => (await server.Client.GetStringAsync(path)).ReplaceLineEndings("");
        var expected = await Content(servers[0]);
        foreach (var server in servers)
        {
            if (await Content(server) != expected)
                throw new InvalidOperationException($"{server.Name} and {servers[0].Name} answer {path} differently.");
        }
    }

    // With more connections, MVC would finish no page within a round.
    private static async Task LongPage(Server[] servers, Server ludo, Options options)
    {
        await CheckSameContent(servers, "/long");
        await Load.Compare(
            "long-page",
            [.. servers.Select(server => (server, Load.Get("/long")))],
            pipelined: 1,
            options,
            connections: 2
        );
        await Load.Compare(
            "1,000 rows, 10,000",
            [(ludo, Load.Get("/thousand")), (ludo, Load.Get("/long"))],
            pipelined: 1,
            options,
            connections: 2
        );
    }

    // What a request does for the status, timed alone, since it is smaller than the noise between two runs of a server.
    private static async Task CostOfFigures(Server ludo)
    {
        var time = TimeProvider.System;
        var timings = new Ludo.Timings(TimeProvider.System.TimestampFrequency);

        // The first reading of the clock is also that of RequestTime.
        var clock = Nanoseconds(() => time.GetTimestamp());
        var figures =
            Nanoseconds(() =>
            {
                var started = time.GetTimestamp();
                timings.Begin().End(time.GetTimestamp() - started, waited: 0, hasFailed: false);
            }) - clock;

        Report.Header(
            "the status's figures, ns",
            "the first reading of the clock, ns",
            "pipelined",
            "share of a plain-text request",
            "with that reading"
        );
        foreach (var depth in (int[])[16, 1])
        {
            await Load.Measure(ludo, Load.Get("/plaintext"), depth, seconds: 5);
            var request = (await Load.Measure(ludo, Load.Get("/plaintext"), depth, seconds: 3)).CpuMicroseconds * 1000;
            Report.Row(
                $"{figures:0}",
                $"{clock:0}",
                $"{depth}",
                $"{figures / request:0.0%}",
                $"{(figures + clock) / request:0.0%}"
            );
        }
    }

    private static double Nanoseconds(Action work) =>
        Enumerable
            .Range(0, 5)
            .Select(_ =>
            {
                const int Times = 10_000_000;
                var start = Stopwatch.GetTimestamp();
                for (var i = 0; i < Times; i++)
                    work();
                return Stopwatch.GetElapsedTime(start).TotalNanoseconds / Times;
            })
            .Median();
}
