using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The kinds of request that a route accepts. The generator has the same names.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Methods
{
    /// <summary>No method.</summary>
    None = 0,

    /// <summary>GET.</summary>
    Get = 1,

    /// <summary>HEAD.</summary>
    Head = 2,

    /// <summary>POST.</summary>
    Post = 4,

    /// <summary>PUT.</summary>
    Put = 8,

    /// <summary>PATCH.</summary>
    Patch = 16,

    /// <summary>DELETE.</summary>
    Delete = 32,

    /// <summary>OPTIONS.</summary>
    Options = 64,

    /// <summary>Any other HTTP method.</summary>
    Other = 128,

    /// <summary>Every HTTP method.</summary>
    Any = 255,

    /// <summary>A WebSocket upgrade.</summary>
    WebSocket = 256,
}
