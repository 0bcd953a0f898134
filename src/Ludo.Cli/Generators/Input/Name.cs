using System.Text.RegularExpressions;
using Humanizer;

namespace Ludo.Cli.Generators;

/// <summary>A name as someone typed it, such as <c>order_line</c>, in each of the spellings that code needs.</summary>
internal sealed partial class Name
{
    // PostgreSQL cuts a name at 63 bytes, and a key's name holds that of its table.
    private const int MaxLength = 50;

    private readonly string[] words;

    private Name(IEnumerable<string> words) => this.words = [.. words];

    /// <summary>OrderLine.</summary>
    public string Pascal => string.Concat(words.Select(Capitalize));

    /// <summary>orderLine.</summary>
    public string Camel => words[0] + string.Concat(words.Skip(1).Select(Capitalize));

    /// <summary>order-line.</summary>
    public string Kebab => string.Join('-', words);

    /// <summary>order_line.</summary>
    public string Snake => string.Join('_', words);

    /// <summary>order line.</summary>
    public string Words => string.Join(' ', words);

    /// <summary>Order line.</summary>
    public string Title => Capitalize(Words);

    /// <param name="text">What was typed.</param>
    /// <param name="role">What it names, for the error: "a model".</param>
    /// <exception cref="LudoException">It cannot be a name in C#.</exception>
    public static Name Parse(string text, string role)
    {
        text = text.Normalize();
        if (Valid().IsMatch(text) && text.Length <= MaxLength)
            return Of(text);

        var rule =
            text.Length > MaxLength
                ? $"Use at most {MaxLength} characters."
                : "Start with a letter, and use only letters, digits, _ and -.";
        throw new LudoException(CliDiagnostics.BadName, $"'{text}' cannot be the name of {role}. {rule}");
    }

    /// <summary>The words of a name that is known to be good.</summary>
    public static Name Of(string text) => new(Word().Matches(text).Select(word => word.Value.ToLowerInvariant()));

    public Name Singular() => WithLast(words[^1].Singularize(inputIsKnownToBePlural: false));

    public Name Plural() => WithLast(words[^1].Pluralize());

    /// <summary>Without its last word, if that is one of these and not the only one.</summary>
    public Name Without(params string[] suffixes) =>
        words.Length > 1 && suffixes.Contains(words[^1]) ? new Name(words[..^1]) : this;

    public override string ToString() => Pascal;

    private static string Capitalize(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    // The singular of "s" is empty.
    private Name WithLast(string word) => word.Length == 0 ? this : new Name([.. words[..^1], word]);

    [GeneratedRegex(@"^\p{L}[\p{L}\p{Mn}\p{Mc}\p{Nd}_ -]*\z")]
    private static partial Regex Valid();

    // An abbreviation is one word, also with a plural's s: URLs. Otherwise a capital starts a word.
    [GeneratedRegex(@"\p{Lu}{2,}s?(?!\p{Ll})\p{Nd}*|\p{Lu}[^\p{Lu}_ -]*|[^\p{Lu}_ -]+")]
    private static partial Regex Word();
}
