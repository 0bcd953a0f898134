using System.Globalization;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>Empty jobs: awaited beside <c>Task.Run</c>, and queued beside Hangfire and beside single inserts.</summary>
internal static class JobsScenario
{
    private const int Million = 1_000_000;

    public static async Task Run(Options options)
    {
        using var scratch = new ScratchFolder();
        var sqlite = $"sqlite:{scratch.PathOf("jobs.sqlite")}";
        var rounds = options.IsQuick ? 2 : 5;
        Report.Header("workload", "peer", "its rate, a second", "Ludo's", "Ludo's time, to the peer's");
        if (options.Wants("now"))
        {
            using (var server = await Server.StartProject("LudoJobs", "ludo", $"--db.url={sqlite}"))
                await Compare(
                    "awaited, on one core",
                    server,
                    rounds,
                    new("Task.Run", "/tasks?", 100_000),
                    new("", "/now?", 100_000)
                );
            using (var server = await Server.StartUnpinned("LudoJobs", "ludo", $"--db.url={sqlite}"))
                await Compare(
                    "awaited",
                    server,
                    rounds,
                    new("Task.Run", "/tasks?", 100_000),
                    new("", "/now?", 100_000)
                );
        }

        if (options.Wants("sqlite"))
            await MeasureQueue("SQLite", sqlite, rounds, options);
        if (options.Wants("postgres"))
        {
            await using var postgres = new PostgresServer { IsDurable = true };
            await MeasureQueue("PostgreSQL", await postgres.NewDatabase(), rounds, options);
        }

        if (options.Wants("mysql"))
        {
            await using var mariaDb = new MariaDbServer { IsDurable = true };
            await MeasureQueue("MariaDB", await mariaDb.NewDatabase(), rounds, options);
        }
    }

    private static async Task MeasureQueue(string database, string url, int rounds, Options options)
    {
        using var server = await Server.StartUnpinned("LudoJobs", "ludo", $"--db.url={url}");
        server.Client.Timeout = TimeSpan.FromMinutes(20);
        var inserts = new Workload("single inserts", "/inserts?", 1000);
        var run = new Workload("", "/run?", 10_000);
        await Compare($"{database}: run", server, rounds, inserts, run);
        await Compare($"{database}: enqueue one by one", server, rounds, inserts, new("", "/enqueue?", 1000));
        var latency = new Workload("", "/latency?", 100);
        var idleInserts = new Workload("an insert on an idle node", "/inserts?isIdle=true&", 100);
        await Compare($"{database}: commit to start", server, rounds, inserts, latency);
        await Compare($"{database}: commit to start", server, rounds, idleInserts, latency);
        if (new Uri(url) is { Scheme: "postgres" } at)
        {
            var connection =
                $"Host={at.Host};Port={at.Port};Database={at.AbsolutePath[1..]};"
                + $"Username=ludo;Password={PostgresServer.Password}";
            var hangfire = new Workload("Hangfire", $"/hangfire?connection={Uri.EscapeDataString(connection)}&", 1000);
            await Compare($"{database}: run", server, rounds, hangfire, run);
        }

        if (options.IsQuick)
            return;
        foreach (var (name, isDelayed) in new[] { ("a million delayed", true), ("a million waiting too", false) })
        {
            await Rate(server, new("", $"/fill?isDelayed={isDelayed}&", Million));
            await Compare($"{database}: run, with {name}", server, rounds, inserts, run, pausesBetween: !isDelayed);
        }
    }

    private static async Task Compare(
        string name,
        Server server,
        int rounds,
        Workload peer,
        Workload ludo,
        bool pausesBetween = false
    )
    {
        List<(double Peer, double Ludo)> rates = [];
        for (var round = 0; round <= rounds; round++)
        {
            // The backlog would otherwise be run beside the peer.
            if (pausesBetween)
                await Rate(server, new("", "/fill?isDelayed=true&", 0));
            rates.Add((await Rate(server, peer), await Rate(server, ludo)));
        }

        // The first round warms up.
        var theirs = rates.Skip(1).Select(rate => rate.Peer).Median();
        var ours = rates.Skip(1).Select(rate => rate.Ludo).Median();
        Report.Row(name, peer.Name, $"{theirs:N0}", $"{ours:N0}", $"{theirs / ours:F2}");
    }

    private static async Task<double> Rate(Server server, Workload workload)
    {
        using var reply = await server.Client.PostAsync($"{workload.Path}count={workload.Count}", null);
        var seconds = await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        return workload.Count / double.Parse(seconds, CultureInfo.InvariantCulture);
    }

    private sealed record Workload(string Name, string Path, int Count);
}
