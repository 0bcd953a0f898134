using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;

namespace Ludo.Production.Tests;

/// <summary>Each limit at its default, in a process whose heap may not pass 192 MB.</summary>
public sealed class LimitTests
{
    private const string Form = "application/x-www-form-urlencoded";

    [Fact]
    public async Task Under_a_cap_on_memory_each_limit_refuses_by_name_while_other_requests_are_served()
    {
        using var depot = await Depot.Start("DOTNET_GCHeapHardLimit=0xC000000", "--application.log=WARN");
        var excess = Exceed(depot);
        while (!excess.IsCompleted)
        {
            Assert.Equal("200 Hello, Ada.", $"{await depot.Send("/hello/Ada")}");
            await Task.WhenAny(excess, Task.Delay(20));
        }

        await excess;
        Assert.DoesNotContain("OutOfMemory", depot.Process.Output);
        Assert.DoesNotContain(Directory.GetFiles(depot.Files.PathOf("tmp"), "*", SearchOption.AllDirectories), file =>
            new FileInfo(file).Length > 1 << 20
        );
    }

    private static async Task Exceed(Depot depot)
    {
        // Nothing follows these headers, so the answer cannot have waited for the body.
        Assert.Matches(
            "(?s)413.*http.maxBodySize",
            await Post(depot, "/lines", "application/json", "Content-Length: 40000000", "", 0)
        );
        Assert.Matches(
            "(?s)413.*upload.max",
            await Post(depot, "/upload", "multipart/form-data; boundary=b", "Content-Length: 5000000000", "", 0)
        );

        // These promise no length, and would go on for 4 GB.
        const string File = "--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n";
        Assert.Matches(
            "(?s)413.*http.maxBodySize",
            await Post(depot, "/lines", Form, "Transfer-Encoding: chunked", "a=", 4000)
        );
        Assert.Matches(
            "(?s)413.*upload.max",
            await Post(depot, "/upload", "multipart/form-data; boundary=b", "Transfer-Encoding: chunked", File, 4000)
        );

        Assert.Matches("^4.*http.maxParams", await Lines(string.Concat(Enumerable.Repeat("a=1&", 2_000_000))));
        Assert.Matches("^4.*http.maxListIndex", await Lines("lines[2000000000].name=a"));
        Assert.Matches(
            "^4.*http.maxDepth",
            await Lines($"lines[0]{string.Concat(Enumerable.Repeat(".next", 100_000))}=a")
        );

        Assert.Equal(
            500,
            (await depot.Send("/remember", new StringContent($"text={new string('a', 5000)}", null, Form))).Status
        );
        await depot.Process.Line("4096");

        using var loud = await Depot.Socket(depot.Address, "/echo");
        await loud.SendAsync(new byte[5_000_000], WebSocketMessageType.Text, endOfMessage: false, default);
        Assert.Equal(
            WebSocketCloseStatus.MessageTooBig,
            (await loud.ReceiveAsync(new ArraySegment<byte>(new byte[8]), default)).CloseStatus
        );

        // 400 MB are published past a subscriber that reads nothing.
        using var deaf = await Depot.Socket(depot.Address, "/room");
        Assert.Equal(200, (await depot.Send("/publish?count=100000", new StringContent(""))).Status);
        var heard = 0;
        await Record.ExceptionAsync(async () =>
        {
            while (
                (
                    await deaf.ReceiveAsync(new ArraySegment<byte>(new byte[4096]), default)
                        .WaitAsync(TestClock.Patience)
                ).CloseStatus
                    is null
            )
                heard++;
        });
        Assert.NotEqual(WebSocketState.Open, deaf.State);
        Assert.InRange(heard, 0, 50_000);

        async Task<string> Lines(string body) =>
            $"{await depot.Send("/lines", new StringContent(body, null, Form), "Accept: application/json")}";
    }

    private static async Task<string> Post(
        Depot depot,
        string path,
        string type,
        string framing,
        string start,
        int megabytes
    )
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, depot.Address.Port);
        var wire = client.GetStream();
        await wire.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"POST {path} HTTP/1.1\r\nHost: a\r\nAccept: text/plain\r\nContent-Type: {type}\r\n{framing}\r\n\r\n"
            )
        );
        var answer = new byte[4096];
        var reading = wire.ReadAsync(answer).AsTask();
        byte[] Chunk(string text) => Encoding.ASCII.GetBytes($"{text.Length:x}\r\n{text}\r\n");
        var piece = Chunk(new string('a', 1_000_000));
        for (var sent = 0; sent < megabytes && !reading.IsCompleted; sent++)
            await Task.WhenAny(reading, wire.WriteAsync(sent == 0 ? Chunk(start) : piece).AsTask());
        return Encoding.ASCII.GetString(answer, 0, await reading.WaitAsync(TestClock.Patience));
    }
}
