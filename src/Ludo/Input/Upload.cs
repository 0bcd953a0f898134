using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>A file that came with a request. It is on disk, and is deleted when the request is over.</summary>
public sealed class Upload
{
    private readonly string path;

    internal Upload(string path, string fileName, string? contentType, long length)
    {
        this.path = path;
        FileName = FileNames.Sanitize(fileName);
        Length = length;
        ContentType = MediaTypeHeaderValue.TryParse(contentType, out var type)
            ? type.MediaType.ToString().ToLowerInvariant()
            : "application/octet-stream";
    }

    /// <summary>
    /// The name that the visitor gave it, made safe as a file's name on any system: never empty, hidden, a path or a
    /// device.
    /// </summary>
    /// <remarks>Two visitors can still choose the same name, and any extension.</remarks>
    public string FileName { get; }

    /// <summary>
    /// The type that the browser claims, such as <c>image/png</c>. Nothing has checked it against the content.
    /// </summary>
    public string ContentType { get; }

    /// <summary>Its size in bytes.</summary>
    public long Length { get; }

    /// <summary>Opens the content from its start. Dispose of the stream.</summary>
    /// <exception cref="InvalidOperationException">The request is over.</exception>
    public Stream OpenRead()
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (FileNotFoundException gone)
        {
            throw new InvalidOperationException(
                $"The upload '{FileName}' was deleted at the end of its request. Save it with SaveAs in the action.",
                gone
            );
        }
    }

    /// <summary>Copies it to a file, which is replaced if it exists. A missing folder is made.</summary>
    public async Task SaveAs(string path, CancellationToken cancellationToken = default)
    {
        await using var content = OpenRead();
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        await using var copy = File.Create(path);
        await content.CopyToAsync(copy, cancellationToken);
    }
}
