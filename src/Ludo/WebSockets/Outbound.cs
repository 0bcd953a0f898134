using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// Sends on a WebSocket. Any number of tasks may send at once: each message goes whole, in the order of the calls.
/// </summary>
/// <remarks>
/// A send waits while the client is behind. On a closed socket it is cancelled, which ends the action with no error.
/// </remarks>
public sealed class Outbound
{
    private readonly SocketConnection connection;

    internal Outbound(SocketConnection connection) => this.connection = connection;

    /// <summary>Whether messages can still be sent.</summary>
    public bool IsOpen => !connection.IsClosed;

    /// <summary>Sends a text message.</summary>
    public async Task Send(string text, CancellationToken cancellationToken = default)
    {
        var bytes = ArrayPool<byte>.Shared.Rent(
            text.Length < 1024 ? Encoding.UTF8.GetMaxByteCount(text.Length) : Encoding.UTF8.GetByteCount(text)
        );
        await connection.Send(
            bytes.AsMemory(0, Encoding.UTF8.GetBytes(text, bytes)),
            WebSocketMessageType.Text,
            cancellationToken
        );
        ArrayPool<byte>.Shared.Return(bytes);
    }

    /// <summary>Sends a binary message.</summary>
    public Task Send(ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken = default) =>
        connection.Send(bytes, WebSocketMessageType.Binary, cancellationToken);

    /// <summary>Sends a value as a text message of JSON.</summary>
    public Task SendJson<T>(T value, CancellationToken cancellationToken = default) =>
        connection.Send(
            JsonSerializer.SerializeToUtf8Bytes(value, connection.Settings.Json.ContractOf<T>()),
            WebSocketMessageType.Text,
            cancellationToken
        );

    /// <summary>
    /// Sends a stream's event as <c>{"id":1,"data":...}</c>. It is encoded once, however many sockets it goes to.
    /// </summary>
    public Task Send<T>(StreamEvent<T> item, CancellationToken cancellationToken = default) =>
        connection.Send(item.ToMessage(connection.Settings.Json), WebSocketMessageType.Text, cancellationToken);

    /// <summary>
    /// Sends each event of a subscription, and ends when the socket closes. The action can read <c>Inbound</c>
    /// meanwhile.
    /// </summary>
    /// <remarks>
    /// A client that is too slow for the stream is disconnected. Any other failure closes the socket with 1011, and
    /// fails this task.
    /// </remarks>
    public async Task Forward<T>(IAsyncEnumerable<StreamEvent<T>> events, CancellationToken cancellationToken = default)
    {
        try
        {
            await using var producer = new Producer<StreamEvent<T>>(
                events,
                connection.Abort,
                connection.Closed,
                cancellationToken
            );
            while (await producer.MoveNext())
                await Send(producer.Current, CancellationToken.None);
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            if (!connection.CloseFor(exception))
                throw;
        }
    }
}
