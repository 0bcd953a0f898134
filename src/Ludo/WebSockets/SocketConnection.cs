using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;

namespace Ludo;

/// <summary>The close codes that Ludo sends or reports, from RFC 6455 but for the last.</summary>
internal static class CloseCodes
{
    public const int Normal = 1000;
    public const int GoingAway = 1001;
    public const int Lost = 1006;
    public const int TooBig = 1009;
    public const int MissingExtension = 1010;
    public const int Failed = 1011;

    /// <summary>HTTP's 410, in the range for private use.</summary>
    public const int MissedEvents = 4410;
}

/// <summary>
/// One open WebSocket. It always has a read pending, so that pings, pongs and a close are seen even while the action
/// reads nothing.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Its token source has no timer, and tokens outlive the socket."
)]
internal sealed class SocketConnection : IHttpRequestLifetimeFeature
{
    private const int FirstBuffer = 4096;

    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(5);

    private readonly WebSocket socket;
    private readonly HttpContext http;
    private readonly IHttpRequestLifetimeFeature request;
    private bool isFinished;
    private Task receiving = Task.CompletedTask;
    private Task lastSend = Task.CompletedTask;
    private CancellationTokenRegistration onStopping;
    private CancellationTokenSource? closed;
    private ITimer? closeTimer;

    public SocketConnection(WebSocket socket, HttpContext http, SocketSettings settings)
    {
        this.socket = socket;
        this.http = http;
        request = http.Features.GetRequiredFeature<IHttpRequestLifetimeFeature>();
        Settings = settings;
        http.Features.Set<IHttpRequestLifetimeFeature>(this);
        Inbound = new Inbound(this);
        Outbound = new Outbound(this);
    }

    public Lock Gate { get; } = new();

    public SocketSettings Settings { get; }

    public Inbound Inbound { get; }

    public Outbound Outbound { get; }

    public bool IsClosed { get; private set; }

    /// <summary>Cancelled when either side closes the socket.</summary>
    public CancellationToken Closed
    {
        get
        {
            lock (Gate)
                return IsClosed ? new CancellationToken(canceled: true) : (closed ??= new()).Token;
        }
    }

    CancellationToken IHttpRequestLifetimeFeature.RequestAborted
    {
        get => request.RequestAborted;
        set => request.RequestAborted = value;
    }

    public void Start()
    {
        receiving = Receive();
        onStopping = Settings.Stopping.UnsafeRegister(
            static self =>
                ThreadPool.UnsafeQueueUserWorkItem(
                    static self => self.Close(CloseCodes.GoingAway, "The server is stopping."),
                    (SocketConnection)self!,
                    false
                ),
            this
        );
    }

    /// <summary>Sends a message after those that came before it, as a WebSocket takes one send at a time.</summary>
    public Task Send(ReadOnlyMemory<byte> message, WebSocketMessageType type, CancellationToken cancellation)
    {
        lock (Gate)
        {
            if (IsClosed)
                return Task.FromCanceled(Closed);

            var sending = SendAfter(lastSend, message, type, cancellation);
            lastSend = sending;
            return sending;
        }
    }

    /// <summary>
    /// Begins the close handshake, ends <see cref="Inbound"/> and cancels what the action awaits. Only the first call
    /// counts.
    /// </summary>
    public void Close(int status, string reason)
    {
        lock (Gate)
        {
            if (IsClosed)
                return;
            IsClosed = true;
            closeTimer = Timers.Start(
                Settings.Time,
                static self => ((SocketConnection)self!).Abort(),
                this,
                CloseTimeout,
                Timeout.InfiniteTimeSpan
            );
            if (status != CloseCodes.Lost)
                lastSend = SendClose(lastSend, status, reason);
        }

        // The event comes first, so that it wins a race with whatever the cancellation ends.
        Inbound.End(new SocketClosed(status, reason));
        if (closed is not null)
            Promise.Forget(closed.CancelAsync());
    }

    /// <summary>
    /// Closes with the code for an exception, and tells whether that was an ordinary ending and no failure.
    /// </summary>
    public bool CloseFor(Exception exception)
    {
        var (status, reason) = exception switch
        {
            OperationCanceledException when Settings.Stopping.IsCancellationRequested => (
                CloseCodes.GoingAway,
                "The server is stopping."
            ),
            OperationCanceledException when IsClosed => (CloseCodes.Normal, ""),
            MissedEventsException => (CloseCodes.MissedEvents, "Events were missed."),
            _ => (CloseCodes.Failed, ""),
        };
        Close(status, reason);
        return status != CloseCodes.Failed;
    }

