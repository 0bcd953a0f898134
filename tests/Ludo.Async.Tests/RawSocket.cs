using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;

namespace Ludo.Async.Tests;

/// <summary>
/// A WebSocket client written from RFC 6455, which shares no code with the server and can break the rules.
/// </summary>
internal sealed class RawSocket : IDisposable
{
    public const int Continuation = 0,
        Text = 1,
        Binary = 2,
        Close = 8,
        Ping = 9,
        Pong = 10;

    private readonly TcpClient client = new() { NoDelay = true };
    private BufferedStream input = null!;
    private Stream output = null!;

    /// <summary>The status line and headers of the answer to the handshake.</summary>
    public string Head { get; private set; } = "";

    public int Status => int.Parse(Head.Split(' ')[1], null);

    public static async Task<RawSocket> Open(Probe probe, string path, string headers = "")
    {
        var socket = new RawSocket();
        await socket.client.ConnectAsync(IPAddress.Loopback, probe.App.Address.Port);
        socket.output = socket.client.GetStream();
        if (probe.Certificate is { } certificate)
        {
            var tls = new SslStream(socket.output, false, (_, presented, _, _) => certificate.Equals(presented));
            await tls.AuthenticateAsClientAsync("chat.test");
            socket.output = tls;
        }

        socket.input = new BufferedStream(socket.output);
        await socket.output.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"GET {path} HTTP/1.1\r\nHost: chat.test\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                    + $"Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\nSec-WebSocket-Version: 13\r\n{headers}\r\n"
            )
        );
        while (!socket.Head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            socket.Head += (char)(await socket.Read(1))[0];
        return socket;
    }

    public Task Send(string text) => Send(Text, Encoding.UTF8.GetBytes(text));

    public async Task Send(int opcode, byte[] payload, bool isLast = true)
    {
        byte[] mask = [3, 1, 4, 1];
        byte[] length =
            payload.Length < 126
                ? [(byte)(0x80 | payload.Length)]
                : [0x80 | 126, (byte)(payload.Length >> 8), (byte)payload.Length];
        byte[] frame =
        [
            (byte)((isLast ? 0x80 : 0) | opcode),
            .. length,
            .. mask,
            .. payload.Select((value, i) => (byte)(value ^ mask[i % 4])),
        ];
        await output.WriteAsync(frame);
    }

    /// <summary>The next frame: a text's content, or a description such as <c>close 1000 reason</c>.</summary>
    public async Task<string> Receive()
    {
        var head = await Read(2);
        var payload = await Read(
            head[1] switch
            {
                126 => BinaryPrimitives.ReadUInt16BigEndian(await Read(2)),
                127 => (int)BinaryPrimitives.ReadInt64BigEndian(await Read(8)),
                var length => length,
            }
        );
        return (head[0] - 0x80) switch
        {
            Text => Encoding.UTF8.GetString(payload),
            Binary => "binary " + Convert.ToHexString(payload),
            Close =>
                $"close {BinaryPrimitives.ReadUInt16BigEndian(payload)} {Encoding.UTF8.GetString(payload.AsSpan(2))}".TrimEnd(),
            Pong => "pong " + Encoding.UTF8.GetString(payload),
            Ping => "ping",
            _ => $"unexpected {head[0]:X}",
        };
    }

    /// <summary>Reads until the server ends the connection.</summary>
    public async Task Drain() =>
        await input
            .CopyToAsync(Stream.Null)
            .ContinueWith(done => done.Exception, TaskScheduler.Default)
            .WaitAsync(Probe.Patience);

    /// <summary>Whether the server closes next. A reset throws.</summary>
    public async Task<bool> IsAtEnd() => await input.ReadAsync(new byte[1]).AsTask().WaitAsync(Probe.Patience) == 0;

    public void Dispose() => client.Dispose();

    private async Task<byte[]> Read(int count)
    {
        var bytes = new byte[count];
        if (count > 0)
            await input.ReadExactlyAsync(bytes).AsTask().WaitAsync(Probe.Patience);
        return bytes;
    }
}
