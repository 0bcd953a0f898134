using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Remembers what the parser has passed, to find the typo behind tags that do not balance.</summary>
/// <remarks>The parser notices such a typo at another tag, which is often many lines away.</remarks>
internal sealed class UnbalancedTags
{
    private static readonly Regex BrokenClosing = new(@"(?:#[^{\s]?|\{)/(?<name>[\w./-]*)\}");
    private static readonly Regex BrokenOpening = new(@"(?:#[^{\w]?|\{)(?<name>[\w./-]+)[\s}]");

    private readonly List<Snippet> texts = [];
    private readonly List<TagNode> lackingSlash = [];
    private TagNode? repeatedOpening;

    public void RecordText(Snippet text) => texts.Add(text);

    public void RecordOpening(TagNode tag, TagNode? parent)
    {
        var name = tag.Name.Text;
        if (tag.Arguments.Count == 0 && parent?.Name.Text == name)
            repeatedOpening ??= tag;
        var mayBeEmpty = name is "get" or "set" or "select" || !BuiltInTags.Contains(name);
        if (BuiltInTags.TakesNoBody(name) || (mayBeEmpty && tag.At.Text is [.., ' ', '}']))
            lackingSlash.Add(tag);
    }

    /// <summary>Notes a closing tag that spells out its name, and so is surely meant for that opening.</summary>
    public void RecordNamedClosing(TagNode tag) => lackingSlash.Remove(tag);

    /// <summary>
    /// The error for a tag that is still open at the end of the file, or at the closing of an outer one.
    /// </summary>
    public DiagnosticException Unclosed(IReadOnlyCollection<TagNode> open, string? closing)
    {
        var typo = FindBrokenClosing(open) ?? FindRepeatedOpening() ?? FindBrokenOpening(closing);
        if (typo is not null)
            return typo;

        return NeverClosed(lackingSlash.LastOrDefault() ?? open.First(), closing);
    }

    /// <summary>The error for a closing tag that fits no open one.</summary>
    public DiagnosticException Unmatched(Snippet at, string name, TagNode? innermost)
    {
        var fix = innermost is null
            ? "Remove it, or check that its opening does not end in /}."
            : $"Did you mean '#{{/{innermost.Name.Text}}}'?";
        return FindBrokenOpening(name)
            ?? new DiagnosticException(TemplateDiagnostics.UnmatchedClose, at, $"#{{/{name}}} closes nothing. {fix}");
    }

    private static DiagnosticException NeverClosed(TagNode tag, string? closing)
    {
        var name = tag.Name.Text;
        var fix =
            name is "else" or "elseif" && closing == "if"
                ? "Each branch is a tag of its own: #{if x}...#{/if}#{else}...#{/else}."
                : $"Add #{{/{name}}} after its body, or end it with /}} if it has none.";
        return new DiagnosticException(TemplateDiagnostics.UnclosedTag, tag.At, $"#{{{name}}} is never closed. {fix}");
    }

    private DiagnosticException? FindBrokenClosing(IReadOnlyCollection<TagNode> open)
    {
        if (FindInText(BrokenClosing, name => name == "" || open.Any(tag => tag.Name.Text == name)) is not { } found)
            return null;
        var message = $"'{found.At.Text}' is only text, so a tag is never closed. Write #{{/{found.Name}}}.";
        return new DiagnosticException(TemplateDiagnostics.UnclosedTag, found.At, message);
    }

    private DiagnosticException? FindRepeatedOpening()
    {
        if (repeatedOpening is not { Name.Text: var name })
            return null;
        var message = $"This opens a second #{{{name}}}, and one is never closed. Did you mean '#{{/{name}}}'?";
        return new DiagnosticException(TemplateDiagnostics.UnclosedTag, repeatedOpening.At, message);
    }

    private DiagnosticException? FindBrokenOpening(string? closing)
    {
        if (closing is null)
            return null;
        bool IsName(string name) => closing == "" ? BuiltInTags.Contains(name) : name == closing;
        if (FindInText(BrokenOpening, IsName) is not { } found)
            return null;
        var message =
            $"'{found.At.Text}' is only text, so #{{/{closing}}} closes nothing. Start it with #{{{found.Name}.";
        return new DiagnosticException(TemplateDiagnostics.UnmatchedClose, found.At, message);
    }

    // A match needs its closing brace on the same line with no opening one before it, which rules out CSS
    // such as #list {.
    private (Snippet At, string Name)? FindInText(Regex pattern, Func<string, bool> isName)
    {
        foreach (var text in Enumerable.Reverse(texts))
        {
            foreach (Match match in pattern.Matches(text.Text))
            {
                var name = match.Groups["name"];
                if (!isName(name.Value))
                    continue;
                var next = text.Text.IndexOfAny(['{', '}', '\n'], name.Index);
                if (next >= 0 && text.Text[next] == '}')
                    return (text.Slice(match.Index, match.Length).Trim(), name.Value);
            }
        }

        return null;
    }
}
