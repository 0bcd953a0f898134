using System.Diagnostics;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// A new application as <c>ludo dist</c> publishes it, beside a new Minimal API, from the start of the process to the
/// first response.
/// </summary>
internal static class StartScenario
{
    public static async Task Run(Options options)
    {
        using var scratch = new ScratchFolder();
        var ludo = Path.Combine(Repository.Root, "ludo");
        var peer = Path.Combine(Repository.Root, "benchmarks", "apps", "StartPeer");
        await ChildProcess.Run(scratch.Root, [ludo, "new", "app"]);
        await ChildProcess.Run(scratch.Root, [ludo, "dist", "app", "--out", "jit"]);
        await ChildProcess.Run(scratch.Root, [ludo, "dist", "app", "--out", "native", "--aot"]);
        await ChildProcess.Run(
            scratch.Root,
            ["dotnet", "publish", peer, "-o", "minimal", "--use-current-runtime", "-p:PublishReadyToRun=true"]
        );
        (string Name, string Program)[] programs =
        [
            ("Minimal API, ReadyToRun", "minimal/StartPeer"),
            ("Ludo", "jit/App"),
            ("Ludo, native", "native/App"),
        ];

        var times = programs.Select(_ => new List<double>()).ToList();
        for (var round = 0; round < (options.IsQuick ? 5 : 41); round++)
        {
            foreach (var (index, (_, program)) in programs.Index())
                times[index].Add(await FirstResponse(scratch.PathOf(program)));
        }

        Report.Header("program", "ms to the first response", "ratio");
        foreach (var (index, (name, _)) in programs.Index())
            Report.Row(name, $"{times[index].Median():0}", $"{times[index].Median() / times[0].Median():0.00}");
    }

    private static async Task<double> FirstResponse(string program)
    {
        var port = PostgresServer.FreePort();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var secret = new Dictionary<string, string> { ["LUDO_APPLICATION_SECRET"] = new string('s', 32) };
        var clock = Stopwatch.StartNew();
        using var process = new ChildProcess(
            Path.GetDirectoryName(program)!,
            [program, $"--urls=http://127.0.0.1:{port}"],
            secret
        );
        await process.Line("istening on");
        await client.GetStringAsync($"http://127.0.0.1:{port}/");
        return clock.Elapsed.TotalMilliseconds;
    }
}
