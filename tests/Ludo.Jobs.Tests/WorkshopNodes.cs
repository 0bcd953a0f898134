namespace Ludo.Jobs.Tests;

/// <summary>The base of a suite that runs the Workshop application as real processes, on one database.</summary>
/// <param name="server">Null for SQLite.</param>
public abstract class WorkshopNodes(IDatabaseServer? server) : IAsyncLifetime, IDisposable
{
    private static readonly string Program = Path.Combine(
        Repository.Root,
        "tests/Workshop/bin/Debug/net10.0/Workshop.dll"
    );

    private readonly List<ChildProcess> nodes = [];

    protected string Url { get; set; } = "";

    protected ScratchFolder Files { get; } = new();

    public async ValueTask InitializeAsync() =>
        Url = server is null ? "sqlite:" + Files.PathOf("data.db") : await server.NewDatabase();

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        Dispose();
        return default;
    }

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        nodes.ForEach(node => node.Dispose());
        nodes.Clear();
        if (Directory.Exists(Files.Root))
            Files.Dispose();
    }

    protected static IEnumerable<int> Stamps(List<string> lines) =>
        Values(lines, "stamp ").Select(number => (int)number);

    protected static IEnumerable<long> Values(List<string> lines, string kind) =>
        lines
            .Where(line => line.StartsWith(kind, StringComparison.Ordinal) && line.Length > kind.Length)
            .Select(line => long.Parse(line[kind.Length..], null));

    protected static async Task Kill(ChildProcess node)
    {
        await node.Signal("KILL");
        await node.Exit();
    }

    protected async Task<(ChildProcess Node, HttpClient Client)> Start(params string[] settings)
    {
        var node = Launch(settings);
        return (node, await node.Client());
    }

    protected ChildProcess Launch(params string[] settings)
    {
        nodes.Add(
            new ChildProcess(
                Files.Root,
                ["dotnet", Program, "--http.port=0", "--jobs.checkIn=1s", .. Settings(), .. settings]
            )
        );
        return nodes[^1];
    }

    protected Task<string> Command(params string[] words) =>
        ChildProcess.Run(Files.Root, ["dotnet", Program, .. words, .. Settings()]);

    protected List<string> Journal() =>
        [
            .. Directory
                .GetFiles(Files.Root, "*.txt")
                .SelectMany(path =>
                {
                    // Reading through File would take a lock that makes the writer fail.
                    using var reader = new StreamReader(
                        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
                    );
                    return reader.ReadToEnd().Split('\n').SkipLast(1);
                }),
        ];

    /// <summary>Watches the journal, which other processes write, until it shows something.</summary>
    protected async Task<List<string>> Until(Func<List<string>, bool> isDone)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var looks = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        while (Journal() is var lines && !limit.IsCancellationRequested)
        {
            if (isDone(lines))
                return lines;
            await looks.WaitForNextTickAsync();
        }

        throw new TimeoutException(
            $"The journal has {Journal().Count} lines. The nodes "
                + $"said:\n{string.Concat(nodes.Select(node => node.Output + node.Errors))}"
        );
    }

    private string[] Settings() => [$"--db.url={Url}", $"--journal={Files.Root}"];
}
