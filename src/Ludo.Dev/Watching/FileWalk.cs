using System.IO.Enumeration;

namespace Ludo.Dev;

/// <summary>A file's size and date, which usually change when it does.</summary>
internal readonly record struct Stamp(string Path, long Length, DateTime Written);

/// <summary>Lists a project's files. Looking is slower than listening for events, but works with every editor and file system.</summary>
internal static class FileWalk
{
    private const int MaxDepth = 40;

    private static readonly EnumerationOptions Options = new() { RecurseSubdirectories = true, AttributesToSkip = 0, MaxRecursionDepth = MaxDepth };

    /// <summary>Every file but what editors leave behind, outside build output, tests, <c>node_modules</c> and hidden folders.</summary>
    /// <param name="folder">A project's folder.</param>
    /// <param name="skipped">Is given the folders that were not entered.</param>
    public static List<Stamp> OfProject(string folder, List<string>? skipped = null) => Walk(folder, (ref entry) =>
    {
        var isAtRoot = entry.Directory.Length == entry.RootDirectory.Length;
        var isSkipped = entry.FileName is "node_modules" or ['.', ..] || (isAtRoot && entry.FileName is "bin" or "obj" or "test");
        if (isSkipped) skipped?.Add(entry.ToFullPath());
        return !isSkipped;
    });

    /// <summary>A file, or every file under a folder but what editors leave behind.</summary>
    public static List<Stamp> At(string path) => Of(path) is { } file ? [file] : Walk(path, static (ref _) => true);

    /// <summary>One file, through any link; null when there is none.</summary>
    public static Stamp? Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint)) file = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
            return file is { Exists: true } ? new Stamp(path, file.Length, file.LastWriteTimeUtc) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static List<Stamp> Walk(string folder, FileSystemEnumerable<Stamp?>.FindPredicate shouldEnter)
    {
        try
        {
            var all = new FileSystemEnumerable<Stamp?>(folder, (ref entry) => Read(ref entry), Options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsStray(entry.FileName),
                ShouldRecursePredicate = shouldEnter,
            };
            return [.. all.OfType<Stamp>()];
        }
        catch (IOException)
        {
            // The folder is missing, or is being replaced. The next look sees what has come of it.
            return [];
        }
    }

    private static Stamp? Read(ref FileSystemEntry entry) => entry.Attributes.HasFlag(FileAttributes.ReparsePoint)
        ? Of(entry.ToFullPath())
        : new Stamp(entry.ToFullPath(), entry.Length, entry.LastWriteTimeUtc.UtcDateTime);

    private static bool IsStray(ReadOnlySpan<char> name) =>
        name is ['.', ..] or [.., '~'] or ['#', .., '#'] || Path.GetExtension(name) is ".swp" or ".swo" or ".bak" or ".orig" or ".tmp";
}
