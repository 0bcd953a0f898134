using System.Globalization;
using System.Text;

namespace Ludo;

/// <summary>Makes a name that a visitor gave safe as a file's name on any system.</summary>
internal static class FileNames
{
    private const int MaxNameBytes = 200;

    public static string Sanitize(string given)
    {
        // Format characters are invisible, and one of them shows "gpj.exe" as "exe.jpg".
        var runes = given[(given.AsSpan().LastIndexOfAny('/', '\\') + 1)..]
            .EnumerateRunes()
            .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            .Select(rune =>
                Rune.IsControl(rune) || rune.Value is '<' or '>' or ':' or '"' or '|' or '?' or '*' or 0x2028 or 0x2029
                    ? "_"
                    : rune.ToString()
            );
        var name = string.Concat(runes).TrimStart('.', ' ', '-').TrimEnd('.', ' ');
        if (Encoding.UTF8.GetByteCount(name) > MaxNameBytes)
        {
            var extension = Path.GetExtension(name) is { Length: <= 16 } own ? own : "";
            var room = MaxNameBytes - Encoding.UTF8.GetByteCount(extension);
            var kept = new StringBuilder();
            foreach (var rune in name[..^extension.Length].EnumerateRunes())
            {
                room -= rune.Utf8SequenceLength;
                if (room < 0)
                    break;

                kept.Append(rune.ToString());
            }

            name = kept.ToString().TrimEnd('.', ' ') + extension;
        }

        var stem = name.Split('.')[0].TrimEnd().ToUpperInvariant();
        var isDevice =
            stem is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$"
            || (stem.Length == 4 && stem[..3] is "COM" or "LPT" && char.IsNumber(stem[3]));
        if (name.Length == 0)
            return "file";

        return isDevice ? "_" + name : name;
    }
}
