using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The kinds of request that a route accepts. The generator has the same names.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Methods
{
    /// <summary>No method.</summary>
    None = 0,

    /// <summary>The GET method.</summary>
    Get = 1,

    /// <summary>The HEAD method.</summary>
    Head = 2,

    /// <summary>The POST method.</summary>
    Post = 4,

    /// <summary>The PUT method.</summary>
    Put = 8,

    /// <summary>The PATCH method.</summary>
    Patch = 16,

    /// <summary>The DELETE method.</summary>
    Delete = 32,

    /// <summary>The OPTIONS method.</summary>
    Options = 64,

    /// <summary>Any other HTTP method.</summary>
    Other = 128,

    /// <summary>Every HTTP method.</summary>
    Any = 255,

    /// <summary>A WebSocket upgrade.</summary>
    WebSocket = 256,
}
