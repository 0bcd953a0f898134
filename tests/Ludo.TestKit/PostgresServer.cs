using System.Net;
using System.Net.Sockets;
using Xunit;

namespace Ludo.TestKit;

/// <summary>
/// A real PostgreSQL in a temporary folder, on a free port of loopback. As an assembly fixture, it starts when it is
/// first asked for.
/// </summary>
public sealed class PostgresServer : IDatabaseServer, IAsyncDisposable
{
    /// <summary>It has characters that a URL must encode.</summary>
    public const string Password = "s3cr:t@/#?pass";

    private static readonly string? Programs = Path.GetDirectoryName(
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
            .Select(version => Path.Combine(version, "bin", "initdb"))
            .Where(File.Exists)
            .Max()
            ?? ChildProcess.Find("initdb")
    );

    private readonly Lazy<Task<int>> port;
    private string? folder;
    private ChildProcess? server;
    private int count;

    public PostgresServer() => port = new(Start);

    /// <summary>Whether a commit waits for the disk, as it does in production.</summary>
    public bool IsDurable { get; init; }

    /// <summary>A port of loopback on which nothing listens.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Makes an empty database, and gives its <c>postgres://</c> URL.</summary>
    public async Task<string> NewDatabase()
    {
        Assert.SkipWhen(Programs is null, "PostgreSQL is not installed.");
        var (at, name) = (await port.Value, $"test{Interlocked.Increment(ref count)}");
        await ChildProcess.Run(
            folder!,
            [Path.Combine(Programs!, "createdb"), "-h", "127.0.0.1", "-p", $"{at}", "-U", "ludo", name],
            new Dictionary<string, string> { ["PGPASSWORD"] = Password }
        );
        return $"postgres://ludo:{Uri.EscapeDataString(Password)}@127.0.0.1:{at}/{name}";
    }

    /// <summary>The rows of a query, with | between their values.</summary>
    public static async Task<string[]> Query(string url, string sql) =>
        (await ChildProcess.Run(".", [Path.Combine(Programs!, "psql"), "-XAtc", sql, url])).Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );

    /// <summary>Ends it as a crash would, does something while it is down, and starts it again.</summary>
    public async Task Restart(Func<Task> meanwhile)
    {
        await Stop();
        await meanwhile();
        await Listen(await port.Value);
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        await Stop();
        if (folder is not null)
            Directory.Delete(folder, recursive: true);
    }

    // PostgreSQL refuses to run as root.
    private static string[] AsOwner(string program, params string[] arguments) =>
        [
            .. Environment.IsPrivilegedProcess ? (string[])["runuser", "-u", "nobody", "--"] : [],
            Path.Combine(Programs!, program),
            .. arguments,
        ];

    private async Task<int> Start()
    {
        folder = Directory.CreateTempSubdirectory("ludo-postgres-").FullName;
        await File.WriteAllTextAsync(Path.Combine(folder, "password"), Password);
        if (Environment.IsPrivilegedProcess)
            await ChildProcess.Run(folder, ["chown", "-R", "nobody", folder]);
        await ChildProcess.Run(
            folder,
            AsOwner(
                "initdb",
                "-D",
                "data",
                "-U",
                "ludo",
                "--pwfile=password",
                "--auth=password",
                "--no-sync",
                "--no-locale",
                "-E",
                "UTF8"
            )
        );

        return await Listen(FreePort());
    }

    private async Task<int> Listen(int at)
    {
        server = new ChildProcess(
            folder!,
            AsOwner(
                "postgres",
                "-D",
                "data",
                "-h",
                "127.0.0.1",
                "-p",
                $"{at}",
                "-k",
                "",
                $"--fsync={(IsDurable ? "on" : "off")}",
                "--timezone=Pacific/Auckland"
            )
        );
        await server.Line("ready to accept connections");
        return at;
    }

    private async Task Stop()
    {
        using var running = Interlocked.Exchange(ref server, null);
        if (running is not null)
            await ChildProcess.Run(folder!, AsOwner("pg_ctl", "stop", "-D", "data", "-m", "immediate"));
    }
}
