using System.Text;

namespace Ludo.Data;

/// <summary>Turns each word of a search into a regular expression that lists every spelling of its letters.</summary>
/// <remarks>
/// Each database has its own idea of case and accents, which depends on its version and its locale. All of them agree
/// on a plain list of characters.
/// </remarks>
internal static class SearchPatterns
{
    private const int MaxLength = 200;
    private const int MaxWords = 10;
    private const string Special = @"\^$.|?*+()[]{}";

    public static IEnumerable<string> Of(string text)
    {
        var runes = text.EnumerateRunes().Take(MaxLength).Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune);
        var words = Letters.Fold(runes).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Distinct().Take(MaxWords).Select(PatternOf);
    }

    private static string PatternOf(string word)
    {
        var letters = word.EnumerateRunes().ToList();
        List<string> parts = [];
        for (var at = 0; at < letters.Count; at++)
        {
            // Of three or more, as in "Massstab", any two may be one ß.
            var run = letters.Skip(at).TakeWhile(letter => letter.Value == 's').Take(MaxLength).Count();
            if (run > 2)
            {
                var either = Letters.SpellingsOf("s") + Letters.SpellingsOf("ss");
                parts.Add($"(?:[{either}]{Letters.AnyMarks}){{{(run + 1) / 2},{run}}}");
                at += run - 1;
                continue;
            }

            var ligatures = at + 1 < letters.Count ? Letters.SpellingsOf($"{letters[at]}{letters[at + 1]}") : "";
            if (ligatures.Length == 0)
            {
                parts.Add(PatternOf(letters, at));
                continue;
            }

            parts.Add($"(?:{PatternOf(letters, at)}{Letters.AnyMarks}{PatternOf(letters, at + 1)}|[{ligatures}])");
            at++;
        }

        // Stored text may have its accents as characters of their own.
        return string.Join(Letters.AnyMarks, parts);
    }

    private static string PatternOf(List<Rune> word, int at)
    {
        var letter = word[at].ToString();
        var spellings = Letters.SpellingsOf(letter);

        // The word may start or end in the middle of a ligature, as "stras" does in "Straße".
        if (at == 0)
            spellings += Letters.LigaturesWhere(pair => pair.EndsWith(letter, StringComparison.Ordinal));
        if (at == word.Count - 1)
            spellings += Letters.LigaturesWhere(pair => pair.StartsWith(letter, StringComparison.Ordinal));

        if (spellings.Length > 1)
            return $"[{spellings}]";
        return Special.Contains(letter, StringComparison.Ordinal) ? $@"\{letter}" : letter;
    }
}
