using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// Follows a template's text just far enough to tell its delimiters from the same characters in CSS and JavaScript.
/// </summary>
internal sealed class EmbeddedCode
{
    private static readonly Regex Boundary = new(
        @"</?(?:style|script)(?![\w-])|`",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex Declarations = new(
        @"\G\s*(?:/\*[^{}]*?\*/\s*)?[a-zA-Z-][\w-]*\s*:(?:[^{}]|[$@]\{[^{}]*\})*\}"
    );
    private static readonly Regex RestOfSelector = new(@"\G(?::|\s*[,>+~{])");

    private bool isInStyle;
    private bool isInScript;
    private int styleDepth;

    /// <summary>Whether an odd number of backticks has been passed in this script.</summary>
    public bool MayBeInTemplateLiteral { get; private set; }

    public void Advance(string text)
    {
        var styleStart = 0;
        foreach (Match match in Boundary.Matches(text))
        {
            MayBeInTemplateLiteral = match.Value == "`" && !MayBeInTemplateLiteral;
            if (match.Value == "`")
                continue;
            isInStyle = match.Value.Equals("<style", StringComparison.OrdinalIgnoreCase);
            isInScript = match.Value.Equals("<script", StringComparison.OrdinalIgnoreCase);
            styleStart = match.Index;
            styleDepth = 0;
        }

        if (isInStyle)
            styleDepth += text.Skip(styleStart).Sum(DepthChange);
    }

    /// <summary>Whether what looks like a delimiter belongs to the style or the script around it.</summary>
    public bool Owns(string text, Snippet opening) => IsCssRule(text, opening) || IsBlockComment(text, opening);

    private static int DepthChange(char c) =>
        c switch
        {
            '{' => 1,
            '}' => -1,
            _ => 0,
        };

    // As in /*{a: 1}*/ or /**{@link a} */. In a script, one that ends its line may be meant to leave a harmless //.
    private bool IsBlockComment(string text, Snippet opening)
    {
        if (!(isInStyle || isInScript) || opening.Text != "*{")
            return false;
        if (text.Substring(opening.Start - 2, 2) is not ([_, '/'] or "/*"))
            return false;
        var end = text.IndexOf("*/", opening.End, StringComparison.Ordinal);
        var ownEnd = text.IndexOf("}*", opening.End, StringComparison.Ordinal);
        if (end < 0 || (ownEnd >= 0 && ownEnd + 1 < end))
            return false;
        var endsLine = end + 2 == text.Length || text[end + 2] == '\n';
        return isInStyle || ownEnd + 1 != end || !endsLine;
    }

    // The end of a selector and the start of its rule, as in *{margin:0} or 50%{top:0}.
    private bool IsCssRule(string text, Snippet opening)
    {
        if (!isInStyle || opening.Text is not ("*{" or "%{"))
            return false;
        if (Declarations.Match(text, opening.End) is not { Success: true } rule)
            return false;
        var end = rule.Index + rule.Length;
        var next = end < text.Length ? text[end] : '\0';
        if (opening.Text == "%{")
            return char.IsDigit(text[opening.Start - 1]) && next != '%';
        if (next != '*')
            return !IsLongerComment(text, opening, end);

        // In *{color:red}* the star ends a comment, unless a selector goes on from it.
        var isTight = !char.IsWhiteSpace(text[opening.End]);
        return RestOfSelector.IsMatch(text, end + 1)
            || (isTight && styleDepth == 0 && text.Substring(end + 1) is ['.' or '[', ..]);
    }

    // As in *{ was: red } p { color: blue }*, which hides the end of one rule and the start of the next.
    private bool IsLongerComment(string text, Snippet opening, int ruleEnd)
    {
        var before = text.Substring(0, opening.Start).TrimEnd();
        var followsDeclaration = styleDepth > 0 && before is [.., ';'];
        return followsDeclaration && text.IndexOf("}*", ruleEnd, StringComparison.Ordinal) >= 0;
    }
}
