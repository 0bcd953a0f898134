using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>
/// Translates the parts of Java's date and number patterns that .NET would print wrongly. The rest is the same in both.
/// </summary>
internal static partial class JavaPatterns
{
    public static string Date(string pattern) =>
        pattern.AsSpan().ContainsAny("EaSXZ") ? DateLetters().Replace(pattern, Translate) : pattern;

    // Java prints a zero for "#,###"; .NET prints nothing.
    public static string Number(string pattern) =>
        pattern.Contains('#') ? LastOptionalDigit().Replace(pattern, "0") : pattern;

    private static string Translate(Match match) =>
        match.Value[0] switch
        {
            'E' => match.Length > 3 ? "dddd" : "ddd",
            'a' => "tt",
            'S' => new string('f', Math.Min(match.Length, 7)),
            'X' or 'Z' => "zzz",
            _ => match.Value,
        };

    [GeneratedRegex(@"'[^']*'|""[^""]*""|\\.|E+|a+|S+|X+|Z+")]
    private static partial Regex DateLetters();

    [GeneratedRegex(@"(?<=\A[^0.']*)#(?![#,0])")]
    private static partial Regex LastOptionalDigit();
}
