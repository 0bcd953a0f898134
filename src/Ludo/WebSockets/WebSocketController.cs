using System.Text;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>
/// The base of a class of actions for <c>WS</c> routes. Each returns a <see cref="Task"/>, and its socket closes when
/// that ends.
/// </summary>
/// <remarks>
/// A result from a <c>[Before]</c> method refuses the socket with that HTTP response.
/// The controller and its service scope live as long as the socket.
/// </remarks>
public abstract class WebSocketController : BaseController
{
    /// <summary>What the client sends.</summary>
    public Inbound Inbound => Connection.Inbound;

    /// <summary>Sends to the client.</summary>
    public Outbound Outbound => Connection.Outbound;

    private SocketConnection Connection =>
        (Run as SocketRun)?.Connection
        ?? throw new InvalidOperationException(
            "The socket is not open yet. Use Inbound, Outbound and Disconnect in the action; a [Before] "
                + "method refuses a socket by returning a result."
        );

    /// <summary>
    /// Closes the socket after what has been sent. <see cref="Inbound"/> ends, and what the action awaits is cancelled.
    /// </summary>
    /// <param name="status">
    /// 1000 for a normal close, 1008 for a breach of your rules, or a code of your own from 4000 to 4999.
    /// </param>
    /// <param name="reason">At most 123 bytes of UTF-8.</param>
    protected void Disconnect(int status = 1000, string reason = "")
    {
        if (status == CloseCodes.MissingExtension)
        {
            throw new ArgumentOutOfRangeException(
                nameof(status),
                status,
                "Only a client may close with 1010. Use 1008, or your own from 4000 to 4999."
            );
        }

        if (status is not ((>= 1000 and <= 1003) or (>= 1007 and <= 1013) or (>= 3000 and <= 4999)))
            throw new ArgumentOutOfRangeException(
                nameof(status),
                status,
                "A WebSocket cannot be closed with that code. Use 1000, or your own from 4000 to 4999."
            );
        if (Encoding.UTF8.GetByteCount(reason) > 123)
            throw new ArgumentException(
                "A close reason holds at most 123 bytes. Send the rest as a message.",
                nameof(reason)
            );
        Connection.Close(status, reason);
    }
}
