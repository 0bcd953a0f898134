using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>What the compiler of an application needs to know of a library that sets <c>LudoModule</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class LibraryAttribute(string name, string[] routesPaths, string[] routesTexts, string[] messageKeys)
    : Attribute
{
    /// <summary>What it is mounted by.</summary>
    public string Name => name;

    /// <summary>The paths of its routes files.</summary>
    public IReadOnlyList<string> RoutesPaths => routesPaths;

    /// <summary>What is in them.</summary>
    public IReadOnlyList<string> RoutesTexts => routesTexts;

    /// <summary>The keys of its messages.</summary>
    public IReadOnlyList<string> MessageKeys => messageKeys;
}
