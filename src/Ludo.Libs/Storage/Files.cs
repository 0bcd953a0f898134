using System.IO.Compression;

namespace Ludo.Libs;

/// <summary>Copies, deletes and zips files and folders. No link inside a folder is followed.</summary>
public static class Files
{
    /// <summary>
    /// Copies a file, or a folder with its contents. Missing folders are created, and existing files are replaced.
    /// </summary>
    /// <exception cref="IOException">There is nothing to copy, or a folder would be copied into itself.</exception>
    public static async Task Copy(string from, string to, CancellationToken cancellationToken = default)
    {
        if (IsSame(from, to) && Path.Exists(from))
            return;
        if (!Directory.Exists(from))
        {
            await using var content = File.OpenRead(from);
            await IO.Replace(to, copy =>
            {
                if (!OperatingSystem.IsWindows())
                    File.SetUnixFileMode(copy.SafeFileHandle, File.GetUnixFileMode(content.SafeFileHandle));
                return content.CopyToAsync(copy, cancellationToken);
            });
            return;
        }

        if (Paths.IsInside(Paths.Resolve(to), Paths.Resolve(from)))
            throw new IOException($"{from} cannot be copied to {to}, which is inside it.");
        Directory.CreateDirectory(to);
        foreach (var item in new DirectoryInfo(from).GetFileSystemInfos())
        {
            var target = Path.Combine(to, item.Name);
            if (item.LinkTarget is not { } link)
            {
                await Copy(item.FullName, target, cancellationToken);
                continue;
            }

            if (!Directory.Exists(target) || Paths.IsLink(target))
                Delete(target);
            if (item is DirectoryInfo)
                Directory.CreateSymbolicLink(target, link);
            else
                File.CreateSymbolicLink(target, link);
        }
    }

    /// <summary>Deletes a file, or a folder with its contents. A link is deleted without its target.</summary>
    /// <returns>Whether it existed.</returns>
    public static bool Delete(string path)
    {
        // With a separator at its end, the name of a link means what it leads to.
        path = Path.TrimEndingDirectorySeparator(path);
        if (Directory.Exists(path))
            Directory.Delete(path, recursive: true);
        else if (File.Exists(path))
            File.Delete(path);
        else
            return false;
        return true;
    }

    /// <summary>Whether two paths lead to the same place, once symbolic links are followed.</summary>
    public static bool IsSame(string one, string other) =>
        Paths.Resolve(one).Equals(Paths.Resolve(other), Paths.Comparison);

    /// <summary>
    /// A text made safe as a file's name on any system: never empty, hidden, a path or a device, and at most 200 bytes.
    /// </summary>
    public static string SafeName(string name) => FileNames.Sanitize(name.Replace('/', '_').Replace('\\', '_'));

    /// <summary>
    /// Packs what a folder holds into a zip file, which is replaced if it exists. Links are left out.
    /// </summary>
    public static async Task Zip(string folder, string zipFile, CancellationToken cancellationToken = default)
    {
        var withoutLinks = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
            IgnoreInaccessible = false,
        };
        var items = new DirectoryInfo(folder)
            .GetFileSystemInfos("*", withoutLinks)
            .Where(item => item.FullName != Path.GetFullPath(zipFile));
        await IO.Replace(zipFile, async file =>
        {
            await using var zip = await ZipArchive.CreateAsync(
                file,
                ZipArchiveMode.Create,
                leaveOpen: true,
                null,
                cancellationToken
            );
            foreach (var item in items.OrderBy(item => item.FullName, StringComparer.Ordinal))
            {
                var name = Path.GetRelativePath(folder, item.FullName).Replace(Path.DirectorySeparatorChar, '/');
                if (item is DirectoryInfo)
                    zip.CreateEntry(name + "/");
                else
                    await zip.CreateEntryFromFileAsync(item.FullName, name, cancellationToken);
            }
        });
    }

    /// <summary>
    /// Unpacks a zip file into a folder, replacing existing files. A zip that is refused leaves nothing behind.
    /// </summary>
    /// <param name="zipFile">The file.</param>
    /// <param name="folder">
    /// Where its content goes. Nothing is written outside it, and no link or permission is made.
    /// </param>
    /// <param name="maxSize">The maximum number of bytes that its files may have together.</param>
    /// <param name="maxEntries">The maximum number of files and folders that it may hold.</param>
    /// <param name="cancellationToken">Cancels the extraction.</param>
    /// <exception cref="InvalidDataException">
    /// It is not a zip, is damaged, exceeds a limit, or names a path outside the folder.
    /// </exception>
    public static async Task Unzip(
        string zipFile,
        string folder,
        long maxSize = 1_000_000_000,
        int maxEntries = 10_000,
        CancellationToken cancellationToken = default
    )
    {
        await using var file = File.OpenRead(zipFile);
        await Unzip(file, folder, maxSize, maxEntries, cancellationToken);
    }

    /// <summary>
    /// Unpacks a zip that is in a stream, such as an upload's. The stream must be able to seek, and is left open.
    /// </summary>
    /// <inheritdoc cref="Unzip(string, string, long, int, CancellationToken)"/>
    public static Task Unzip(
        Stream zip,
        string folder,
        long maxSize = 1_000_000_000,
        int maxEntries = 10_000,
        CancellationToken cancellationToken = default
    ) =>
        zip.CanSeek
            ? new ZipExtractor(Paths.Resolve(folder), maxSize, maxEntries).ExtractAll(zip, cancellationToken)
            : throw new ArgumentException(
                "A zip is read from its end, and this stream cannot seek. Write it to a file first.",
                nameof(zip)
            );
}