    /// <summary>Cuts the connection with no handshake.</summary>
    public void Abort()
    {
        lock (Gate)
        {
            if (!isFinished)
                request.Abort();
        }
    }

    // .NET aborts the request right after it has queued a code such as 1007, and the reset would overtake that frame.
    // In a moment the request has ended in good order, unless the peer is dead.
    void IHttpRequestLifetimeFeature.Abort() => Task.Delay(250).ContinueWith(_ => Abort(), TaskScheduler.Default);

    /// <summary>Waits for the close handshake, which a peer that does not answer can delay by five seconds.</summary>
    public async Task Finish()
    {
        onStopping.Unregister();
        await receiving;
        await lastSend.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        closeTimer?.Dispose();
        lock (Gate)
            isFinished = true;
    }

    private static bool IsConnectionLost(Exception exception) =>
        exception is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException;

    private async Task SendAfter(
        Task previous,
        ReadOnlyMemory<byte> message,
        WebSocketMessageType type,
        CancellationToken cancellation
    )
    {
        if (!previous.IsCompleted)
            await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        try
        {
            await socket.SendAsync(message, type, endOfMessage: true, cancellation);
        }
        catch (Exception exception) when (IsConnectionLost(exception))
        {
            // Closing runs the action's code, which must not happen under the lock that the caller may hold.
            await Task.Yield();
            Close(CloseCodes.Lost, "");
            throw new OperationCanceledException("The socket is closed.", exception);
        }
    }

    private async Task SendClose(Task previous, int status, string reason)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            // The peer's code is echoed, except for the one that a server must not send.
            var code = status == CloseCodes.MissingExtension ? CloseCodes.Normal : status;
            await socket.CloseOutputAsync((WebSocketCloseStatus)code, reason, CancellationToken.None);
        }
        catch (Exception exception) when (IsConnectionLost(exception))
        {
            // The pending read sees the same loss.
        }
    }

    private async Task Receive()
    {
        try
        {
            while (true)
            {
                // A read of nothing waits for the next message, so that an idle socket holds no buffer.
                var head = await socket.ReceiveAsync(Memory<byte>.Empty, CancellationToken.None);
                if (head.MessageType == WebSocketMessageType.Close)
                    break;
                if (await ReceiveMessage(head) is { } room)
                    await room.WaitAsync(request.RequestAborted);
                if (socket.CloseStatus is not null)
                    break;
            }

            Close((int)socket.CloseStatus.GetValueOrDefault(), socket.CloseStatusDescription ?? "");
            await lastSend.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await EndOutput();
        }
        catch (Exception exception) when (IsConnectionLost(exception))
        {
            // For a breach of the protocol, such as text that is not UTF-8, the WebSocket has already sent its close
            // code.
            Close(CloseCodes.Lost, "");
        }
    }

    // Both Close frames have passed, and the server is the one to close TCP (RFC 6455, section 7.1.1). The action may
    // go on for long, so this cannot wait for the end of the request. Aborting would reset the connection.
    private async Task EndOutput()
    {
        if (!HttpProtocol.IsHttp11(http.Request.Protocol))
            await http.Response.CompleteAsync();
        else if (http.Features.Get<ISslStreamFeature>() is { } tls)
            await tls.SslStream.ShutdownAsync();
        else if (http.Features.Get<IConnectionTransportFeature>() is { } connection)
            await connection.Transport.Output.CompleteAsync();
    }

    private async ValueTask<Task?> ReceiveMessage(ValueWebSocketReceiveResult part)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(FirstBuffer);
        var length = 0;
        while (!part.EndOfMessage)
        {
            if (length == buffer.Length)
                buffer = Grow(buffer);
            part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (length > Settings.MaxMessageSize)
                Close(
                    CloseCodes.TooBig,
                    $"A message is over {Settings.MaxMessageSize} bytes (websocket.maxMessageSize)."
                );

            // What comes after the close is read only to reach the peer's answer.
            if (IsClosed)
                length = 0;
        }

        SocketEvent message =
            part.MessageType == WebSocketMessageType.Text
                ? new TextFrame(Encoding.UTF8.GetString(buffer, 0, length))
                : new BinaryFrame(buffer[..length]);
        ArrayPool<byte>.Shared.Return(buffer);
        return IsClosed || part.MessageType == WebSocketMessageType.Close ? null : Inbound.Deliver(message, length);
    }

    private static byte[] Grow(byte[] buffer)
    {
        var larger = ArrayPool<byte>.Shared.Rent(buffer.Length * 2);
        buffer.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(buffer);
        return larger;
    }
}
