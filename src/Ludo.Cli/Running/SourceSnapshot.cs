using System.IO.Enumeration;

namespace Ludo.Cli;

/// <summary>
/// The state of the files that an application is made from. Comparing two is slower than listening for changes, but it also works
/// with editors that save by renaming, and on file systems that send no events.
/// </summary>
internal sealed class SourceSnapshot
{
    private static readonly string[] CodeExtensions = [".cs", ".csproj", ".props", ".targets"];
    private static readonly string[] StrayEndings = ["~", "#", ".swp", ".swo", ".bak", ".orig", ".tmp"];

    private readonly HashSet<(string Name, long Length, DateTimeOffset Written)> files = [];

    public SourceSnapshot(string folder)
    {
        // Hidden files and folders, and links that may lead nowhere or in a circle, are left out.
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
        var all = new FileSystemEnumerable<(string Path, long Length, DateTimeOffset Written)>(
            folder, (ref entry) => (entry.ToFullPath(), entry.Length, entry.LastWriteTimeUtc), options)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && entry.FileName[0] != '.',
            ShouldRecursePredicate = (ref entry) => entry.FileName is not "node_modules"
                && !(entry.Directory.Length == entry.RootDirectory.Length && entry.FileName is "bin" or "obj" or "test" or ['.', ..]),
        };

        foreach (var (path, length, written) in all)
        {
            var name = Path.GetRelativePath(folder, path).Replace('\\', '/');
            if (StrayEndings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal))) continue;

            // Links to static files are compiled, so their names matter. Their content is read for each request.
            if (name.Split('/') is ["public", ..]) files.Add((name, 0, default));
            else if (name.Split('/') is ["app" or "conf" or "modules", ..] or ["db", "evolutions", ..] || CodeExtensions.Contains(Path.GetExtension(name)))
            {
                files.Add((name, length, written));
            }
        }
    }

    /// <summary>A file that was added, changed or deleted since an earlier snapshot, or null.</summary>
    public string? ChangeSince(SourceSnapshot earlier) => files.Except(earlier.files).Concat(earlier.files.Except(files)).FirstOrDefault().Name;
}
