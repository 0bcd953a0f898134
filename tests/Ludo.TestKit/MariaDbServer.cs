using Xunit;

namespace Ludo.TestKit;

/// <summary>
/// A real MariaDB in a temporary folder, on a free port of loopback. As an assembly fixture, it starts when it is
/// first asked for. If <c>TEST_MYSQL_BIN</c> names the folder of MySQL's programs, it is MySQL instead.
/// </summary>
/// <remarks>Its defaults are awkward on purpose: Latin-1, a time zone that is not UTC, and silent truncation.</remarks>
public sealed class MariaDbServer : IDatabaseServer, IAsyncDisposable
{
    private const string Password = PostgresServer.Password;

    private static readonly string? MySqlPrograms = Environment.GetEnvironmentVariable("TEST_MYSQL_BIN");

    private readonly Lazy<Task<int>> port;
    private string? folder;
    private ChildProcess? server;
    private int count;

    public MariaDbServer() => port = new(Start);

    /// <summary>Whether a commit waits for the disk, as it does in production.</summary>
    public bool IsDurable { get; init; }

    private static bool IsMySql => !string.IsNullOrEmpty(MySqlPrograms);

    private static string? Server => IsMySql ? Path.Combine(MySqlPrograms!, "mysqld") : ChildProcess.Find("mariadbd");

    private static string Client => IsMySql ? Path.Combine(MySqlPrograms!, "mysql") : "mariadb";

    private string Socket => Path.Combine(folder!, "socket");

    /// <inheritdoc/>
    public async Task<string> NewDatabase()
    {
        Assert.SkipWhen(Server is null, "MariaDB is not installed.");
        var at = await port.Value;
        var name = $"test{Interlocked.Increment(ref count)}";
        await RunAsRoot($"CREATE DATABASE {name}");
        return $"mysql://ludo:{Uri.EscapeDataString(Password)}@127.0.0.1:{at}/{name}";
    }

    /// <inheritdoc/>
    public ValueTask DisposeAsync()
    {
        server?.Dispose();
        if (folder is not null)
            Directory.Delete(folder, recursive: true);
        return default;
    }

    private async Task<int> Start()
    {
        // Each new table is several synced files, which are much quicker in memory.
        var parent =
            !IsDurable && Directory.Exists("/dev/shm") && new DriveInfo("/dev/shm").AvailableFreeSpace > 1L << 30
                ? "/dev/shm"
                : Path.GetTempPath();
        folder = Directory.CreateDirectory(Path.Combine(parent, $"ludo-mariadb-{Guid.NewGuid():N}")).FullName;
        string[] common = ["--no-defaults", $"--datadir={folder}/data", $"--user={Environment.UserName}"];
        string[] install = IsMySql
            ? [Server!, .. common, "--initialize-insecure"]
            :
            [
                "mariadb-install-db",
                .. common,
                "--auth-root-authentication-method=normal",
                "--skip-test-db",
                "--innodb-log-file-size=16M",
            ];
        await ChildProcess.Run(folder, install);

        var at = PostgresServer.FreePort();
        string[] own = IsMySql
            ? ["--mysqlx=OFF", "--skip-log-bin"]
            : [$"--innodb-log-file-size={(IsDurable ? 96 : 16)}M"];
        server = new ChildProcess(
            folder,
            [
                Server!,
                .. common,
                .. own,
                "--bind-address=127.0.0.1",
                $"--port={at}",
                $"--socket={Socket}",
                "--skip-name-resolve",
                "--max-connections=500",
                $"--innodb-flush-log-at-trx-commit={(IsDurable ? 1 : 0)}",
                "--character-set-server=latin1",
                "--default-time-zone=+05:30",
                "--sql-mode=",
            ]
        );
        await server.Line("ready for connections");
        await RunAsRoot($"CREATE USER ludo IDENTIFIED BY '{Password}'; GRANT ALL ON *.* TO ludo");
        return at;
    }

    private Task<string> RunAsRoot(string sql) =>
        ChildProcess.Run(folder!, [Client, "--no-defaults", $"--socket={Socket}", "--user=root", $"--execute={sql}"]);
}
