using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;

namespace Benchmarks;

/// <summary>Many connections to one server, which are cut together.</summary>
internal sealed class Crowd(Server server) : IDisposable
{
    private readonly List<IDisposable> open = [];
    private readonly HttpMessageInvoker client = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>Sends a request and leaves it waiting.</summary>
    public async Task Request(string path)
    {
        var socket = Keep(new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp));
        await socket.ConnectAsync(IPAddress.Loopback, server.Address.Port);
        await socket.SendAsync(Encoding.ASCII.GetBytes(Load.Get(path)));
    }

    public async Task<WebSocket> Socket(string path)
    {
        var socket = Keep(new ClientWebSocket());
        await socket.ConnectAsync(new Uri($"ws://{server.Address.Authority}{path}"), client, default);
        return socket;
    }

    /// <summary>Opens connections, a few at a time.</summary>
    public static Task Open(int count, Func<Task> open) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (_, _) => await open());

    public void Dispose()
    {
        open.ForEach(connection => connection.Dispose());
        client.Dispose();
    }

    private T Keep<T>(T connection)
        where T : IDisposable
    {
        lock (open)
            open.Add(connection);
        return connection;
    }
}
