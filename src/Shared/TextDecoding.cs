using System.Text;

#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>The one place where a user's file becomes text, however it was saved.</summary>
internal static class TextDecoding
{
    // Windows-1252 differs from Latin-1 only in 0x80 to 0x9F.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    /// <summary>The text of a file in any encoding that <see cref="Characters"/> reads, with LF line ends.</summary>
    public static string Decode(byte[] bytes) => Normalize(Characters(bytes));

    /// <summary>Reads UTF-8, UTF-16 and UTF-32, and Windows-1252 when the bytes are none of these.</summary>
    public static string Characters(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => DecodeNarrow(bytes),
        };

    /// <summary>Drops byte order marks and a DOS end-of-file mark, and makes every line end in LF.</summary>
    public static string Normalize(string text) =>
        text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>The bytes behind a text that was read as one of the single-byte encodings or as plain ASCII.</summary>
    public static byte[] SingleBytes(string text) =>
        [.. text.Select(c => (byte)(Windows1252.IndexOf(c) is >= 0 and var i ? 0x80 + i : c))];

    private static string DecodeNarrow(byte[] bytes)
    {
        try
        {
            return StrictUtf8.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            var start = bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
            return new string([
                .. bytes.Skip(start).Select(b => b is >= 0x80 and <= 0x9F ? Windows1252[b - 0x80] : (char)b),
            ]);
        }
    }
}
