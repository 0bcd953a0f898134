using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace Ludo.Dev;

/// <summary>
/// Loads the application's generators apart from this tool's own libraries, and without locking their files.
/// </summary>
internal sealed class GeneratorLoader() : AssemblyLoadContext("Generators"), IAnalyzerAssemblyLoader
{
    private static readonly string[] SharedAssemblies =
    [
        "Microsoft.CodeAnalysis",
        "Microsoft.CodeAnalysis.CSharp",
        "System.Collections.Immutable",
        "System.Reflection.Metadata",
    ];

    private readonly Dictionary<string, string> paths = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Assembly> loaded = new(StringComparer.OrdinalIgnoreCase);

    public void AddDependencyLocation(string fullPath) => paths[Path.GetFileNameWithoutExtension(fullPath)] = fullPath;

    public Assembly LoadFromPath(string fullPath)
    {
        var name = Path.GetFileNameWithoutExtension(fullPath);
        lock (loaded)
        {
            if (loaded.TryGetValue(name, out var assembly))
                return assembly;

            assembly = Read(fullPath);
            loaded[name] = assembly;
            return assembly;
        }
    }

    // Roslyn and the base library are shared with this process, whatever copy a package brings.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name is not { } name || SharedAssemblies.Contains(name))
            return null;

        return paths.TryGetValue(name, out var path) ? LoadFromPath(path) : null;
    }

    // Precompiled code is used only when it is loaded from its file, and the SDK's files never change.
    private Assembly Read(string path) =>
        path.Split(Path.DirectorySeparatorChar).Any(part => part is "packs" or "sdk")
            ? LoadFromAssemblyPath(path)
            : LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));
}
