namespace Ludo.Images.Tests;

/// <summary>Makes image files whose content can be told from a few pixels.</summary>
internal static class Samples
{
    private static readonly Dictionary<char, SKColor> Colors = new()
    {
        ['R'] = SKColors.Red,
        ['G'] = SKColors.Lime,
        ['B'] = SKColors.Blue,
        ['K'] = SKColors.Black,
        ['W'] = SKColors.White,
        ['-'] = SKColors.Empty,
    };

    /// <summary>A grid of square cells, written as rows of letters: <c>RG BK</c>. A dash is transparent.</summary>
    public static byte[] Grid(
        string rows,
        SKEncodedImageFormat format = SKEncodedImageFormat.Png,
        int width = 40,
        int height = 40
    )
    {
        var cells = rows.Split(' ');
        using var bitmap = new SKBitmap(cells[0].Length * width, cells.Length * height);
        foreach (var (y, row) in cells.Index())
        {
            foreach (var (x, letter) in row.Index())
                bitmap.Erase(Colors[letter], SKRectI.Create(x * width, y * height, width, height));
        }

        using var file = bitmap.Encode(format, 95);
        return file.ToArray();
    }

    /// <summary>
    /// A file's size, and the nearest colour at the middle of each cell of a grid: <c>80x80 RG BK</c>.
    /// </summary>
    public static string Describe(byte[] file, int across, int down)
    {
        using var bitmap = SKBitmap.Decode(file);
        char At(int x, int y) =>
            Nearest(bitmap.GetPixel((int)((x + 0.5) * bitmap.Width / across), (int)((y + 0.5) * bitmap.Height / down)));
        var rows = Enumerable
            .Range(0, down)
            .Select(y => string.Concat(Enumerable.Range(0, across).Select(x => At(x, y))));
        return $"{bitmap.Width}x{bitmap.Height} {string.Join(' ', rows)}";
    }

    /// <summary>A JPEG with an EXIF block that holds an orientation, as a camera writes one.</summary>
    public static byte[] WithOrientation(byte[] jpeg, byte orientation) =>
        [
            0xFF,
            0xD8,
            0xFF,
            0xE1,
            0,
            34,
            .. "Exif\0\0MM\0*"u8,
            0,
            0,
            0,
            8,
            0,
            1,
            0x01,
            0x12,
            0,
            3,
            0,
            0,
            0,
            1,
            0,
            orientation,
            0,
            0,
            0,
            0,
            0,
            0,
            .. jpeg[2..],
        ];

    private static char Nearest(SKColor pixel) =>
        Colors
            .MinBy(each =>
                Math.Abs(each.Value.Red - pixel.Red)
                + Math.Abs(each.Value.Green - pixel.Green)
                + Math.Abs(each.Value.Blue - pixel.Blue)
                + Math.Abs(each.Value.Alpha - pixel.Alpha)
            )
            .Key;
}
