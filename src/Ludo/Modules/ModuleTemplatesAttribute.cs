using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>What an application's compiler, and <c>ludo override</c>, need to replace a module's templates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class ModuleTemplatesAttribute(
    string name,
    string[] paths,
    string[] texts,
    string[] usings,
    string[] filePaths,
    string[] fileLinks
) : Attribute
{
    /// <summary>The module's <c>LudoModule</c>.</summary>
    public string Name => name;

    /// <summary>The paths of its templates under <c>app/views</c>.</summary>
    public IReadOnlyList<string> Paths => paths;

    /// <summary>The source of each template.</summary>
    public IReadOnlyList<string> Texts => texts;

    /// <summary>What follows the keywords in each of its global usings.</summary>
    public IReadOnlyList<string> Usings => usings;

    /// <summary>The paths of the static files that its templates can link to.</summary>
    public IReadOnlyList<string> FilePaths => filePaths;

    /// <summary>The C# that gives the <see cref="Call"/> of each static file.</summary>
    public IReadOnlyList<string> FileLinks => fileLinks;
}
