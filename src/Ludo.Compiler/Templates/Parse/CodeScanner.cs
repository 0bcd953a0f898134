namespace Ludo.Compiler;

/// <summary>
/// Finds where C# ends inside a template. It knows strings, comments and brackets, and that single quotes make a
/// string.
/// </summary>
internal sealed class CodeScanner(string text)
{
    /// <summary>
    /// The limit on tags inside tags, on braces inside braces, and on type arguments inside type arguments.
    /// </summary>
    public const int MaxDepth = 64;

    /// <summary>The limit on one expression, tag or script.</summary>
    public const int MaxLength = 10_000;

    // Roslyn tries two readings of some brackets, so its time doubles with each level.
    private const int MaxBrackets = 12;

    private int holes;
    private int brackets;
    private int angles;

    /// <summary>The single-quoted strings passed so far, and whether each is inside an interpolated string.</summary>
    public List<(Snippet At, bool IsInInterpolation)> SingleQuoted { get; } = [];

    /// <summary>The position of the brace that closes the code starting here, or -1.</summary>
    public int FindClosingBrace(int start)
    {
        var braces = 0;
        for (var i = start; i >= 0 && i < text.Length; i = Next(i))
        {
            if (text[i] == '}' && braces == 0)
                return i;
            if (text[i] == '}')
                braces--;
            if (text[i] == '{')
                braces++;
            CheckDepth(braces + holes, i);
        }

        return -1;
    }

    /// <summary>The position of the <c>}%</c> or <c>%}</c> that ends the script starting here, or -1.</summary>
    public int FindScriptEnd(int start)
    {
        var inComment = false;
        for (var i = start; i >= 0 && i < text.Length; i = inComment ? i + 1 : Next(i))
        {
            if (Has(i, "}%") || Has(i, "%}"))
                return i;
            inComment = inComment ? text[i] != '\n' : Has(i, "//");
        }

        return -1;
    }

    /// <summary>
    /// The position after the string or comment that starts here, else after this character; -1 if it never ends.
    /// </summary>
    public int Next(int i)
    {
        if (Has(i, "//"))
            return text.IndexOf('\n', i) is >= 0 and var lineEnd ? lineEnd : text.Length;
        if (Has(i, "/*"))
            return text.IndexOf("*/", i + 2, StringComparison.Ordinal) is >= 0 and var end ? end + 2 : -1;
        if (text[i] == '\'')
        {
            var after = SkipString(i + 1, '\'', verbatim: false, interpolated: false);
            if (after > 0)
                SingleQuoted.Add((new Snippet(i, text.Substring(i, after - i)), holes > 0));
            return after;
        }

        CountBrackets(i);
        if (text[i] != '"')
            return i + 1;
        var prefix = text.Substring(Math.Max(0, i - 2), Math.Min(i, 2));
        var isVerbatim = prefix is [.., '@'] or "@$";
        if (isVerbatim || !Has(i, "\"\"\""))
            return SkipString(i + 1, '"', isVerbatim, interpolated: prefix is [.., '$'] or "$@");
        var quotes = 3;
        while (Has(i + quotes, "\""))
            quotes++;
        return text.IndexOf(new string('"', quotes), i + quotes, StringComparison.Ordinal) is >= 0 and var close
            ? close + quotes
            : -1;
    }

    private static void CheckDepth(int depth, int position, int limit = MaxDepth)
    {
        if (depth > limit)
            throw new DiagnosticException(
                TemplateDiagnostics.OverLimit,
                new(position, ""),
                $"Brackets are nested more than {limit} deep. Move this into C#."
            );
    }

    // Roslyn does not guard its stack while it reads type arguments. A character that none can hold shows that each <
    // before it was a comparison.
    private void CountBrackets(int i)
    {
        brackets += text[i] switch
        {
            '(' or '[' => 1,
            ')' or ']' when brackets > 0 => -1,
            _ => 0,
        };
        angles = text[i] switch
        {
            '<' => angles + 1,
            '>' => Math.Max(0, angles - 1),
            ';' or '&' or '|' or '=' or '{' or '}' or '"' => 0,
            _ => angles,
        };
        CheckDepth(brackets, i, MaxBrackets);
        CheckDepth(angles, i);
    }

    private int SkipString(int i, char quote, bool verbatim, bool interpolated)
    {
        for (; i < text.Length; i++)
        {
            var isDoubled = i + 1 < text.Length && text[i + 1] == text[i];
            if (text[i] == quote && !(verbatim && isDoubled))
                return i + 1;
            if (text[i] == '\n' && !verbatim)
                return -1;
            if (text[i] == quote || (text[i] == '\\' && !verbatim) || (text[i] == '{' && interpolated && isDoubled))
            {
                i++;
            }
            else if (text[i] == '{' && interpolated)
            {
                holes++;
                CheckDepth(holes, i);
                i = FindClosingBrace(i + 1);
                holes--;
                if (i < 0)
                    return -1;
            }
        }

        return -1;
    }

    private bool Has(int i, string part) => string.CompareOrdinal(text, i, part, 0, part.Length) == 0;
}
