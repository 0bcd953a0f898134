using System.Text;
using System.Text.RegularExpressions;

namespace Ludo.Libs;

/// <summary>
/// Finds encodings by the names that servers and files really give them, without registering anything for the whole
/// process.
/// </summary>
internal static partial class Charsets
{
    /// <summary>The charset in a content type, however badly the rest of it is written.</summary>
    public static string? Declared(string contentType)
    {
        var parameter = QuotedTextOrCharset()
            .Matches(contentType)
            .FirstOrDefault(match => match.Groups["name"].Success);
        return parameter?.Groups["name"].Value;
    }

    /// <summary>Text in exactly the charset that is named.</summary>
    /// <exception cref="ArgumentException">There is no such charset, or it lacks a character of the text.</exception>
    public static byte[] Encode(string text, string charset)
    {
        var name = Normalize(charset);
        var encoding = name switch
        {
            _ when IsLatin1(name) => Encoding.Latin1,
            _ when IsAscii(name) => Encoding.ASCII,
            _ => Named(charset),
        };
        if (encoding is UTF8Encoding)
            return encoding.GetBytes(text);

        // By default an encoding writes a similar letter, or a question mark.
        var strict = (Encoding)encoding.Clone();
        strict.EncoderFallback = EncoderFallback.ExceptionFallback;
        try
        {
            return strict.GetBytes(text);
        }
        catch (EncoderFallbackException missing)
        {
            var code = missing.IsUnknownSurrogate()
                ? char.ConvertToUtf32(missing.CharUnknownHigh, missing.CharUnknownLow)
                : missing.CharUnknown;
            throw new ArgumentException(
                $"The charset {name} cannot hold the text's character U+{code:X4}. Use charset=utf-8.",
                nameof(text),
                missing
            );
        }
    }

    /// <exception cref="ArgumentException">There is no such encoding.</exception>
    public static Encoding Named(string name) =>
        Find(name)
        ?? throw new ArgumentException(
            $"There is no encoding '{name}'. Write one such as utf-8, windows-1252 or shift_jis.",
            nameof(name)
        );

    public static Encoding? Find(string name)
    {
        name = Normalize(name);
        try
        {
            return name switch
            {
                "utf-8" or "utf8" => Encoding.UTF8,

                // As in browsers: what is said to be one of these is nearly always Windows-1252, which holds them.
                _ when IsLatin1(name) || IsAscii(name) || name == "cp1252" =>
                    CodePagesEncodingProvider.Instance.GetEncoding(1252),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static bool HasByteOrderMark(ReadOnlySpan<byte> bytes) =>
        bytes is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];

    /// <summary>
    /// Reads by the byte order mark, else by the charset if there is such a one, else by what the bytes look like.
    /// </summary>
    public static string Decode(byte[] bytes, string? charset) =>
        charset is not null && !HasByteOrderMark(bytes) && Find(charset) is { } encoding
            ? encoding.GetString(bytes)
            : TextDecoding.Characters(bytes).TrimStart('\uFEFF');

    private static string Normalize(string name) => name.Trim(' ', '"', '\'').ToLowerInvariant();

    private static bool IsLatin1(string name) => name is "iso-8859-1" or "iso8859-1" or "latin1" or "latin-1";

    private static bool IsAscii(string name) => name is "us-ascii" or "ascii";

    // Quoted values are matched so as to be skipped, and the name must not be the end of a longer one.
    [GeneratedRegex(
        """(?:^|[;,\s])charset=(?<name>[^;,]*)|"(?:[^"\\]|\\.)*" """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex QuotedTextOrCharset();
}
