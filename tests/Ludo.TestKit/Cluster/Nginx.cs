using Xunit;

namespace Ludo.TestKit;

/// <summary>A real nginx with the set-up that the manual gives, on a free port of loopback.</summary>
public sealed class Nginx : IDisposable
{
    private readonly ScratchFolder folder = new();
    private ChildProcess? process;

    public Uri Address { get; } = new($"http://127.0.0.1:{PostgresServer.FreePort()}");

    public static async Task<Nginx> Before(int firstPort, int secondPort)
    {
        Assert.SkipWhen(ChildProcess.Find("nginx") is null, "nginx is not installed.");
        var nginx = new Nginx();
        var site = Repository
            .Read("samples/shop/deploy/nginx.conf")
            .Replace(":9001", $":{firstPort}", StringComparison.Ordinal)
            .Replace(":9002", $":{secondPort}", StringComparison.Ordinal)
            .Replace("listen 80;", $"listen {nginx.Address.Authority};", StringComparison.Ordinal);
        string[] kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        nginx.folder["nginx.conf"] = $$"""
            daemon off; master_process off; pid nginx.pid; error_log stderr notice;
            events { worker_connections 4096; }
            http { access_log off; {{string.Concat(kinds.Select(kind => $"{kind}_temp_path {kind}; "))}}
            {{site}}
            }
            """;
        nginx.process = new ChildProcess(
            nginx.folder.Root,
            ["nginx", "-p", nginx.folder.Root, "-c", "nginx.conf", "-e", "stderr"]
        );
        await nginx.process.Listens(nginx.Address.Port);
        return nginx;
    }

    public void Dispose()
    {
        process?.Dispose();
        folder.Dispose();
    }
}
