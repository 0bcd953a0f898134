using System.Globalization;
using System.Security.Cryptography;
using SkiaSharp;

namespace Ludo.Images;

/// <summary>Draws letters that lean, differ in size and ride a wave, with lines through them.</summary>
internal static class CaptchaDrawing
{
    public static byte[] Png(string text, CaptchaStyle style) =>
        Drawing.Encode(style.Width, style.Height, ImageFormat.Png, 100, canvas =>
        {
            if (style.Background is not null)
                canvas.Clear(Color(style.Background));
            var cell = style.Width / (text.Length + 0.6f);
            var unit = Math.Min(cell / (Glyphs.Width + 3.4f), style.Height / (Glyphs.Height + 7));
            using var pen = new SKPaint
            {
                Color = Color(style.Color),
                IsAntialias = true,
                IsStroke = true,
                StrokeCap = SKStrokeCap.Round,
            };

            var phase = RandomBetween(0, MathF.Tau);
            var length = RandomBetween(2.2f, 3) * unit;
            SKPoint Wave(SKPoint at) =>
                at
                + new SKPoint(
                    unit * 0.45f * MathF.Sin(phase + (at.Y / length)),
                    unit * 0.5f * MathF.Sin(phase + (at.X / length))
                );
            foreach (var (index, letter) in text.Index())
            {
                var transform = SKMatrix
                    .CreateTranslation(-Glyphs.Width / 2, -Glyphs.Height / 2)
                    .PostConcat(
                        SKMatrix.CreateScale(unit * RandomBetween(0.9f, 1.1f), unit * RandomBetween(0.9f, 1.15f))
                    )
                    .PostConcat(SKMatrix.CreateRotationDegrees(RandomBetween(-16, 16)))
                    .PostConcat(
                        SKMatrix.CreateTranslation(
                            cell * (index + 0.8f),
                            (style.Height / 2f) + (unit * RandomBetween(-1.3f, 1.3f))
                        )
                    );
                pen.StrokeWidth = unit * RandomBetween(0.85f, 1.1f);
                Trace(canvas, Glyphs.PathOf(letter), point => Wave(transform.MapPoint(point)), pen);
            }

            pen.StrokeWidth = unit * 0.4f;
            for (var line = 0; line < style.Noise; line++)
            {
                var curve = string.Create(
                    CultureInfo.InvariantCulture,
                    $"M0 {RandomBetween(3, 7)}C3 {RandomBetween(-2, 12)} "
                        + $"7 {RandomBetween(-2, 12)} 10 {RandomBetween(3, 7)}"
                );
                Trace(canvas, curve, point => Wave(new(point.X * style.Width / 10, point.Y * style.Height / 10)), pen);
            }
        });

    // Point by point, so that straight strokes bend too.
    private static void Trace(SKCanvas canvas, string svgPath, Func<SKPoint, SKPoint> move, SKPaint pen)
    {
        using var path = SKPath.ParseSvgPathData(svgPath);
        using var stroke = new SKPathMeasure(path, forceClosed: false, resScale: 50);
        do
        {
            var steps = (int)(stroke.Length * 5) + 1;
            var points = Enumerable
                .Range(0, steps + 1)
                .Select(step => move(stroke.GetPosition(stroke.Length * step / steps)));
            canvas.DrawPoints(SKPointMode.Polygon, [.. points], pen);
        } while (stroke.NextContour());
    }

    private static float RandomBetween(float min, float max) =>
        min + ((max - min) * RandomNumberGenerator.GetInt32(1001) / 1000);

    private static SKColor Color(string text) =>
        text.Length is 4 or 7 && SKColor.TryParse(text, out var color)
            ? color
            : throw new ArgumentException($"'{text}' is not a colour. Write it like #224466.");
}
