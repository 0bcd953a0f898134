using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;

namespace Ludo.Libs;

/// <summary>Extracts an untrusted zip. Every entry is checked and staged before any is moved into place.</summary>
internal sealed class ZipExtractor(string folder, long maxSize, int maxEntries)
{
    private const int MaxDepth = 64;

    private long written;

    public async Task ExtractAll(Stream stream, CancellationToken cancellationToken)
    {
        await using var zip = await ZipArchive.CreateAsync(
            stream,
            ZipArchiveMode.Read,
            leaveOpen: true,
            new EntryNameEncoding(),
            cancellationToken
        );
        if (zip.Entries.Count > maxEntries)
            throw TooMany();
        if (zip.Entries.Sum(entry => (double)entry.Length) > maxSize)
            throw TooLarge();
        var plan = zip
            .Entries.Select(entry => (Entry: entry, Name: entry.FullName.Replace('\\', '/')))
            .Select(item => (item.Entry, item.Name, Path: TargetPath(item.Name)))
            .ToList();
        var files = plan.FindAll(item => !item.Name.EndsWith('/'));
        var folders = Folders(
            plan.Select(item => item.Name.EndsWith('/') ? item.Path : Path.GetDirectoryName(item.Path)!)
        );
        if (folders.Count + files.Count > maxEntries)
            throw TooMany();
        bool IsFolder(string path) => folders.Contains(path) || Directory.Exists(path) || path == folder;
        if (files.Find(item => IsFolder(item.Path)).Name is { } conflict)
            throw new InvalidDataException($"The zip's '{conflict}' would be both a file and a folder.");

        var removeIfEmpty = !Directory.Exists(folder);
        var staging = Directory.CreateDirectory(Path.Combine(folder, $".{Guid.NewGuid():N}.tmp")).FullName;
        string StagedPath(int index) => Path.Combine(staging, $"{index}");
        try
        {
            foreach (var (index, file) in files.Index())
                await Extract(file.Entry, StagedPath(index), cancellationToken);
            foreach (var path in folders)
                Directory.CreateDirectory(path);
            foreach (var (index, file) in files.Index())
                File.Move(StagedPath(index), file.Path, overwrite: true);
            removeIfEmpty = false;
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
            if (removeIfEmpty && !Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
    }

    private string TargetPath(string name)
    {
        var segments = name.Split('/');
        var isValid =
            segments.Length <= MaxDepth
            && !name.StartsWith('/')
            && !name.Any(char.IsControl)
            && !segments[0].EndsWith(':')
            && !segments.Any(segment =>
                segment == ".."
                || Encoding.UTF8.GetByteCount(segment) > 255
                || (OperatingSystem.IsWindows() && segment.Contains(':'))
            );
        var path = isValid ? Paths.Resolve(Path.Combine(folder, name)) : null;
        if (path is not null && Paths.IsInside(path, folder))
            return path;

        var displayName = string.Concat(name.Take(200)).ReplaceLineEndings(" ");
        throw new InvalidDataException($"The zip holds '{displayName}', which is not a path inside the folder.");
    }

    // Implicit parent folders count as well.
    private HashSet<string> Folders(IEnumerable<string> named)
    {
        HashSet<string> all = [];
        foreach (var start in named)
        {
            for (var path = start; path.Length > folder.Length && all.Add(path); path = Path.GetDirectoryName(path)!)
            {
                if (File.Exists(path))
                    throw new InvalidDataException(
                        $"The zip's '{Path.GetRelativePath(folder, path)}' would be both a file and a folder."
                    );
            }
        }

        return all;
    }

    // The sizes in a zip cannot be trusted, so the bytes are counted too.
    private async Task Extract(ZipArchiveEntry entry, string path, CancellationToken cancellationToken)
    {
        if (entry.IsEncrypted)
            throw new InvalidDataException($"The zip's '{entry.Name}' has a password. Pack it without one.");
        await using var content = await entry.OpenAsync(cancellationToken);
        await using var file = File.Create(path);
        var buffer = new byte[Math.Clamp(entry.Length, 512, 81_920)];
        var checksum = new Crc32();
        while (true)
        {
            var read = await content.ReadAsync(buffer, cancellationToken);
            if (read == 0)
                break;

            written += read;
            if (written > maxSize)
                throw TooLarge();
            checksum.Append(buffer.AsSpan(0, read));
            await file.WriteAsync(buffer.AsMemory(0, read), cancellationToken);
        }

        // .NET checks neither.
        if (file.Length != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException(
                $"The zip is damaged: '{entry.Name}' does not have the size and the checksum that it states."
            );
    }

    private InvalidDataException TooMany() =>
        new($"The zip holds more than {maxEntries} files and folders, which is the limit (maxEntries).");

    private InvalidDataException TooLarge() =>
        new($"The zip unpacks to more than {maxSize} bytes, which is the limit (maxSize).");

    /// <summary>
    /// Reads a name that is not marked as UTF-8. macOS writes UTF-8 all the same, and Windows code page 437.
    /// </summary>
    private sealed class EntryNameEncoding : UTF8Encoding
    {
        public override string GetString(byte[] bytes) => GetString(bytes, 0, bytes.Length);

        public override string GetString(byte[] bytes, int index, int count) =>
            (Utf8.IsValid(bytes.AsSpan(index, count)) ? UTF8 : Charsets.Named("ibm437")).GetString(bytes, index, count);
    }
}
