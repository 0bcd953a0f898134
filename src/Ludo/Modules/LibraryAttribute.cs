using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>What the compiler of an application needs to know of a library that sets <c>LudoModule</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class LibraryAttribute(string name, string[] routesPaths, string[] routesTexts, string[] messageKeys)
    : Attribute
{
    /// <summary>The name under which an application mounts the module.</summary>
    public string Name => name;

    /// <summary>The paths of its routes files.</summary>
    public IReadOnlyList<string> RoutesPaths => routesPaths;

    /// <summary>The text of each routes file.</summary>
    public IReadOnlyList<string> RoutesTexts => routesTexts;

    /// <summary>The keys of its messages.</summary>
    public IReadOnlyList<string> MessageKeys => messageKeys;
}
