namespace Ludo.Templates.Tests;

/// <summary>Damages valid files a little, as a slip of the hand or a bad paste does.</summary>
/// <param name="random">The source of every choice.</param>
/// <param name="tokens">Pieces of the files' syntax, to insert.</param>
/// <param name="donors">Valid files, to paste parts of.</param>
internal sealed class Mutator(Random random, IReadOnlyList<string> tokens, IReadOnlyList<string> donors)
{
    private static readonly string[] OddCharacters =
    [
        "\0",
        "\u0085",
        "\u00A0",
        "\u200B",
        "\u2028",
        "\uFEFF",
        "\t",
        "\f",
        "\u001A",
        "é",
        "İ",
        "٣",
        "🍵",
    ];

    public T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public string Mutate(string text)
    {
        var count = random.Next(3) == 0 ? random.Next(2, 6) : 1;
        var position = random.Next(text.Length + 1);
        for (var i = 0; i < count; i++)
        {
            // Faults need several changes in one construct more often than in several.
            position = Math.Clamp(position + random.Next(-8, 9), 0, text.Length);
            text = MutateAt(text, position);
        }

        return text;
    }

    private string MutateAt(string text, int position)
    {
        var rest = text.Length - position;
        var length = Math.Min(rest, random.Next(1, 30));
        return random.Next(12) switch
        {
            0 or 1 => text.Remove(position, Math.Min(rest, 1)),
            2 => text.Remove(position, length),
            3 or 4 or 5 => text.Insert(position, Pick(tokens)),
            6 => ReplaceWord(text, position),
            7 => text.Insert(position, Pick(OddCharacters)),
            8 => text.Insert(position, ((char)random.Next(' ', '~' + 1)).ToString()),
            9 => text.Insert(position, PartOf(Pick(donors))),
            10 => text.Insert(position, text.Substring(position, length)),
            _ => text.Insert(position, string.Concat(Enumerable.Repeat(Pick(tokens), Pick([2, 3, 15, 70, 600])))),
        };
    }

    private string ReplaceWord(string text, int position)
    {
        var start = position;
        var end = position;
        while (start > 0 && char.IsLetterOrDigit(text[start - 1]))
            start--;
        while (end < text.Length && char.IsLetterOrDigit(text[end]))
            end++;
        return text[..start] + Pick(tokens) + text[end..];
    }

    private string PartOf(string donor)
    {
        if (random.Next(2) == 0)
            return Pick(donor.Split('\n'));
        var start = random.Next(donor.Length + 1);
        return donor.Substring(start, Math.Min(donor.Length - start, random.Next(1, 60)));
    }
}
