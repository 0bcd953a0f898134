using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Ludo.Dev;

/// <summary>
/// Loads Roslyn from the SDK. That one is precompiled, and is the version that the application's generators are built
/// for.
/// </summary>
internal static class SdkCompiler
{
    private const string FolderKey = "Ludo.CompilerFolder";

    /// <summary>
    /// From now on, Roslyn is found in the SDK that <see cref="Prefer"/> named, else in the newest one.
    /// </summary>
    public static void Install() => AssemblyLoadContext.Default.Resolving += Resolve;

    /// <summary>
    /// Names the compiler of the application's own SDK. Only the first counts, since a process can load one Roslyn.
    /// </summary>
    public static void Prefer(string folder) => AppContext.SetData(FolderKey, AppContext.GetData(FolderKey) ?? folder);

    private static Assembly? Resolve(AssemblyLoadContext context, AssemblyName name)
    {
        if (name.Name is not ("Microsoft.CodeAnalysis" or "Microsoft.CodeAnalysis.CSharp"))
            return null;

        var folder = AppContext.GetData(FolderKey) as string ?? Newest();
        return folder is null ? null : context.LoadFromAssemblyPath(Path.Combine(folder, name.Name + ".dll"));
    }

    private static string? Newest()
    {
        var sdks = new DirectoryInfo(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "sdk"));
        return (sdks.Exists ? sdks.GetDirectories() : [])
            .OrderByDescending(sdk => Version.TryParse(sdk.Name.Split('-')[0], out var version) ? version : null)
            .Select(sdk => Path.Combine(sdk.FullName, "Roslyn", "bincore"))
            .FirstOrDefault(Directory.Exists);
    }
}
