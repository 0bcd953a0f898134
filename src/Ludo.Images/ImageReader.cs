using Microsoft.Extensions.Configuration;
using SkiaSharp;

namespace Ludo.Images;

/// <summary>Reads a file's header, and refuses what is too large before any pixel is decoded.</summary>
internal sealed class ImageReader : IImages
{
    private const string PixelsKey = "images.maxPixels";
    private const string SizeKey = "images.maxFileSize";

    private readonly int maxPixels;
    private readonly long maxFileSize;

    public ImageReader(IConfiguration config)
    {
        maxPixels = ImagesSettings.MaxPixels.Read(config);
        maxFileSize = Math.Min(ImagesSettings.MaxFileSize.Read(config), Array.MaxLength);
    }

    public Picture Read(byte[] content)
    {
        CheckFileSize(content.Length);
        using var codec = SourceImage.Open(content);
        var source = new SourceImage(content, codec.Info.Size, codec.EncodedOrigin, this);
        CheckPixels(codec.Info.Width, codec.Info.Height);
        return new Picture(
            source,
            codec.EncodedFormat switch
            {
                SKEncodedImageFormat.Jpeg => ImageFormat.Jpeg,
                SKEncodedImageFormat.Webp => ImageFormat.WebP,
                _ => ImageFormat.Png,
            }
        );
    }

    public async Task<Picture> Read(Stream content, CancellationToken cancellationToken = default)
    {
        if (content.CanSeek)
            CheckFileSize(content.Length - content.Position);
        var bytes = new MemoryStream();
        var buffer = new byte[64 * 1024];
        while (true)
        {
            var read = await content.ReadAsync(buffer, cancellationToken);
            if (read == 0)
                break;

            CheckFileSize(bytes.Length + read);
            bytes.Write(buffer, 0, read);
        }

        return Read(bytes.ToArray());
    }

    public async Task<Picture> Read(string path, CancellationToken cancellationToken = default)
    {
        await using var file = File.OpenRead(path);
        return await Read(file, cancellationToken);
    }

    public async Task<Picture> Read(Upload upload, CancellationToken cancellationToken = default)
    {
        await using var file = upload.OpenRead();
        return await Read(file, cancellationToken);
    }

    public void CheckPixels(int width, int height)
    {
        if ((long)width * height > maxPixels)
            throw new ImageException(
                $"An image of {width} by {height} has more than {maxPixels} pixels, which is the limit ({PixelsKey})."
            );
    }

    private void CheckFileSize(long length)
    {
        if (length > maxFileSize)
            throw new ImageException($"The image has more than {maxFileSize} bytes, which is the limit ({SizeKey}).");
    }
}
