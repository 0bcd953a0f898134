using System.Text.Json.Nodes;
using Xunit;

namespace Ludo.TestKit;

/// <summary>
/// Two nodes of the shop in prod mode behind nginx, with PostgreSQL, Redis and an SMTP server, all on loopback.
/// </summary>
/// <param name="program">The command that starts the shop.</param>
public sealed class ShopCluster(string[] program) : IAsyncDisposable
{
    private const string StatusKey = "key-of-the-status";

    private readonly ScratchFolder scratch = new();
    private readonly int[] ports = [PostgresServer.FreePort(), PostgresServer.FreePort()];
    private readonly ChildProcess?[] nodes = new ChildProcess[2];
    private readonly int smtpPort = PostgresServer.FreePort();
    private readonly HttpClient monitor = new(new SocketsHttpHandler { UseProxy = false })
    {
        DefaultRequestHeaders = { Authorization = new("Bearer", StatusKey) },
    };
    private ChildProcess? smtp;
    private Nginx? nginx;
    private string database = "";

    public PostgresServer Postgres { get; } = new();

    public StoreServer Redis { get; private set; } = null!;

    public Uri Address => nginx!.Address;

    /// <summary>The folder in which the nodes keep their temporary files.</summary>
    public string Temporary => scratch.PathOf("tmp");

    public ChildProcess Node(int index) => nodes[index]!;

    public Uri AddressOf(int node) => new($"http://127.0.0.1:{ports[node]}");

    public async Task Start()
    {
        Directory.CreateDirectory(Temporary);
        (database, Redis, nginx) = (
            await Postgres.NewDatabase(),
            await StoreServer.Redis(),
            await Nginx.Before(ports[0], ports[1])
        );
        await Task.WhenAll(StartSmtp(), StartNode(0), StartNode(1));
        await Query("""UPDATE "Products" SET "Stock" = 100000000""");
    }

    public async Task StartNode(int index)
    {
        nodes[index]?.Dispose();
        string[] settings =
        [
            "--http.address=127.0.0.1",
            $"--http.port={ports[index]}",
            "--http.trustedProxies=127.0.0.1",
            $"--application.statusKey={StatusKey}",
            $"--db.url={database}",
            "--evolutions.autoApply=true",
            $"--redis.url=redis://{Redis.Address}",
            $"--attachments.path={scratch.PathOf("photos")}",
            "--mail.smtp.host=127.0.0.1",
            $"--mail.smtp.port={smtpPort}",
            "--jobs.checkIn=1s",
            "--jobs.retryAfter=200ms",
        ];
        var variables = SampleProcess.InProd(Path.Combine(Repository.Root, "samples", "shop"));
        variables["TMPDIR"] = Temporary;
        await (nodes[index] = new ChildProcess(scratch.Root, [.. program, .. settings], variables)).Line(
            "Listening on"
        );
    }

    public async Task StartSmtp()
    {
        Assert.SkipWhen(ChildProcess.Find("aiosmtpd") is null, "aiosmtpd is not installed.");
        smtp = new ChildProcess(
            scratch.Root,
            ["aiosmtpd", "-n", "-l", $"127.0.0.1:{smtpPort}", "-c", "aiosmtpd.handlers.Mailbox", "mail"]
        );
        await smtp.Listens(smtpPort);
    }

    public void KillSmtp() => Interlocked.Exchange(ref smtp, null)?.Dispose();

    /// <summary>The subject of each message that has arrived.</summary>
    public IEnumerable<string> Subjects() =>
        Directory
            .GetFiles(scratch.PathOf("mail/new"))
            .Select(file =>
                File.ReadLines(file).First(line => line.StartsWith("Subject: ", StringComparison.Ordinal))[
                    "Subject: ".Length..
                ]
            );

    public async Task<JsonNode> Status(int node) =>
        JsonNode.Parse(await monitor.GetStringAsync(new Uri(AddressOf(node), "/@status.json")))!;

    public Task<string[]> Query(string sql) => PostgresServer.Query(database, sql);

    public async ValueTask DisposeAsync()
    {
        foreach (var part in (IDisposable?[])[.. nodes, nginx, smtp, Redis, monitor])
            part?.Dispose();
        await Postgres.DisposeAsync();
        scratch.Dispose();
    }
}
