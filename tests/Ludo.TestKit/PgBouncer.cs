using Xunit;

namespace Ludo.TestKit;

/// <summary>A real PgBouncer in transaction mode, in front of one database of a <see cref="PostgresServer"/>.</summary>
public sealed class PgBouncer(ScratchFolder folder, ChildProcess process, string url) : IDisposable
{
    /// <summary>The database's URL through it.</summary>
    public string Url => url;

    public static async Task<PgBouncer> Start(string databaseUrl)
    {
        var program = ChildProcess.Find("pgbouncer");
        Assert.SkipWhen(program is null, "PgBouncer is not installed.");
        var target = new Uri(databaseUrl);
        var port = PostgresServer.FreePort();
        var folder = new ScratchFolder
        {
            ["users.txt"] = $"\"ludo\" \"{PostgresServer.Password}\"\n",
            ["pgbouncer.ini"] = $"""
                [databases]
                * = host=127.0.0.1 port={target.Port}
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = {port}
                unix_socket_dir =
                auth_type = plain
                auth_file = users.txt
                pool_mode = transaction
                default_pool_size = 6
                max_client_conn = 300
                server_login_retry = 1
                log_connections = 0
                log_disconnections = 0
                """,
        };

        // It refuses to run as root, and reads its files again as the other user.
        string[] user = Environment.IsPrivilegedProcess ? ["--user=nobody"] : [];
        await ChildProcess.Run(folder.Root, ["chmod", "-R", "a+rX", "."]);
        var process = new ChildProcess(folder.Root, [program!, .. user, "pgbouncer.ini"]);
        await process.Listens(port);
        return new PgBouncer(folder, process, databaseUrl.Replace($":{target.Port}/", $":{port}/"));
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        process.Dispose();
        folder.Dispose();
    }
}
