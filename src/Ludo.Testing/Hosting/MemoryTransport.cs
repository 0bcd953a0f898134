using System.Net;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;

namespace Ludo.Testing;

/// <summary>
/// Connections that are pipes. Kestrel itself serves them, so paths, limits and WebSockets behave as they do on a
/// socket.
/// </summary>
internal sealed class MemoryTransport
    : IConnectionListenerFactory,
        IConnectionListenerFactorySelector,
        IConnectionListener,
        IStartupFilter
{
    /// <summary>The port that Kestrel believes it is listening on. No socket is bound to it.</summary>
    public const int Port = 80;

    /// <summary>A connection to this one counts as HTTPS.</summary>
    public const int SecurePort = 443;

    private readonly Channel<ConnectionContext> pendingConnections = Channel.CreateUnbounded<ConnectionContext>();

    public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, Port);

    public Stream Connect(int port)
    {
        var connection = new MemoryConnection(port);
        return pendingConnections.Writer.TryWrite(connection)
            ? connection.ClientEnd
            : throw new IOException("The application has stopped.");
    }

    public bool CanBind(EndPoint endpoint) => endpoint.Equals(EndPoint);

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new(this);

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
        await pendingConnections.Reader.WaitToReadAsync(cancellationToken)
        && pendingConnections.Reader.TryRead(out var connection)
            ? connection
            : null;

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        pendingConnections.Writer.TryComplete();
        return default;
    }

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
            next(
                app.Use(
                    (HttpContext http, RequestDelegate rest) =>
                    {
                        if (http.Connection.LocalPort == SecurePort)
                            http.Request.IsHttps = true;
                        return rest(http);
                    }
                )
            );
}
