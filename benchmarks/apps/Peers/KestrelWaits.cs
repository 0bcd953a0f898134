using System.Globalization;
using System.Net.WebSockets;

namespace Benchmarks;

/// <summary>The workloads that wait or stream, written by hand on Kestrel.</summary>
public static class KestrelWaits
{
    public static async Task Suspended(HttpContext http) =>
        await Task.Delay(TimeSpan.FromHours(1), http.RequestAborted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public static async Task Stream(HttpContext http)
    {
        var piece = new byte[50_000];
        var megabytes = int.Parse(http.Request.Query["megabytes"]!, CultureInfo.InvariantCulture);
        for (var i = 0; i < megabytes * 20; i++)
            await http.Response.BodyWriter.WriteAsync(piece);
    }

    /// <summary>The usual loop, with a buffer of its own for each socket.</summary>
    public static async Task Echo(HttpContext http)
    {
        using var socket = await http.WebSockets.AcceptWebSocketAsync();
        var buffer = new byte[4096].AsMemory();
        while (await socket.ReceiveAsync(buffer, default) is { MessageType: not WebSocketMessageType.Close } part)
            await socket.SendAsync(buffer[..part.Count], part.MessageType, part.EndOfMessage, default);
        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default);
    }
}
