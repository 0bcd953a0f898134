using System.Diagnostics;
using System.Net.Http.Json;
using System.Security.Cryptography;

namespace Benchmarks;

/// <summary>A published server in a process of its own, on loopback, pinned to the first core.</summary>
internal sealed class Server : IDisposable
{
    private const string AnyPort = "http://127.0.0.1:0";

    private static readonly string Root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));
    private static readonly Dictionary<string, string> Published = [];

    private readonly Process process;

    private Server(string name, Process process, Uri address)
    {
        Name = name;
        this.process = process;
        Client = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                UseCookies = false,
                AllowAutoRedirect = false,
            }
        )
        {
            BaseAddress = address,
        };
    }

    public string Name { get; }

    public HttpClient Client { get; }

    public Uri Address => Client.BaseAddress!;

    /// <summary>The process, with its figures read anew.</summary>
    public Process Process
    {
        get
        {
            process.Refresh();
            return process;
        }
    }

    /// <summary>Starts <c>ludo</c>, or one of the peers.</summary>
    public static async Task<Server> Start(string name, params string[] settings) =>
        name == "ludo"
            ? await StartProject("LudoApp", name, settings)
            : await Launch(name, [await Publish("Peers"), name, AnyPort, .. settings]);

    /// <summary>Starts a project of the apps folder that takes <c>--urls</c>.</summary>
    public static async Task<Server> StartProject(string project, string name, params string[] settings) =>
        await Launch(name, [await Publish(project), "--urls=" + AnyPort, .. settings]);

    public static Task<Server> StartProgram(string program, string name) =>
        Launch(name, [program, "--urls=" + AnyPort]);

    /// <summary>The same on both cores, for a workload that makes its own load.</summary>
    public static async Task<Server> StartUnpinned(string project, string name, params string[] settings) =>
        await Launch(name, [await Publish(project), "--urls=" + AnyPort, .. settings], cores: "0,1");

    private static async Task<Server> Launch(string name, string[] command, string cores = "0")
    {
        var start = new ProcessStartInfo("taskset", ["-c", cores, .. command]) { RedirectStandardOutput = true };
        start.Environment["LUDO_APPLICATION_SECRET"] = RandomNumberGenerator.GetHexString(64);

        // On one core the runtime waits ten times as long before it optimises hot code, which would outlast the
        // warm-up.
        start.Environment["DOTNET_TC_DelaySingleProcMultiplier"] = "1";
        var process = Process.Start(start)!;
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (!line.StartsWith("Listening on ", StringComparison.Ordinal))
                continue;
            _ = process.StandardOutput.BaseStream.CopyToAsync(Console.OpenStandardError());
            return new Server(name, process, new Uri(line["Listening on ".Length..]));
        }

        throw new InvalidOperationException($"{name} did not start.");
    }

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    public static async Task<string> Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed:\n{output}");
    }

    public async Task<Usage> Usage(bool collect = false) =>
        (await Client.GetFromJsonAsync<Usage>(collect ? "/usage?collect=true" : "/usage"))!;

    public void Dispose()
    {
        Client.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>Publishes a project of the apps folder, or one at a path from there, and gives its program.</summary>
    public static async Task<string> Publish(string project)
    {
        if (Published.TryGetValue(project, out var program))
            return program;
        var name = Path.GetFileNameWithoutExtension(project);
        var folder = Path.Combine(Root, "..", "artifacts", "benchmarks", name);
        await Console.Error.WriteLineAsync($"Publishing {name}...");

        // As ludo dist does, and for the peers too.
        await Run(
            "env",
            "PublishReadyToRun=true",
            "dotnet",
            "publish",
            Path.Combine(Root, "apps", project),
            "-c",
            "Release",
            "-o",
            folder,
            "-tl:off",
            "-nodeReuse:false"
        );
        return Published[project] = Path.Combine(folder, name);
    }
}
