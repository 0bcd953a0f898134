using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace Ludo.Testing;

/// <summary>A visitor's end of a WebSocket.</summary>
public sealed class TestSocket
{
    private readonly WebSocket socket;
    private readonly TestClient client;

    internal TestSocket(WebSocket socket, TestClient client)
    {
        this.socket = socket;
        this.client = client;
    }

    /// <summary>Sends a text message.</summary>
    public Task Send(string text) =>
        socket.SendAsync(
            Encoding.UTF8.GetBytes(text),
            WebSocketMessageType.Text,
            endOfMessage: true,
            default(CancellationToken)
        );

    /// <summary>Sends a binary message.</summary>
    public Task Send(byte[] bytes) =>
        socket.SendAsync(bytes, WebSocketMessageType.Binary, endOfMessage: true, default(CancellationToken));

    /// <summary>The next whole message, or the close.</summary>
    public Task<SocketEvent> NextEvent() => client.WithTimeout<SocketEvent>("No message arrived", async timeout =>
        {
            using var message = new MemoryStream();
            var buffer = new byte[4096];
            while (true)
            {
                var part = await socket.ReceiveAsync(buffer, timeout);
                message.Write(buffer, 0, part.Count);
                if (!part.EndOfMessage)
                    continue;
                if (part.MessageType == WebSocketMessageType.Text)
                    return new TextFrame(Encoding.UTF8.GetString(message.ToArray()));
                if (part.MessageType == WebSocketMessageType.Binary)
                    return new BinaryFrame(message.ToArray());

                if (socket.State == WebSocketState.CloseReceived)
                    await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, timeout);
                return new SocketClosed((int)part.CloseStatus!, part.CloseStatusDescription ?? "");
            }
        });

    /// <summary>The next message, which has to be text.</summary>
    public async Task<string> NextText()
    {
        var next = await NextEvent();
        return next is TextFrame(var text)
            ? text
            : throw new InvalidOperationException($"Expected a text message, but received {next}.");
    }

    /// <summary>The next message read as JSON, as the application would read it.</summary>
    public async Task<T> NextJson<T>() => JsonSerializer.Deserialize<T>(await NextText(), client.Json)!;

    /// <summary>Closes it gracefully, and waits for the application's response.</summary>
    public Task Close() => client.WithTimeout("The application did not acknowledge the close", async timeout =>
        {
            await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, timeout);
            return true;
        });
}
