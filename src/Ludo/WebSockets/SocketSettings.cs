using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.WebSockets;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Ludo;

/// <summary>The conf of WebSockets, and ASP.NET Core's handshake.</summary>
internal sealed class SocketSettings(IConfiguration config, ILoggerFactory loggers)
{
    private readonly WebSocketMiddleware handshake = new(static _ => Task.CompletedTask, Options.Create(new WebSocketOptions()), loggers);

    public int MaxMessageSize { get; } = config.GetSize("websocket.maxMessageSize", 4 << 20) is > 0 and <= 1 << 29 and var size
        ? (int)size
        : throw config.Invalid("websocket.maxMessageSize", "A message is held in memory. Use a size from 1 byte to 512 MB.");

    /// <summary>Pings, and the time that a peer has to answer one.</summary>
    public WebSocketAcceptContext Accept { get; } = new()
    {
        KeepAliveInterval = config.GetPositive("websocket.pingInterval", TimeSpan.FromSeconds(30)),
        KeepAliveTimeout = config.GetPositive("websocket.pingTimeout", TimeSpan.FromSeconds(30)),
    };

    /// <summary>Whether a request is a valid handshake. Only requests on WS routes pay for ASP.NET Core's middleware.</summary>
    public bool IsHandshake(HttpContext http) => handshake.Invoke(http).IsCompletedSuccessfully && http.WebSockets.IsWebSocketRequest;
}
