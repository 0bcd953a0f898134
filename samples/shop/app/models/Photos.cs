/// <summary>The photos for gift cards, in a folder that is not served.</summary>
public sealed class Photos(IImages images, IConfiguration config, LudoEnvironment environment)
{
    private readonly string folder = Path.Combine(
        environment.RootPath,
        config["attachments.path"] ?? "data/attachments"
    );

    /// <summary>
    /// What the first bytes say that a file is. Its name and its content type are only the browser's word.
    /// </summary>
    public static string? ExtensionOf(Upload upload)
    {
        using var content = upload.OpenRead();
        Span<byte> start = stackalloc byte[4];
        return start[..content.ReadAtLeast(start, 4, throwOnEndOfStream: false)] switch
        {
            [0xFF, 0xD8, 0xFF, _] => ".jpg",
            [0x89, (byte)'P', (byte)'N', (byte)'G'] => ".png",
            _ => null,
        };
    }

    /// <summary>A small copy for the order's page; null if the photo is damaged or has too many pixels.</summary>
    public async Task<byte[]?> Thumbnail(Upload photo)
    {
        try
        {
            var picture = await images.Read(photo);
            return picture.Fit(480, 480).WithFormat(ImageFormat.WebP).Encode();
        }
        catch (ImageException)
        {
            return null;
        }
    }

    /// <summary>Keeps a photo and its thumbnail under a new name, and gives that name.</summary>
    public async Task<string> Keep(Upload photo, byte[] thumbnail)
    {
        var name = Guid.NewGuid() + ExtensionOf(photo);
        await photo.SaveAs(Path.Combine(folder, name));
        await File.WriteAllBytesAsync(FindThumbnail(name).FullName, thumbnail);
        return name;
    }

    public FileInfo Find(string name) => new(Path.Combine(folder, name));

    public FileInfo FindThumbnail(string name) => Find(Path.ChangeExtension(name, ".small.webp"));
}
