using System.Buffers;

namespace Ludo;

/// <summary>Decides which file, if any, a visitor's path may reach.</summary>
internal static class StaticPaths
{
    private const int MaxLinks = 32;

    // A backslash and a colon lead elsewhere on Windows.
    private static readonly SearchValues<char> Forbidden = SearchValues.Create("\\:\0");

    /// <summary>
    /// The real path of a file inside a folder; null for one that is missing, hidden, left by an editor or, through a
    /// link, outside.
    /// </summary>
    public static string? Inside(string folder, string relative)
    {
        if (!relative.Split('/').All(IsServable))
            return null;
        if (Resolve(folder) is not { } root || Resolve(root, relative, MaxLinks) is not { } file)
            return null;

        var rootPrefix = Path.TrimEndingDirectorySeparator(root) + Path.DirectorySeparatorChar;
        return file.StartsWith(rootPrefix, StringComparison.Ordinal) && File.Exists(file) ? file : null;
    }

    /// <summary>A path with every link in it followed, or null when the links form a cycle.</summary>
    public static string? Resolve(string path, int links = MaxLinks)
    {
        var full = Path.GetFullPath(path);
        var root = Path.GetPathRoot(full)!;
        return Resolve(root, full[root.Length..].Replace(Path.DirectorySeparatorChar, '/'), links);
    }

    private static string? Resolve(string realFolder, string relative, int links)
    {
        string? current = realFolder;
        foreach (var name in relative.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            var entry = new FileInfo(Path.Join(current, name));
            if (!Path.Exists(entry.FullName))
                return null;
            if (entry.LinkTarget is not { } target)
                current = entry.FullName;
            else
                current = links > 0 ? Resolve(Path.Combine(current, target), links - 1) : null;
            if (current is null)
                return null;
        }

        return current;
    }

    private static bool IsServable(string name) =>
        name is ".well-known"
        || (
            name is [not ('.' or '#'), ..] and [.., not ('~' or '.' or ' ')] and { Length: <= 255 }
            && !name.AsSpan().ContainsAny(Forbidden)
            && Path.GetExtension(name) is not (".swp" or ".swo" or ".bak" or ".orig" or ".tmp")
        );
}
