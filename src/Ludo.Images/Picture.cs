using SkiaSharp;

namespace Ludo.Images;

/// <summary>
/// An image, upright as its EXIF orientation says. Each change returns a new picture, and no pixel is touched until one
/// is encoded.
/// </summary>
/// <remarks>
/// What is written is in sRGB, has the first frame of an animation, and has none of the file's metadata, such as where
/// it was taken.
/// </remarks>
public sealed class Picture
{
    private const int DefaultQuality = 85;

    private readonly SourceImage source;

    // What it shows of the upright source.
    private readonly SKRect part;

    internal Picture(SourceImage source, ImageFormat format)
        : this(source, format, SKRect.Create(source.Upright), source.Upright.Width, source.Upright.Height) { }

    private Picture(SourceImage source, ImageFormat format, SKRect part, int width, int height)
    {
        source.Reader.CheckPixels(width, height);
        this.source = source;
        Format = format;
        this.part = part;
        Width = width;
        Height = height;
    }

    /// <summary>Its width in pixels.</summary>
    public int Width { get; }

    /// <summary>Its height in pixels.</summary>
    public int Height { get; }

    /// <summary>
    /// How it is encoded: as the file was, with PNG for a GIF or a BMP, unless <see cref="WithFormat"/> says otherwise.
    /// </summary>
    public ImageFormat Format { get; }

    /// <summary>The type of its format, such as <c>image/png</c>.</summary>
    public string ContentType =>
        Format switch
        {
            ImageFormat.Jpeg => "image/jpeg",
            ImageFormat.Png => "image/png",
            _ => "image/webp",
        };

    /// <summary>The extension of its format, such as <c>.png</c>.</summary>
    public string Extension =>
        Format switch
        {
            ImageFormat.Jpeg => ".jpg",
            ImageFormat.Png => ".png",
            _ => ".webp",
        };

    /// <summary>
    /// The picture at exactly this size. A side that is left out, or negative, keeps the proportions.
    /// </summary>
    /// <exception cref="ImageException">It would exceed <c>images.maxPixels</c>.</exception>
    public Picture Resize(int width = -1, int height = -1)
    {
        ArgumentOutOfRangeException.ThrowIfZero(width);
        ArgumentOutOfRangeException.ThrowIfZero(height);
        return (width, height) switch
        {
            (< 0, < 0) => this,
            (< 0, _) => new(source, Format, part, Pixels((double)Width * height / Height), height),
            (_, < 0) => new(source, Format, part, width, Pixels((double)Height * width / Width)),
            _ => new(source, Format, part, width, height),
        };
    }

    /// <summary>
    /// The whole picture, in its proportions, made small enough for a box. One that fits already is not enlarged.
    /// </summary>
    public Picture Fit(int width, int height)
    {
        CheckSize(width, height);
        var scale = Math.Min(1, Math.Min((double)width / Width, (double)height / Height));
        return Resize(Pixels(Width * scale), Pixels(Height * scale));
    }

    /// <summary>
    /// The picture at exactly this size and not distorted: what does not fit is cut off evenly from both ends.
    /// </summary>
    public Picture Thumbnail(int width, int height)
    {
        CheckSize(width, height);
        var scale = Math.Max((double)width / Width, (double)height / Height);
        var cropWidth = width / scale;
        var cropHeight = height / scale;
        var crop = InSource((Width - cropWidth) / 2, (Height - cropHeight) / 2, cropWidth, cropHeight);
        return new(source, Format, crop, width, height);
    }

    /// <summary>A part of the picture, counted from its top left corner.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The part is not inside the picture.</exception>
    public Picture Crop(int x, int y, int width, int height)
    {
        CheckSize(width, height);
        return x >= 0 && y >= 0 && width <= Width - x && height <= Height - y
            ? new(source, Format, InSource(x, y, width, height), width, height)
            : throw new ArgumentOutOfRangeException(
                null,
                $"{width} by {height} from {x}, {y} is not inside a picture of {Width} by {Height}."
            );
    }

    /// <summary>The picture in another format.</summary>
    public Picture WithFormat(ImageFormat format) => new(source, format, part, Width, Height);

    /// <summary>Draws the picture, and returns the encoded file.</summary>
    /// <param name="quality">From 1 to 100, for JPEG and WebP.</param>
    /// <exception cref="ImageException">The source is damaged, or a side is too long for the format.</exception>
    public byte[] Encode(int quality = DefaultQuality)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(quality, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(quality, 100);
        return Drawing.Encode(Width, Height, Format, quality, canvas => source.Draw(canvas, part, new(Width, Height)));
    }

    /// <summary>The picture as a <c>data:</c> URL.</summary>
    /// <inheritdoc cref="Encode"/>
    public string ToBase64(int quality = DefaultQuality) =>
        $"data:{ContentType};base64,{Convert.ToBase64String(Encode(quality))}";

    /// <summary>
    /// Writes the picture to a <c>.jpg</c>, <c>.png</c> or <c>.webp</c> file, in the format of that extension. A
    /// missing folder is made.
    /// </summary>
    /// <inheritdoc cref="Encode" path="/exception"/>
    public Task SaveAs(string path, int quality = DefaultQuality, CancellationToken cancellationToken = default)
    {
        var format = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".jpg" or ".jpeg" => ImageFormat.Jpeg,
            ".png" => ImageFormat.Png,
            ".webp" => ImageFormat.WebP,
            _ => throw new ArgumentException(
                $"'{Path.GetFileName(path)}' names no format that can be written. End it in .jpg, .png or .webp.",
                nameof(path)
            ),
        };
        var content = WithFormat(format).Encode(quality);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return File.WriteAllBytesAsync(path, content, cancellationToken);
    }

    private static int Pixels(double length) => (int)Math.Clamp(Math.Round(length), 1, int.MaxValue);

    private static void CheckSize(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
    }

    private SKRect InSource(double x, double y, double width, double height)
    {
        var scaleX = (double)part.Width / Width;
        var scaleY = (double)part.Height / Height;
        return SKRect.Create(
            (float)(part.Left + (x * scaleX)),
            (float)(part.Top + (y * scaleY)),
            (float)(width * scaleX),
            (float)(height * scaleY)
        );
    }
}
