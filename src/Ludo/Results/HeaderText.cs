using System.Globalization;
using System.Text;

namespace Ludo;

/// <summary>Puts any text into a header, where it stays text.</summary>
internal static class HeaderText
{
    /// <summary>
    /// The value of <c>Content-Disposition</c>: all ASCII, with the exact name in RFC 8187's form when the plain one
    /// differs.
    /// </summary>
    public static string Disposition(string? fileName, bool inline)
    {
        var kind = inline ? "inline" : "attachment";
        if (fileName is null)
            return kind;
        var name = string.Concat(fileName.Select(c => char.IsControl(c) || c is '/' or '\\' ? '_' : c));

        // Some browsers decode a percent sign in the plain name.
        var plain = PlainAscii(name).Replace('%', '_');
        return plain == name
            ? $"{kind}; filename=\"{plain}\""
            : $"{kind}; filename=\"{plain}\"; filename*=UTF-8''{Uri.EscapeDataString(name)}";
    }

    /// <summary>
    /// Text that can stand between quotes: accents are dropped, and anything else outside ASCII becomes an underscore.
    /// </summary>
    public static string PlainAscii(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.NonSpacingMark)
                .Select(BaseCharacter)
                .Select(c => c is >= ' ' and < '\u007F' and not ('"' or '\\') ? c : '_')
        );

    private static char BaseCharacter(Rune rune)
    {
        if (Rune.IsLetter(rune))
            return rune.ToString().Normalize(NormalizationForm.FormD)[0];

        return rune.IsAscii ? (char)rune.Value : '_';
    }
}
