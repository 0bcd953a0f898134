using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Finds the line on which the end of an expression, a tag, a script or a comment was left out.</summary>
/// <remarks>
/// The scanner reads on past such a typo, and stops at the end of the file or at something unrelated.
/// </remarks>
internal static class UnclosedDelimiters
{
    private static readonly Regex Markup = new(@"^[ \t]*(?:<[a-zA-Z/!]|#)|[$#@&%*]\{", RegexOptions.Multiline);
    private static readonly Regex EndsMidway = new(@"(?:[,(\[{?:+&|.]|=>)\s*\z");
    private static readonly Regex StartsMidway = new("""\A\s*(?:[)\].?:+]|&&|\|\||/\s*\z|['"]?[\w-]+['"]?:\s*\S)""");

    /// <summary>Whether code that does not parse has swallowed later lines of the template.</summary>
    public static bool RunsIntoMarkup(string code) =>
        code.IndexOf('\n') is >= 0 and var lineEnd && Markup.IsMatch(code, lineEnd + 1);

    /// <summary>The error for <c>${</c>, <c>#{</c>, <c>@{</c> or <c>&amp;{</c>.</summary>
    public static DiagnosticException InBraces(string text, Snippet opening)
    {
        var lines = CodeLines(text, opening);
        var last = 0;
        while (last + 1 < lines.Count && !HasOpenQuote(lines[last]) && Continues(lines[last], lines[last + 1]))
            last++;
        return Unclosed(opening, last == 0 ? opening : lines[last].Trim(), "}");
    }

    /// <summary>The error for <c>%{</c>.</summary>
    public static DiagnosticException InScript(string text, Snippet opening)
    {
        var lines = CodeLines(text, opening);
        var last = lines.FindIndex(line => HasOpenQuote(line) || line.Text.Contains("}%"));
        var lastBrace = lines.FindLastIndex(line => line.Text.TrimEnd() is [.., '}' or '%']);

        // An apostrophe in the text after the script's intended end is no open quote.
        if (last < 0 || (lastBrace >= 0 && lastBrace < last && !lines.Exists(line => line.Text.Contains("}%"))))
            last = lastBrace;
        return Unclosed(opening, last <= 0 ? opening : lines[last].Trim(), "}%");
    }

    /// <summary>Gives the position after a comment, and rejects one that ends only with the next comment.</summary>
    public static int EndOfComment(string text, Snippet opening)
    {
        var end = text.IndexOf("}*", opening.End, StringComparison.Ordinal);
        var next = text.IndexOf(
            "*{",
            opening.End,
            (end < 0 ? text.Length : end) - opening.End,
            StringComparison.Ordinal
        );
        if (end >= 0 && next < 0)
            return end + 2;

        var half = FindPartialEnd(text, opening.End, next < 0 ? text.Length : next);
        if (end >= 0 && half < 0)
            return end + 2;
        var isOnLaterLine = half >= 0 && text.IndexOf('\n', opening.End, half - opening.End) >= 0;
        throw Unclosed(opening, isOnLaterLine ? new Snippet(half, text.Substring(half, 1)) : opening, "}*");
    }

    // A brace that closes the comment's own, or a lone star at the end of a line.
    private static int FindPartialEnd(string text, int start, int end)
    {
        var depth = 0;
        for (var i = start; i < end; i++)
        {
            if (text[i] == '{')
                depth++;
            if (text[i] == '}')
                depth--;
            if (depth < 0)
                return i;
            var endsLine = i + 1 == text.Length || text[i + 1] == '\n';
            if (endsLine && text[i] == '*' && text[i - 1] == ' ' && !IsBullet(text, i))
                return i;
        }

        return -1;
    }

    private static bool IsBullet(string text, int star) =>
        text.Substring(text.LastIndexOf('\n', star) + 1).TrimStart(' ', '\t') is ['*', ..];

    private static DiagnosticException Unclosed(Snippet opening, Snippet at, string closing)
    {
        var first = opening.Text[opening.Text.Length - 2];
        var message =
            at == opening
                ? $"This {opening.Text} is never closed, or a quote inside it is not. End it with {closing}. "
                    + "If it is meant "
                    + $"as text, put a space between its characters, or write ${{'{first}'}}{opening.Text.Last()}."
                : $"The {opening.Text} above is never closed, or a quote on this line is not. End it with {closing}.";
        return new DiagnosticException(TemplateDiagnostics.UnclosedDelimiter, at, message);
    }

    // The rest of the opening's line, and the lines after it up to the first that looks like the template's text.
    private static List<Snippet> CodeLines(string text, Snippet opening)
    {
        var lines = new List<Snippet>();
        var start = opening.End;
        foreach (var line in text.Substring(start, Math.Min(CodeScanner.MaxLength, text.Length - start)).Split('\n'))
        {
            if (lines.Count > 0 && Markup.IsMatch(line))
                break;
            lines.Add(new Snippet(start, line));
            start += line.Length + 1;
        }

        return lines;
    }

    private static bool Continues(Snippet line, Snippet next) =>
        !line.Text.Contains("</")
        && next.Text.Trim().Length > 0
        && (line.Text.Trim().Length == 0 || EndsMidway.IsMatch(line.Text) || StartsMidway.IsMatch(next.Text));

    private static bool HasOpenQuote(Snippet line)
    {
        var quote = '\0';
        for (var i = 0; i < line.Text.Length; i++)
        {
            var c = line.Text[i];
            if (quote == '\0' && c == '/' && line.Text.Substring(i) is ['/', '/', ..])
                break;
            if (c == '\\')
                i++;
            else if (c == quote)
                quote = '\0';
            else if (quote == '\0' && c is '\'' or '"')
                quote = c;
        }

        return quote != '\0';
    }
}
