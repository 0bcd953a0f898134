using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary>
/// Deals with names that are keywords in C#, such as an action <c>new</c> or a variable <c>event</c>.
/// </summary>
/// <remarks>Roslyn is shown such a name with a capital letter, which keeps every position.</remarks>
internal static class KeywordNames
{
    private const int MaxGuesses = 8;

    private static readonly Regex Member = new(@"(?<=[^.]\.)[a-z]+\b");
    private static readonly Regex Action = new(@"\A[a-z]+(?=\(|\z|\.[^?]*\z)");
    private static readonly Regex Word = new(@"(?<![\w@.'""])[a-z]+\b");

    public static bool IsKeyword(string word) => SyntaxFacts.GetKeywordKind(word) != SyntaxKind.None;

    /// <summary>After a dot, a keyword can only be a name.</summary>
    public static string HideMembers(string code) => Member.Replace(code, Hide);

    /// <summary>So it is at the start of a link.</summary>
    public static string HideAction(string link) => Action.Replace(link, Hide);

    /// <summary>The error for code that does not parse, if it would with one of its keywords as a name.</summary>
    public static DiagnosticException? Explain(Snippet code, Action<Snippet> parse)
    {
        var keywords = Word.Matches(code.Text).Cast<Match>().Where(word => IsKeyword(word.Value));
        foreach (var uses in keywords.GroupBy(word => word.Value).Take(MaxGuesses))
        {
            var guess = Word.Replace(code.Text, word => word.Value == uses.Key ? Hide(word) : word.Value);
            if (Parses(code with { Text = guess }, parse))
                return Error(code.Slice(uses.First().Index, uses.Key.Length));
        }

        return null;
    }

    public static DiagnosticException Error(Snippet keyword) =>
        new(
            TemplateDiagnostics.BadCode,
            keyword,
            $"'{keyword.Text}' is a keyword in C#. To use it as a name, write @{keyword.Text}."
        );

    private static string Hide(Match word) =>
        IsKeyword(word.Value) ? char.ToUpperInvariant(word.Value[0]) + word.Value.Substring(1) : word.Value;

    private static bool Parses(Snippet code, Action<Snippet> parse)
    {
        try
        {
            parse(code);
            return true;
        }
        catch (DiagnosticException)
        {
            return false;
        }
    }
}
