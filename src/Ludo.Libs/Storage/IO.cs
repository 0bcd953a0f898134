using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ludo.Libs;

/// <summary>Reads and writes whole files and streams. A stream is left open.</summary>
/// <remarks>
/// Text is read by its byte order mark, else in the encoding that is named, else as UTF-8, or as Windows-1252 if it is
/// not that.
/// </remarks>
public static class IO
{
    private const int BufferSize = 16 * 1024;

    /// <summary>The rest of a stream.</summary>
    /// <exception cref="InvalidDataException">It has more than <paramref name="maxSize"/> bytes.</exception>
    public static async Task<byte[]> ReadBytes(
        Stream stream,
        long maxSize = long.MaxValue,
        CancellationToken cancellationToken = default
    ) =>
        await ReadAtMost(stream, maxSize, null, cancellationToken)
        ?? throw new InvalidDataException(
            $"There are more than {Math.Min(maxSize, Array.MaxLength)} bytes to read, which is the limit."
        );

    /// <summary>The rest of a stream as text, with its line ends as they are.</summary>
    /// <exception cref="ArgumentException">There is no such encoding.</exception>
    public static async Task<string> ReadString(
        Stream stream,
        string? encoding = null,
        CancellationToken cancellationToken = default
    )
    {
        if (encoding is not null)
            Charsets.Named(encoding);
        return Charsets.Decode(await ReadBytes(stream, cancellationToken: cancellationToken), encoding);
    }

    /// <summary>A file as text, with its line ends as they are.</summary>
    /// <exception cref="ArgumentException">There is no such encoding.</exception>
    public static async Task<string> ReadString(
        string path,
        string? encoding = null,
        CancellationToken cancellationToken = default
    )
    {
        await using var file = File.OpenRead(path);
        return await ReadString(file, encoding, cancellationToken);
    }

    /// <summary>The lines of the rest of a stream, however they end.</summary>
    public static async Task<IReadOnlyList<string>> ReadLines(
        Stream stream,
        string? encoding = null,
        CancellationToken cancellationToken = default
    ) => SplitLines(await ReadString(stream, encoding, cancellationToken));

    /// <summary>The lines of a file, however they end.</summary>
    public static async Task<IReadOnlyList<string>> ReadLines(
        string path,
        string? encoding = null,
        CancellationToken cancellationToken = default
    ) => SplitLines(await ReadString(path, encoding, cancellationToken));

    /// <summary>The keys and values of a Java properties file. Of a repeated key, the last value counts.</summary>
    public static async Task<IReadOnlyDictionary<string, string>> ReadProperties(
        string path,
        CancellationToken cancellationToken = default
    )
    {
        Dictionary<string, string> values = [];
        var text = TextDecoding.Decode(await File.ReadAllBytesAsync(path, cancellationToken));
        foreach (var property in PropertiesParser.Parse(text))
            values[property.Key] = property.Value;
        return values;
    }

    /// <summary>
    /// Writes a text to a file as UTF-8, as <see cref="Write(string, Stream, CancellationToken)"/> writes a stream.
    /// </summary>
    public static Task Write(string path, string text, CancellationToken cancellationToken = default) =>
        Write(path, new MemoryStream(Encoding.UTF8.GetBytes(text)), cancellationToken);

    /// <summary>
    /// Writes the rest of a stream to a file, creating its folder. A reader finds the old content or the new, never a
    /// part.
    /// </summary>
    public static Task Write(string path, Stream content, CancellationToken cancellationToken = default) =>
        Replace(path, file => content.CopyToAsync(file, cancellationToken));

    /// <summary>Writes a temporary file in the same folder, and renames it once it is complete.</summary>
    internal static async Task Replace(string path, Func<FileStream, Task> write)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var temporary = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            await using (var file = File.Create(temporary))
            {
                // A file that only its owner could read stays so.
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                await write(file);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>
    /// The rest of a stream, or null as soon as it is known to exceed the limit. A declared length reserves no memory.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    internal static async ValueTask<byte[]?> ReadAtMost(
        Stream stream,
        long maxSize,
        long? declaredLength,
        CancellationToken cancellationToken
    )
    {
        maxSize = Math.Min(maxSize, Array.MaxLength - 1);
        if (declaredLength > maxSize)
            return null;
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var length = 0;
        try
        {
            while (true)
            {
                var read = await stream.ReadAsync(buffer.AsMemory(length), cancellationToken);
                if (read == 0)
                    break;

                length += read;
                if (length > maxSize)
                    return null;
                if (length < buffer.Length)
                    continue;
                var larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(2L * length, maxSize + 1));
                buffer.CopyTo(larger, 0);
                ArrayPool<byte>.Shared.Return(buffer);
                buffer = larger;
            }

            return buffer[..length];
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static string[] SplitLines(string text)
    {
        var lines = TextDecoding.Normalize(text).Split('\n');
        return lines[^1].Length == 0 ? lines[..^1] : lines;
    }
}
