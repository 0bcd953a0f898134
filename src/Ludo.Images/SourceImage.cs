using SkiaSharp;

namespace Ludo.Images;

/// <summary>An image file, from which a part can be drawn at any size.</summary>
/// <param name="Content">The file.</param>
/// <param name="Stored">Its size before it is turned upright.</param>
/// <param name="Origin">Its EXIF orientation.</param>
/// <param name="Reader">The reader that enforces the limits.</param>
internal sealed record SourceImage(byte[] Content, SKSizeI Stored, SKEncodedOrigin Origin, ImageReader Reader)
{
    public SKSizeI Upright => Origin >= SKEncodedOrigin.LeftTop ? new(Stored.Height, Stored.Width) : Stored;

    private SKMatrix ToUpright =>
        Origin switch
        {
            SKEncodedOrigin.TopRight => Affine(-1, 0, Stored.Width, 0, 1, 0),
            SKEncodedOrigin.BottomRight => Affine(-1, 0, Stored.Width, 0, -1, Stored.Height),
            SKEncodedOrigin.BottomLeft => Affine(1, 0, 0, 0, -1, Stored.Height),
            SKEncodedOrigin.LeftTop => Affine(0, 1, 0, 1, 0, 0),
            SKEncodedOrigin.RightTop => Affine(0, -1, Stored.Height, 1, 0, 0),
            SKEncodedOrigin.RightBottom => Affine(0, -1, Stored.Height, -1, 0, Stored.Width),
            SKEncodedOrigin.LeftBottom => Affine(0, 1, 0, -1, 0, Stored.Width),
            _ => SKMatrix.Identity,
        };

    /// <summary>
    /// A decoder. Skia has more of them, for icons and cameras' raw files, which a visitor's upload has no need to
    /// reach.
    /// </summary>
    public static SKCodec Open(byte[] content)
    {
        var start = content.AsSpan();
        var isKnown =
            start is [0xFF, 0xD8, 0xFF, ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..]
            || start.StartsWith("GIF8"u8)
            || start.StartsWith("BM"u8)
            || (start.Length > 12 && start.StartsWith("RIFF"u8) && start[8..].StartsWith("WEBP"u8));
        if (!isKnown)
            throw new ImageException("The file is not a JPEG, PNG, WebP, GIF or BMP image.");
        using var data = SKData.CreateCopy(content);
        return SKCodec.Create(data) ?? throw Damaged();
    }

    /// <summary>Draws a part of the upright image over the whole of a canvas of some size.</summary>
    public void Draw(SKCanvas canvas, SKRect part, SKSizeI size)
    {
        var scaleX = size.Width / part.Width;
        var scaleY = size.Height / part.Height;
        using var decoded = Decode(Math.Max(scaleX, scaleY));
        canvas.Scale(scaleX, scaleY);
        canvas.Translate(-part.Left, -part.Top);
        canvas.Concat(ToUpright);
        canvas.Scale((float)Stored.Width / decoded.Width, (float)Stored.Height / decoded.Height);

        // Mipmaps let every pixel count when shrinking, so that fine patterns do not turn into noise.
        var sampling = (scaleX, scaleY) switch
        {
            (1, 1) => new SKSamplingOptions(SKFilterMode.Nearest),
            (>= 1, >= 1) => new SKSamplingOptions(SKCubicResampler.Mitchell),
            _ => new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear),
        };
        using var image = SKImage.FromBitmap(decoded);
        using var shader = image.ToShader(SKShaderTileMode.Clamp, SKShaderTileMode.Clamp, sampling);
        using var paint = new SKPaint { Shader = shader };
        canvas.DrawPaint(paint);
    }

    private static ImageException Damaged() => new("The image is damaged, or cut short.");

    private static SKMatrix Affine(float xByX, float xByY, float x, float yByX, float yByY, float y) =>
        new(xByX, xByY, x, yByX, yByY, y, 0, 0, 1);

    private SKBitmap Decode(float scale)
    {
        using var codec = Open(Content);

        // JPEG and WebP can be decoded smaller, in a fraction of the time and the memory. Twice what is needed keeps
        // the result sharp.
        var size = codec.GetScaledDimensions(Math.Min(1, 2 * scale));
        using var colors = SKColorSpace.CreateSrgb();
        var bitmap = new SKBitmap(
            new SKImageInfo(size.Width, size.Height, SKColorType.Rgba8888, SKAlphaType.Premul, colors)
        );
        if (codec.GetPixels(bitmap.Info, bitmap.GetPixels()) != SKCodecResult.Success)
        {
            bitmap.Dispose();
            throw Damaged();
        }

        bitmap.SetImmutable();
        return bitmap;
    }
}
