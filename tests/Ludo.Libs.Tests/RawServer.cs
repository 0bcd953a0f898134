using System.Net;
using System.Net.Sockets;

namespace Ludo.Libs.Tests;

/// <summary>A server on loopback that reads the head of a request, writes the bytes for its path, and closes.</summary>
internal sealed class RawServer : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly Task serving;

    public RawServer(Func<string, byte[]> answer)
    {
        listener.Start();
        serving = Serve(answer);
    }

    public string Url => $"http://{listener.LocalEndpoint}";

    public int Requests { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        listener.Dispose();
        stop.Dispose();
    }

    private async Task Serve(Func<string, byte[]> answer)
    {
        while (true)
        {
            using var connection = await listener.AcceptTcpClientAsync(stop.Token);
            using var lines = new StreamReader(connection.GetStream());
            var path = (await lines.ReadLineAsync(stop.Token))!.Split(' ')[1];
            while (await lines.ReadLineAsync(stop.Token) is [_, ..])
                continue;
            Requests++;
            await connection.GetStream().WriteAsync(answer(path), stop.Token);
        }
    }
}
