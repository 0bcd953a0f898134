using System.Text;

namespace Ludo.Data;

/// <summary>Which characters are the same letter apart from case and accents.</summary>
internal static class Letters
{
    /// <summary>A pattern for combining accents, and for the vowel points of Hebrew and Arabic.</summary>
    public const string AnyMarks = "[\u0300-\u036F\u05B0-\u05BD\u05C1\u05C2\u064B-\u065F\u0670]*";

    // Unicode does not decompose these.
    private static readonly Dictionary<char, string> Irregular = new()
    {
        ['ß'] = "ss",
        ['ẞ'] = "ss",
        ['æ'] = "ae",
        ['œ'] = "oe",
        ['ø'] = "o",
        ['ł'] = "l",
        ['đ'] = "d",
        ['ħ'] = "h",
        ['ŧ'] = "t",
        ['ı'] = "i",
        ['ς'] = "σ",
    };

    private static readonly Dictionary<string, string> Spellings = ListSpellings();

    /// <summary>The text in lower case and without accents.</summary>
    public static string Fold(IEnumerable<Rune> text) =>
        string.Concat(text.Select(rune => rune.IsBmp ? Fold((char)rune.Value) : rune.ToString()));

    /// <summary>The characters that fold to a letter, or to a pair of them. Empty for anything else.</summary>
    public static string SpellingsOf(string folded) => Spellings.GetValueOrDefault(folded, "");

    public static string LigaturesWhere(Func<string, bool> matches) =>
        string.Concat(Irregular.Values.Distinct().Where(pair => pair.Length == 2 && matches(pair)).Select(SpellingsOf));

    private static bool IsMark(char c) =>
        c
            is (>= '\u0300' and <= '\u036F')
                or (>= '\u05B0' and <= '\u05BD')
                or '\u05C1'
                or '\u05C2'
                or (>= '\u064B' and <= '\u065F')
                or '\u0670';

    private static string Fold(char c)
    {
        if (!char.IsLetter(c))
            return IsMark(c) ? "" : c.ToString();

        // A Korean syllable decomposes too, but not into accents.
        var parts = c.ToString().Normalize(NormalizationForm.FormD);
        var lower = char.ToLowerInvariant(parts.Skip(1).All(IsMark) && char.IsLetter(parts[0]) ? parts[0] : c);
        return Irregular.GetValueOrDefault(lower) ?? lower.ToString();
    }

    // Most letters, such as those of Chinese, have one spelling and need no entry.
    private static Dictionary<string, string> ListSpellings() =>
        Enumerable
            .Range(0, char.MaxValue)
            .Select(code => (char)code)
            .Where(c => char.IsLetter(c) && Fold(c) != c.ToString())
            .GroupBy(Fold)
            .ToDictionary(
                others => others.Key,
                others => string.Concat(others) + (others.Key.Length == 1 ? others.Key : "")
            );
}
