namespace Ludo;

/// <summary>How far the server is in stopping.</summary>
internal sealed class ServerState
{
    /// <summary>Whether it has been told to stop, so that it should be sent no more requests.</summary>
    public bool IsDraining { get; set; }

    /// <summary>Whether its ports are closed, and each connection is to end after its next response.</summary>
    public bool IsClosing { get; set; }
}
