using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.WebSockets;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Ludo;

/// <summary>The conf of WebSockets, and ASP.NET Core's handshake.</summary>
internal sealed class SocketSettings(
    IConfiguration config,
    TimeProvider time,
    JsonSettings json,
    IHostApplicationLifetime lifetime,
    ILoggerFactory loggers
)
{
    private readonly WebSocketMiddleware handshake = new(
        static _ => Task.CompletedTask,
        Options.Create(new WebSocketOptions()),
        loggers
    );

    public TimeProvider Time => time;

    public JsonSerializerOptions Json => json.Options;

    public CancellationToken Stopping => lifetime.ApplicationStopping;

    public int MaxMessageSize { get; } = (int)CoreSettings.MaxMessageSize.Read(config);

    /// <summary>Pings, and the time that a peer has to answer one.</summary>
    public WebSocketAcceptContext Accept { get; } =
        new()
        {
            KeepAliveInterval = CoreSettings.PingInterval.Read(config),
            KeepAliveTimeout = CoreSettings.PingTimeout.Read(config),
        };

    /// <summary>
    /// Whether a request is a valid handshake. Only requests on WS routes pay for ASP.NET Core's middleware.
    /// </summary>
    public bool IsHandshake(HttpContext http) =>
        handshake.Invoke(http).IsCompletedSuccessfully && http.WebSockets.IsWebSocketRequest;
}
