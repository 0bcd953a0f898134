using System.Text;

namespace Ludo;

/// <summary>Keeps a value from giving a URL attribute a scheme that runs code.</summary>
/// <remarks>
/// It reads the attribute from its opening quote, since several values and the text between them can spell one scheme.
/// </remarks>
internal static class UrlSchemes
{
    /// <summary>Replaces what was written from <paramref name="start"/> on, if the attribute now runs code.</summary>
    public static void Neutralise(ref OutputBuffer output, int start)
    {
        if (!output.Written[start..].Contains((byte)':'))
            return;
        if (!RunsCode(output.Written[(output.Written[..start].LastIndexOfAny("\"'"u8) + 1)..]))
            return;
        output.Length = start;
        output.Append("about:invalid"u8);
    }

    // A browser skips blanks and control characters at the start, and tabs and line breaks anywhere.
    private static bool RunsCode(ReadOnlySpan<byte> url)
    {
        Span<byte> head = stackalloc byte[16];
        var length = 0;
        foreach (var b in url)
        {
            if (b is (byte)'\t' or (byte)'\n' or (byte)'\r' || (length == 0 && b <= ' '))
                continue;
            head[length++] = b;
            if (length == head.Length)
                break;
        }

        head = head[..length];
        return Starts(head, "javascript:"u8)
            || Starts(head, "vbscript:"u8)
            || (Starts(head, "data:"u8) && !IsBitmap(head[5..]));
    }

    private static bool IsBitmap(ReadOnlySpan<byte> type) =>
        Starts(type, "image/png;"u8)
        || Starts(type, "image/gif;"u8)
        || Starts(type, "image/jpeg;"u8)
        || Starts(type, "image/webp;"u8)
        || Starts(type, "image/avif;"u8);

    private static bool Starts(ReadOnlySpan<byte> text, ReadOnlySpan<byte> prefix) =>
        text.Length >= prefix.Length && Ascii.EqualsIgnoreCase(text[..prefix.Length], prefix);
}
