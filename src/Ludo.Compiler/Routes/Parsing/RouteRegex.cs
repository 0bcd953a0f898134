using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Reads the regular expressions of a routes file, which may be written for Java.</summary>
internal static class RouteRegex
{
    // One thing that matches one character: a class, an escape, or any other character. A class that is never closed
    // takes the rest.
    private const string Atom =
        @"\[\^?\]?(?:\\.|[^\]\\])*\]?|\\[pP]\{[^}]*\}|\\x[0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\.|[^\\\[]";

    private static readonly Regex Atoms = new(Atom);
    private static readonly Regex Run = new(
        $@"\A(?<atom>{Atom})(?:(?<plus>\+)|(?<star>\*)|\{{(?<min>[0-9]{{1,4}})(?<comma>,(?<max>[0-9]{{1,4}})?)?\}})?\z"
    );
    private static readonly Regex JavaClass = new(@"\\p\{(Lower|Upper|Alpha|Digit|Alnum|XDigit)\}");

    /// <summary>The same pattern for .NET. It always covers the whole value, so anchors are dropped.</summary>
    public static string Translate(string pattern)
    {
        var text = Atoms.Replace(pattern, atom =>
            JavaClass.Replace(atom.Value, name => atom.Value[0] == '[' ? Range(name) : $"[{Range(name)}]")
        );
        if (text.StartsWith("^", StringComparison.Ordinal))
            text = text.Substring(1);
        return text.EndsWith("$", StringComparison.Ordinal) && !text.EndsWith(@"\$", StringComparison.Ordinal)
            ? text.Substring(0, text.Length - 1)
            : text;
    }

    /// <summary>Why a pattern is not valid, or null.</summary>
    public static string? Error(string pattern)
    {
        try
        {
            _ = new Regex(pattern, RegexOptions.ExplicitCapture);
            _ = Create(pattern);
            return null;
        }
        catch (ArgumentException error)
        {
            // The message repeats the pattern before the reason.
            var reason = Regex.Replace(error.Message, @"(?s)\A.*(at offset \d+\. |"" - )", "");
            return reason.TrimEnd('.') + ".";
        }
    }

    public static bool CanMatchSlash(string pattern) =>
        Atoms
            .Matches(pattern)
            .Cast<Match>()
            .Any(atom =>
                atom.Value switch
                {
                    "/" or "." => true,
                    { Length: 1 } => false,
                    var text => Error(text) is not null || IsMatch(text, "/"),
                }
            );

    public static bool IsMatch(string pattern, string text)
    {
        try
        {
            return Regex.IsMatch(
                text,
                Anchored(pattern),
                RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant,
                TimeSpan.FromSeconds(1)
            );
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    /// <summary>
    /// For a pattern that repeats one class, the characters of an encoded path in that class and how many; else null.
    /// </summary>
    public static (string Characters, int Min, int Max)? AsRun(string pattern)
    {
        var run = Run.Match(pattern);
        var atom = run.Groups["atom"].Value;
        if (!run.Success || atom is "|" or "^" or "$" or @"\b" or @"\B" or @"\A" or @"\z" or @"\Z" or @"\G")
            return null;

        int? Number(string group) =>
            run.Groups[group].Success ? int.Parse(run.Groups[group].Value, CultureInfo.InvariantCulture) : null;
        var min = Number("min") ?? (run.Groups["star"].Success ? 0 : 1);
        var unbounded = run.Groups["plus"].Success || run.Groups["star"].Success || run.Groups["comma"].Success;
        var single = Create(atom);
        var characters = Enumerable
            .Range('!', '~' - '!' + 1)
            .Select(c => ((char)c).ToString())
            .Where(c => single.IsMatch(c));
        return (string.Concat(characters), min, Number("max") ?? (unbounded ? int.MaxValue : min));
    }

    private static string Anchored(string pattern) => $@"\A(?:{pattern})\z";

    private static Regex Create(string pattern) =>
        new(Anchored(pattern), RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);

    private static string Range(Match name) =>
        name.Groups[1].Value switch
        {
            "Lower" => "a-z",
            "Upper" => "A-Z",
            "Alpha" => "a-zA-Z",
            "Digit" => "0-9",
            "Alnum" => "a-zA-Z0-9",
            _ => "0-9a-fA-F",
        };
}
