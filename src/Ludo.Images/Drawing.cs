using SkiaSharp;

namespace Ludo.Images;

/// <summary>Turns what is drawn on a canvas into a file.</summary>
internal static class Drawing
{
    public static byte[] Encode(int width, int height, ImageFormat format, int quality, Action<SKCanvas> draw)
    {
        using var bitmap = new SKBitmap(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Premul));
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(format == ImageFormat.Jpeg ? SKColors.White : SKColors.Transparent);
            draw(canvas);
        }

        var kind = format switch
        {
            ImageFormat.Jpeg => SKEncodedImageFormat.Jpeg,
            ImageFormat.Png => SKEncodedImageFormat.Png,
            _ => SKEncodedImageFormat.Webp,
        };
        using var file = bitmap.Encode(kind, quality);
        return file?.ToArray()
            ?? throw new ImageException($"An image of {width} by {height} is too long for {format}. Make it smaller.");
    }
}
