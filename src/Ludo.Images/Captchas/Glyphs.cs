namespace Ludo.Images;

/// <summary>
/// A small alphabet of pen strokes, so that no font is needed. It leaves out what is easily confused, such as O and 0,
/// or S and 5.
/// </summary>
internal static class Glyphs
{
    public const float Width = 6;
    public const float Height = 10;

    // SVG paths, with the origin at the top left.
    private static readonly Dictionary<char, string> Strokes = new()
    {
        ['A'] = "M0 10L3 0L6 10M1 7H5",
        ['C'] = "M6 1.5C3 -2 0 1 0 5S3 12 6 8.5",
        ['E'] = "M5.5 0H0V10H5.5M0 5H4.5",
        ['F'] = "M5.5 0H0V10M0 5H4.5",
        ['H'] = "M0 0V10M6 0V10M0 5H6",
        ['J'] = "M5 0V7C5 11 0 11 0 7.5",
        ['K'] = "M0 0V10M5.5 0L0 6M1.8 4.2L6 10",
        ['L'] = "M0.5 0V10H5.5",
        ['M'] = "M-0.5 10V0L3 7L6.5 0V10",
        ['N'] = "M0 10V0L6 10V0",
        ['P'] = "M0 10V0H2.5C7 0 7 5.5 2.5 5.5H0",
        ['R'] = "M0 10V0H2.5C6.7 0 6.7 5.2 2.5 5.2H0M2.7 5.2L6 10",
        ['T'] = "M0 0H6M3 0V10",
        ['U'] = "M0 0V6.5C0 11.2 6 11.2 6 6.5V0",
        ['W'] = "M-1 0L1 10L3 2.5L5 10L7 0",
        ['X'] = "M0 0L6 10M6 0L0 10",
        ['Y'] = "M0 0L3 5L6 0M3 5V10",
        ['3'] = "M0.3 1.3C3 -2 9 2.5 2.3 4.8C9 6 4 13 0 8.6",
        ['4'] = "M4.5 10V0L0 7H6.2",
        ['6'] = "M5 0.3C1 -1 0 4 0 6.8C0 11 5.8 11 5.8 6.9C5.8 3 1 3 0 6.5",
        ['7'] = "M0 0H6L2 10",
        ['8'] = "M3 4.7C-1 3.5 0 0 3 0S7 3.5 3 4.7C-1.5 6 -0.5 10 3 10S7.5 6 3 4.7",
        ['9'] = "M1 9.7C5 11 6 6 6 3.2C6 -1 0.2 -1 0.2 3.1C0.2 7 5 7 6 3.5",
    };

    public static string Letters { get; } = string.Concat(Strokes.Keys);

    public static string PathOf(char letter) => Strokes[letter];
}
