using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// Empty jobs: awaited one by one beside <c>Task.Run</c>, and queued beside bare Quartz in the same process and
/// database.
/// </summary>
internal static class JobsScenario
{
    public static async Task Run(Options options)
    {
        using var scratch = new ScratchFolder();
        await using var postgres = new PostgresServer();
        var (rounds, queued) = options.IsQuick ? (3, 200) : (5, 1000);
        Report.Header("workload", "peer, a second", "Ludo, a second", "Ludo's time, to the peer's");

        var file = scratch.PathOf("jobs.sqlite");
        using (var server = await Server.StartProject("LudoJobs", "ludo", $"--db.url=sqlite:{file}"))
        {
            await Compare("now-one-core", server, 100_000, "/tasks?", "/now?");
            await Compare("queue-sqlite", server, queued, Bare($"Data Source={file}", isPostgres: false), "/queue?");
        }

        using (var server = await Server.StartUnpinned("LudoJobs", "ludo", $"--db.url=sqlite:{file}"))
            await Compare("now", server, 100_000, "/tasks?", "/now?");

        if (!options.Wants("queue-postgres"))
            return;
        var url = new Uri(await postgres.NewDatabase());
        var connection =
            $"Host={url.Host};Port={url.Port};Database={url.AbsolutePath[1..]};Username=ludo;Password={PostgresServer.Password}";
        using var clustered = await Server.StartProject("LudoJobs", "ludo", $"--db.url={url.OriginalString}");
        await Compare("queue-postgres", clustered, queued, Bare(connection, isPostgres: true), "/queue?");

        async Task Compare(string name, Server server, int count, string peer, string ludo)
        {
            if (!options.Wants(name))
                return;
            List<(double Peer, double Ludo)> times = [];
            for (var round = 0; round <= rounds; round++)
                times.Add((await Seconds(server, peer, count), await Seconds(server, ludo, count)));

            // The first round warms up.
            var theirs = times.Skip(1).Select(time => time.Peer).Median();
            var ours = times.Skip(1).Select(time => time.Ludo).Median();
            Report.Row(name, $"{count / theirs:N0}", $"{count / ours:N0}", $"{ours / theirs:F2}");
        }
    }

    private static string Bare(string connection, bool isPostgres) =>
        $"/bare?postgres={isPostgres}&connection={Uri.EscapeDataString(connection)}&";

    private static async Task<double> Seconds(Server server, string path, int count)
    {
        using var reply = await server.Client.PostAsync($"{path}count={count}", null);
        return double.Parse(await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }
}
