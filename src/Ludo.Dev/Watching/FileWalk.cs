using System.IO.Enumeration;

namespace Ludo.Dev;

/// <summary>A file's size and date, which usually change when it does.</summary>
internal readonly record struct FileStamp(string Path, long Length, DateTime Written);

/// <summary>
/// Lists a project's files. Polling is slower than listening for events, but works with every editor and file system.
/// </summary>
internal static class FileWalk
{
    private const int MaxDepth = 40;

    private static readonly EnumerationOptions Options = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = 0,
        MaxRecursionDepth = MaxDepth,
    };

    /// <summary>
    /// Every file but what editors leave behind, outside build output, tests, <c>node_modules</c> and hidden folders.
    /// </summary>
    /// <param name="folder">A project's folder.</param>
    /// <param name="skipped">Receives the folders that were not entered.</param>
    public static List<FileStamp> OfProject(string folder, List<string>? skipped = null) => Walk(folder, (ref entry) =>
        {
            var isAtRoot = entry.Directory.Length == entry.RootDirectory.Length;
            var isSkipped =
                entry.FileName is "node_modules" or ['.', ..]
                || (isAtRoot && entry.FileName is "bin" or "obj" or "test");
            if (isSkipped)
                skipped?.Add(entry.ToFullPath());
            return !isSkipped;
        });

    /// <summary>A file, or every file under a folder but what editors leave behind.</summary>
    public static List<FileStamp> At(string path) => Of(path) is { } file ? [file] : Walk(path, static (ref _) => true);

    /// <summary>One file, through any link; null when there is none.</summary>
    public static FileStamp? Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint))
                file = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
            return file is { Exists: true } ? new FileStamp(path, file.Length, file.LastWriteTimeUtc) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static List<FileStamp> Walk(string folder, FileSystemEnumerable<FileStamp?>.FindPredicate shouldEnter)
    {
        try
        {
            var all = new FileSystemEnumerable<FileStamp?>(folder, (ref entry) => Read(ref entry), Options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsEditorTempFile(entry.FileName),
                ShouldRecursePredicate = shouldEnter,
            };
            return [.. all.OfType<FileStamp>()];
        }
        catch (IOException)
        {
            // The folder is missing, or is being replaced. The next scan sees the result.
            return [];
        }
    }

    private static FileStamp? Read(ref FileSystemEntry entry) =>
        entry.Attributes.HasFlag(FileAttributes.ReparsePoint)
            ? Of(entry.ToFullPath())
            : new FileStamp(entry.ToFullPath(), entry.Length, entry.LastWriteTimeUtc.UtcDateTime);

    private static bool IsEditorTempFile(ReadOnlySpan<char> name) =>
        name is ['.', ..] or [.., '~'] or ['#', .., '#']
        || Path.GetExtension(name) is ".swp" or ".swo" or ".bak" or ".orig" or ".tmp";
}
