using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Runs one request through a WebSocket action: the checks, the upgrade, the action and the close.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SocketRun : ActionRun
{
    internal SocketConnection? Connection { get; private set; }

    /// <inheritdoc/>
    protected internal sealed override CancellationToken Aborted => Connection?.Closed ?? base.Aborted;

    /// <summary>Calls the action.</summary>
    protected abstract ValueTask Converse();

    private SocketSettings Settings => Services.Singletons.Get<SocketSettings>();

    /// <inheritdoc cref="ActionRun.Awaitable(Task{IResult})"/>
    protected static ValueTask Awaitable(Task action) => new(action);

    /// <inheritdoc cref="ActionRun.Awaitable(Task{IResult})"/>
    protected static ValueTask Awaitable(ValueTask action) => action;

    /// <inheritdoc/>
    protected sealed override async ValueTask<IResult> Invoke()
    {
        var settings = Settings;
        using var socket = await Http.WebSockets.AcceptWebSocketAsync(settings.Accept);
        var connection = Connection = new SocketConnection(socket, Http, settings);
        connection.Start();
        var opened = Services.Time.GetTimestamp();
        Services.Metrics.AddSockets(1);
        try
        {
            await Converse();
            connection.Close(CloseCodes.Normal, "");
        }
        catch (Exception exception)
        {
            if (!connection.CloseFor(exception))
                throw;
        }
        finally
        {
            Services.Metrics.AddSockets(-1);
            await connection.Finish();
            AddWaitSince(opened);
        }

        return Written;
    }

    internal sealed override IResult? RejectEarly()
    {
        if (!Settings.IsHandshake(Http))
        {
            Http.Response.Headers.SecWebSocketVersion = "13";
            return new ErrorResult(
                StatusCodes.Status400BadRequest,
                "This is not a valid WebSocket handshake of version 13."
            );
        }

        // A browser sends the visitor's cookies with a socket that any site opens.
        return Route.Info.Modifiers.Contains("nocsrf") || !Services.SameOrigin.IsForeign(Http.Request)
            ? null
            : new ErrorResult(
                StatusCodes.Status403Forbidden,
                "A page of another origin may not open this socket. "
                    + "List that origin in csrf.trustedOrigins, or put '+ nocsrf' above the route."
            );
    }
}
