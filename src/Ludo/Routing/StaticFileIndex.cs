using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace Ludo;

/// <summary>Knows each static file's fingerprint, which is its ETag and the <c>?v=</c> of links to it.</summary>
internal sealed class StaticFileIndex(LudoEnvironment environment)
{
    private const long MaxHashedLength = 16 << 20;

    private readonly ConcurrentDictionary<string, StaticFile> byRealPath = new();
    private readonly ConcurrentDictionary<string, string> linked = new();
    private readonly Lock hashing = new();

    /// <summary>
    /// The fingerprint of a file inside the application, or null if it is not there. In prod the disk is asked once.
    /// </summary>
    public string? Fingerprint(string path)
    {
        if (linked.TryGetValue(path, out var known))
            return known;
        if (StaticPaths.Inside(LibraryFiles.RootFor(environment.RootPath, path), path) is not { } realPath)
            return null;
        var fingerprint = Describe(realPath).Fingerprint;
        if (environment.Mode == LudoMode.Prod)
            linked[path] = fingerprint;
        return fingerprint;
    }

    public string PathOf(string path) => LibraryFiles.PathOf(environment.RootPath, path);

    /// <summary>A file as it is on the disk now.</summary>
    public StaticFile Describe(string realPath)
    {
        var file = new FileInfo(realPath);
        if (Known(realPath, file) is { } known)
            return known;

        // Of many first requests, one reads the file.
        lock (hashing)
        {
            return Known(realPath, file)
                ?? (byRealPath[realPath] = new StaticFile(realPath, file.Length, file.LastWriteTimeUtc, Hash(file)));
        }
    }

    private StaticFile? Known(string realPath, FileInfo file)
    {
        if (!byRealPath.TryGetValue(realPath, out var known))
            return null;
        return known.Length == file.Length && known.Modified == file.LastWriteTimeUtc ? known : null;
    }

    // By content, so that every node gives the same. A large file is known by its size and date, as reading it would
    // hold up a page.
    private static string Hash(FileInfo file)
    {
        if (file.Length > MaxHashedLength)
            return $"{file.Length:x}-{new DateTimeOffset(file.LastWriteTimeUtc).ToUnixTimeSeconds():x}";
        using var content = file.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(content), 0, 8);
    }
}

/// <summary>One version of a static file.</summary>
internal sealed record StaticFile(string Path, long Length, DateTime Modified, string Fingerprint);
