namespace Benchmarks;

/// <summary>Twenty rows from one SQLite file, through the same EF Core query in Ludo and in a Minimal API.</summary>
internal static class DataScenario
{
    private static readonly (string Name, string Path)[] Workloads =
    [
        ("data-page", "/rows?after=500"),
        ("data-json", "/rows.json?after=500"),
    ];

    public static async Task Run(Options options)
    {
        var folder = Directory.CreateTempSubdirectory("ludo-benchmark-");
        try
        {
            // Ludo starts first, since its evolution makes the rows.
            var file = Path.Combine(folder.FullName, "rows.sqlite");
            using var ludo = await Server.StartProject("LudoData", "ludo", $"--db.url=sqlite:{file}");
            using var minimal = await Server.StartProject("DataPeer", "minimal", $"--file={file}");
            Server[] servers = [minimal, ludo];

            Load.Header();
            foreach (var (name, path) in Workloads.Where(workload => options.Wants(workload.Name)))
            {
                await RequestsScenario.CheckSameContent(servers, path);

                // EF Core has far more code to compile than the other scenarios, and takes longer to reach its speed.
                foreach (var server in servers)
                    await Load.Measure(server, Load.Get(path), pipelined: 1, seconds: 15);
                await Load.Compare(
                    name,
                    [.. servers.Select(server => (server, Load.Get(path)))],
                    pipelined: 1,
                    options
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
