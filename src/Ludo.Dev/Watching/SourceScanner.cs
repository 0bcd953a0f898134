using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Ludo.Compiler;

namespace Ludo.Dev;

/// <summary>Takes snapshots of an application's files, reading only those that may have changed.</summary>
internal sealed partial class SourceScanner(ProjectDescription project)
{
    private const long MaxReadSize = 16 << 20;

    // A file system may store timestamps no finer than this, so a file that was read so soon after it was written can
    // change under the same stamp.
    private static readonly TimeSpan TimestampResolution = TimeSpan.FromSeconds(2.5);

    private Dictionary<string, WatchedFile> previous = [];
    private SourceSnapshot? last;

    /// <summary>The files as they are now. It is the same object as last time if nothing has changed.</summary>
    public SourceSnapshot Scan()
    {
        Dictionary<string, WatchedFile> files = [];
        void Add(FileStamp? stamp, Role role, bool readContent = true)
        {
            if (
                stamp is { Path: var path } found
                && !files.ContainsKey(path)
                && Read(found, role, readContent) is { } file
            )
                files.Add(path, file);
        }

        List<string> skipped = [];
        var own = FileWalk.OfProject(project.Folder, skipped).ToLookup(RoleOf);
        foreach (var group in own.Where(group => group.Key is not null))
        {
            foreach (var stamp in group)
                Add(stamp, group.Key!.Value);
        }

        var served = ServedPaths(files.Values);
        bool IsServed(FileStamp stamp) =>
            served.Exists(path => $"{NameOf(stamp.Path)}/".StartsWith(path, StringComparison.Ordinal));

        foreach (var stamp in own[null].Where(IsServed))
            Add(stamp, Role.Static, readContent: false);
        foreach (var stamp in ServedInside(skipped, served).SelectMany(FileWalk.At))
            Add(stamp, Role.Static, readContent: false);
        void AddListed(HashSet<string> paths, Role role)
        {
            foreach (var path in paths)
            {
                if (!files.ContainsKey(path) && Path.GetFileName(path) != LinkIndexBuilder.StaticFileList)
                    Add(FileWalk.Of(path), role);
            }
        }

        AddListed(project.BuildInputs, Role.Build);
        AddListed(project.Sources, Role.Source);
        AddListed(project.Additional, Role.Additional);

        foreach (var stamp in project.ReferencedFolders.SelectMany(folder => FileWalk.OfProject(folder)))
            Add(stamp, Role.Build, readContent: false);

        var isSame =
            last is not null
            && files.Count == previous.Count
            && files.All(pair => previous.GetValueOrDefault(pair.Key)?.Version == pair.Value.Version);
        previous = files;
        if (!isSame)
            last = new SourceSnapshot(files, project.ListsItsOwnSources);
        return last!;
    }

    // The same folders that the build finds: public, and what a routes line serves.
    private static List<string> ServedPaths(IEnumerable<WatchedFile> files) =>
        [
            "public/",
            .. files
                .Where(file =>
                    file is { Role: Role.Additional, Content: not null }
                    && file.Path.EndsWith("routes", StringComparison.Ordinal)
                )
                .SelectMany(file => ServedPath().Matches(TextDecoding.Decode(file.Content!)))
                .Select(found => found.Groups[1].Value.TrimEnd('/') + "/"),
        ];

    // A route may serve a part of node_modules, and a served folder may hold a hidden one such as .well-known.
    private IEnumerable<string> ServedInside(List<string> skipped, List<string> served) =>
        from folder in skipped.Select(folder => NameOf(folder) + "/")
        from path in served
        let inner = path.Length > folder.Length ? path : folder
        where inner.StartsWith(folder, StringComparison.Ordinal) && inner.StartsWith(path, StringComparison.Ordinal)
        select Path.GetFullPath(inner.TrimEnd('/'), project.Folder);

    private string NameOf(string path) => path[(project.Folder.Length + 1)..].Replace('\\', '/');

    private Role? RoleOf(FileStamp stamp) =>
        (NameOf(stamp.Path).Split('/'), Path.GetExtension(stamp.Path)) switch
        {
            (_, ".cs") => !project.ListsItsOwnSources || project.Sources.Contains(stamp.Path)
                ? Role.Source
                : Role.Setting,
            (_, ".csproj" or ".props" or ".targets" or ".resx" or ".proto") => Role.Build,
            (["conf", "routes"] or ["modules", _, "conf", "routes"] or ["app", "views", ..], _)
            or (["conf", ..], ".routes") => Role.Additional,
            (["conf", var name], _) when name.StartsWith("messages", StringComparison.Ordinal) => Role.Additional,
            (_, ".cshtml" or ".razor") => Role.Additional,
            _ when project.Additional.Contains(stamp.Path) => Role.Additional,
            _ when project.BuildInputs.Contains(stamp.Path) => Role.Build,
            (["conf", ..] or ["db", "evolutions", ..] or ["modules", _, "conf", ..], _) => Role.Setting,
            ([var name], ".json") when name.StartsWith("appsettings", StringComparison.OrdinalIgnoreCase) =>
                Role.Setting,
            _ => null,
        };

    private WatchedFile? Read(FileStamp stamp, Role role, bool readContent)
    {
        var now = DateTime.UtcNow;
        var earlier = previous.GetValueOrDefault(stamp.Path);
        if (
            earlier?.Stamp == stamp
            && (earlier.Content is null || (earlier.ReadAt - stamp.Written).Duration() > TimestampResolution)
        )
            return earlier;
        if (!readContent || (stamp.Length > MaxReadSize && role is Role.Build or Role.Setting))
            return new WatchedFile(stamp, role, null, $"{stamp.Length} {stamp.Written.Ticks}", now);
        try
        {
            using var file = new FileStream(
                stamp.Path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var buffer = new MemoryStream();
            file.CopyTo(buffer);
            var content = buffer.ToArray();
            return new WatchedFile(stamp, role, content, Convert.ToHexString(SHA256.HashData(content)), now);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // It is gone, or an editor holds it for a moment. The next scan tries again.
            return File.Exists(stamp.Path) ? earlier : null;
        }
    }

    [GeneratedRegex("""(?im)^[^#\n]*(?:static(?:Dir|File):\s*|Assets\.\w+\(\s*path[^=,]*=\s*")/?(\w[^\s"]*)""")]
    private static partial Regex ServedPath();
}
