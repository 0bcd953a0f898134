using System.Net;
using System.Net.Sockets;
using System.Text;
using Xunit;

namespace Ludo.TestKit;

/// <summary>A real Redis or memcached that keeps nothing on disk, on a free port of loopback.</summary>
public sealed class StoreServer : IDisposable
{
    private readonly string[] command;
    private ChildProcess? process;

    private StoreServer(string program, Func<int, string[]> arguments)
    {
        Assert.SkipWhen(ChildProcess.Find(program) is null, $"{program} is not installed.");
        command = [program, .. arguments(Port)];
    }

    public int Port { get; } = PostgresServer.FreePort();

    /// <summary>As <c>HOST:PORT</c>.</summary>
    public string Address => $"127.0.0.1:{Port}";

    public static Task<StoreServer> Redis(params string[] options) =>
        new StoreServer("redis-server", port =>
            ["--port", $"{port}", "--bind", "127.0.0.1", "--save", "", .. options]
        ).Start();

    /// <summary>
    /// A sentinel that watches a server under the name <c>shop</c>. It rewrites its file in the folder.
    /// </summary>
    public static Task<StoreServer> Sentinel(StoreServer primary, ScratchFolder folder)
    {
        var file = $"sentinel-{Guid.NewGuid():N}.conf";
        folder[file] = $"sentinel monitor shop 127.0.0.1 {primary.Port} 1\n";
        string[] Arguments(int port) => [folder.PathOf(file), "--sentinel", "--port", $"{port}", "--bind", "127.0.0.1"];
        return new StoreServer("redis-server", Arguments).Start();
    }

    public static Task<StoreServer> Memcached(params string[] options) =>
        new StoreServer("memcached", port =>
            ["-p", $"{port}", "-l", "127.0.0.1", "-u", Environment.UserName, "-t", "1", .. options]
        ).Start();

    /// <summary>Starts it, or starts it again, empty, on the same port.</summary>
    public async Task<StoreServer> Start()
    {
        process = new ChildProcess(Path.GetTempPath(), command);
        await process.Listens(Port);
        return this;
    }

    /// <summary>Sends commands in the server's plain text, and gives all its answers.</summary>
    public async Task<string> Ask(params string[] lines)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, Port);
        await client
            .GetStream()
            .WriteAsync(Encoding.UTF8.GetBytes(string.Concat(lines.Append("quit").Select(line => line + "\r\n"))));
        using var answers = new StreamReader(client.GetStream());
        return await answers.ReadToEndAsync().WaitAsync(TestClock.Patience);
    }

    /// <summary>Sends a signal: <c>STOP</c> makes it hang, and <c>CONT</c> ends that.</summary>
    public Task Signal(string name) => process!.Signal(name);

    /// <summary>Kills it.</summary>
    public void Dispose() => Interlocked.Exchange(ref process, null)?.Dispose();
}
