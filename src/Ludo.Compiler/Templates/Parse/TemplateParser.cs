using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Splits a template into text, values, scripts and tags, in one pass and without recursion.</summary>
internal sealed class TemplateParser
{
    private static readonly Regex Opening = new(@"@@\{|[$#@&*%]\{|\{%");
    private static readonly Regex Declaration = new(@"#\{\s*(params|using)\s");
    private static readonly Regex TagName = new(@"\A[\p{L}_][\w.-]*");

    private readonly string text;
    private readonly Stack<(TagNode Tag, List<TemplateNode> Siblings)> open = new();
    private readonly List<Snippet> usings = [];
    private List<TemplateNode> nodes = [];
    private EquatableArray<TemplateParameter>? parameters;
    private int position;

    private TemplateParser(string text) => this.text = text;

    public static Template Parse(SourceFile file)
    {
        var parser = new TemplateParser(file.Text);
        var name = TemplateName.Of(file.Name)!;
        try
        {
            parser.ReadAll();
            return new Template(file, name, parser.parameters ?? [], [.. parser.usings], [.. parser.nodes], null);
        }
        catch (TemplateMistake mistake)
        {
            var parameters = parser.ReadRemainingDeclarations();
            return new Template(file, name, parameters, [.. parser.usings], [], mistake.ToProblem(file));
        }
    }

    private static TemplateMistake Unclosed(Snippet opening, string closing) => new(
        TemplateProblems.UnclosedDelimiter,
        opening,
        $"This {opening.Text} is never closed, or a quote inside it is not. End it with {closing}. "
            + $"If it is meant as text, put a space between its characters, or write ${{'{opening.Text[opening.Text.Length - 2]}'}}{opening.Text.Last()}.");

    private static TemplateMistake Unclosed(TagNode tag, string? closer) => new(
        TemplateProblems.UnclosedTag,
        tag.At,
        (tag.Name.Text, closer) is ("else" or "elseif", "if")
            ? $"#{{{tag.Name.Text}}} is never closed. Each branch is a tag of its own: #{{if x}}...#{{/if}}#{{else}}...#{{/else}}."
            : $"#{{{tag.Name.Text}}} is never closed. Add #{{/{tag.Name.Text}}} after its body, or end it with /}} if it has none.");

    private void ReadAll()
    {
        while (Opening.Match(text, position) is { Success: true } match)
        {
            AddText(match.Index);
            var opening = new Snippet(match.Index, match.Value);
            position = opening.Text switch
            {
                "*{" => AfterNewline(text.IndexOf("}*", opening.End, StringComparison.Ordinal) is >= 0 and var end ? end + 2 : throw Unclosed(opening, "}*")),
                "%{" or "{%" => AfterNewline(ReadScript(opening)),
                _ => ReadBraces(opening),
            };
        }

        AddText(text.Length);
        if (open.Count > 0) throw Unclosed(open.Peek().Tag, null);
        TemplateScripts.CheckBlocks(nodes);
        TemplateScripts.Syntax(text, [.. nodes]);
    }

    // The callers of a broken template still need its parameters. Null if they cannot be read.
    private EquatableArray<TemplateParameter>? ReadRemainingDeclarations()
    {
        open.Clear();
        foreach (var match in Declaration.Matches(text, position).Cast<Match>().Take(CodeScanner.MaxDepth))
        {
            try
            {
                ReadBraces(new Snippet(match.Index, "#{"));
            }
            catch (TemplateMistake)
            {
                if (parameters is null && match.Groups[1].Value == "params") return null;
            }
        }

        return parameters ?? [];
    }

    private void AddText(int end)
    {
        if (end > position) nodes.Add(new TextNode(Between(position, end)));
        position = end;
    }

    private int ReadScript(Snippet opening)
    {
        var end = new CodeScanner(text).FindScriptEnd(opening.End);
        nodes.Add(TemplateScripts.Read(opening, Inside(opening, end, "}%")));
        return end + 2;
    }

