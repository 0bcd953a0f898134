using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What the generator made of the routes files.</summary>
internal interface ICompiledRoutes
{
    Router Router { get; }

    /// <summary>The encoded path under which a library's routes are mounted; empty if they are not.</summary>
    string PrefixOf(string library);
}

/// <summary>The endpoints under <c>/@</c> that come before the routes file.</summary>
internal interface IBuiltInEndpoints
{
    /// <summary>Null for any other path.</summary>
    Endpoint? Find(string path);
}
