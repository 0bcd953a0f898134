namespace Ludo.Libs;

/// <summary>Compares paths by where they lead.</summary>
internal static class Paths
{
    private const int MaxLinks = 40;

    public static StringComparison Comparison =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparison.OrdinalIgnoreCase
            : StringComparison.Ordinal;

    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    /// <summary>Whether one full path is another, or lies under it.</summary>
    public static bool IsInside(string path, string folder) =>
        (path + Path.DirectorySeparatorChar).StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar,
            Comparison
        );

    /// <summary>The full path, with every link on the way followed. Its end need not exist.</summary>
    public static string Resolve(string path, int linksLeft = MaxLinks)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        parent = Resolve(parent, linksLeft);
        path = Path.Combine(parent, Path.GetFileName(path));
        if (new FileInfo(path).LinkTarget is not { } target)
            return path;
        if (linksLeft <= 0)
            throw new IOException($"The symbolic links at {path} form a loop.");

        return Resolve(Path.Combine(parent, target), linksLeft - 1);
    }
}