    private int ReadBraces(Snippet opening)
    {
        var code = Inside(opening, new CodeScanner(text).FindClosingBrace(opening.End), "}");
        var at = Between(opening.Start, code.End + 1);
        if (opening.Text == "#{")
        {
            ReadTag(at, code.Trim());
            return AfterNewline(at.End);
        }

        if (opening.Text == "&{")
        {
            nodes.Add(new MessageNode(at, TemplateCode.Arguments(code)));
            return at.End;
        }

        var value = TemplateCode.Value(code, opening.Text switch { "${" => ValueKind.Expression, "@{" => ValueKind.Link, _ => ValueKind.AbsoluteLink });

        // ${'$'}{ is how a template writes a delimiter, so that character is the template's own text.
        var isText = value is { Kind: ValueKind.Expression, Literal: "$" or "#" or "@" or "*" or "%" or "{" };
        nodes.Add(isText ? new TextNode(new Snippet(at.Start, value.Literal!)) : new ValueNode(at, value));
        return at.End;
    }

    private void ReadTag(Snippet at, Snippet content)
    {
        if (content.Text is ['/', ..])
        {
            Close(at, content.From(1).Trim().Text);
            return;
        }

        var isEmpty = content.Text is [.., '/'];
        var name = content.Slice(0, TagName.Match(content.Text).Length);
        if (name.Text.Length == 0)
            throw new TemplateMistake(TemplateProblems.UnknownTag, at, "This tag has no name. To write a value use ${...}, and to write #{ as text, ${'#'}{.");
        var rest = content.Slice(name.Text.Length, content.Text.Length - name.Text.Length - (isEmpty ? 1 : 0));
        if (name.Text is "params" or "using")
        {
            Declare(at, name.Text, rest);
            return;
        }

        var tag = new TagNode(at, name, TemplateCode.Arguments(rest), []);
        if (isEmpty)
        {
            nodes.Add(tag);
            return;
        }

        if (open.Count == CodeScanner.MaxDepth)
        {
            throw new TemplateMistake(
                TemplateProblems.OverLimit, at, $"Tags are nested more than {CodeScanner.MaxDepth} deep. Move a part into a tag of its own.");
        }

        open.Push((tag, nodes));
        nodes = [];
    }

    private void Declare(Snippet at, string keyword, Snippet code)
    {
        if (open.Count > 0)
        {
            throw new TemplateMistake(
                TemplateProblems.BadDeclaration, at, $"#{{{keyword}}} applies to the whole template. Move it out of #{{{open.Peek().Tag.Name.Text}}}.");
        }

        if (keyword == "using") usings.Add(TemplateCode.Using(code));
        else if (parameters is null) parameters = TemplateCode.Parameters(code);
        else throw new TemplateMistake(TemplateProblems.BadDeclaration, at, "The template already has a #{params}. Declare all its parameters in one.");
    }

    private void Close(Snippet at, string name)
    {
        if (open.Count == 0 || (name.Length > 0 && !open.Any(outer => outer.Tag.Name.Text == name)))
        {
            var fix = open.Count == 0 ? "Remove it, or check that its opening does not end in /}." : $"Did you mean '#{{/{open.Peek().Tag.Name.Text}}}'?";
            throw new TemplateMistake(TemplateProblems.StrayClose, at, $"#{{/{name}}} closes nothing. {fix}");
        }

        var (tag, siblings) = open.Pop();
        if (name.Length > 0 && name != tag.Name.Text) throw Unclosed(tag, name);
        TemplateScripts.CheckBlocks(nodes);
        siblings.Add(tag with { Body = [.. nodes] });
        nodes = siblings;
    }

    private Snippet Inside(Snippet opening, int end, string closing) =>
        end < 0 ? throw Unclosed(opening, closing)
        : end - opening.End <= CodeScanner.MaxLength ? Between(opening.End, end)
        : throw new TemplateMistake(
            TemplateProblems.OverLimit, opening, $"This {opening.Text} holds more than {CodeScanner.MaxLength} characters. Move the code into C#.");

    private Snippet Between(int start, int end) => new(start, text.Substring(start, end - start));

    private int AfterNewline(int end) => end < text.Length && text[end] == '\n' ? end + 1 : end;
}
