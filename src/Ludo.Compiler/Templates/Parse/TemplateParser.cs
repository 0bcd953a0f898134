using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Splits a template into text, values, scripts and tags, in one pass and without recursion.</summary>
internal sealed class TemplateParser
{
    private static readonly Regex Opening = new(@"@@\{|[$#@&*%]\{|\{%");
    private static readonly Regex Declaration = new(@"#\{\s*(params|using)\s");
    private static readonly Regex TagName = new(@"\A\w[\w.-]*(?:/\w[\w.-]*)*");

    private readonly string text;
    private readonly Stack<(TagNode Tag, List<TemplateNode> Siblings)> open = new();
    private readonly List<Snippet> usings = [];
    private readonly UnbalancedTags unbalanced = new();
    private readonly EmbeddedCode embedded = new();
    private List<TemplateNode> nodes = [];
    private Snippet? mismatchedTag;
    private EquatableArray<TemplateParameter>? parameters;
    private int position;

    private TemplateParser(string text) => this.text = text;

    public static Template Parse(SourceFile file) => CrashGuard.Run(
        file.Path,
        () => Read(file),
        crash => new Template(file, TemplateName.Of(file.Name)!, null, [], [], crash));

    private static Template Read(SourceFile file)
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
            var mismatched = parser.mismatchedTag;
            var parameters = parser.ReadRemainingDeclarations();
            return new Template(file, name, parameters, [.. parser.usings], [], mistake.ToProblem(file))
            {
                MismatchedTag = mismatched,
            };
        }
    }

    private static T Parse<T>(Snippet code, Func<Snippet, T> parse)
    {
        try
        {
            return parse(code);
        }
        catch (TemplateMistake) when (!UnclosedDelimiters.RunsIntoMarkup(code.Text))
        {
            if (KeywordNames.Explain(code, guess => parse(guess)) is { } keyword) throw keyword;
            throw;
        }
    }

    private void ReadAll()
    {
        var searchStart = 0;
        var passed = 0;
        while (Opening.Match(text, searchStart) is { Success: true } match)
        {
            var opening = new Snippet(match.Index, match.Value);
            embedded.Pass(text.Substring(passed, opening.Start - passed));
            if (embedded.Owns(text, opening))
            {
                passed = opening.Start;
                searchStart = opening.End;
                continue;
            }

            AddText(opening.Start);
            position = opening.Text switch
            {
                "*{" => AfterNewline(UnclosedDelimiters.EndOfComment(text, opening)),
                "%{" or "{%" => AfterNewline(ReadScript(opening)),
                _ => ReadBraces(opening),
            };
            passed = position;
            searchStart = position;
        }

        AddText(text.Length);
        if (open.Count > 0) throw Unclosed(closing: null);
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
        if (end > position)
        {
            nodes.Add(new TextNode(Between(position, end)));
            unbalanced.PassText(Between(position, end));
        }

        position = end;
    }

    private int ReadScript(Snippet opening)
    {
        var code = Inside(opening, new CodeScanner(text).FindScriptEnd)
            ?? throw UnclosedDelimiters.InScript(text, opening);
        if (TemplateScripts.HasOpening(code)) throw UnclosedDelimiters.InScript(text, opening);
        var script = TemplateScripts.Read(opening, code);

        // C# allows no statement before an else or a case, so the indentation there is not written.
        var previous = nodes.FindLastIndex(node => node is not TextNode { IsBlank: true });
        if (script.Continuation is not null && previous >= 0 && nodes[previous] is ScriptNode)
            nodes.RemoveRange(previous + 1, nodes.Count - previous - 1);
        nodes.Add(script);
        return code.End + 2;
    }

    private int ReadBraces(Snippet opening)
    {
        var code = Inside(opening, new CodeScanner(text).FindClosingBrace)
            ?? throw UnclosedDelimiters.InBraces(text, opening);
        var at = Between(opening.Start, code.End + 1);
        try
        {
            if (opening.Text == "#{") ReadTag(at, code.Trim());
            else if (opening.Text == "&{") nodes.Add(new MessageNode(at, Parse(code, TemplateCode.Arguments)));
            else ReadValue(at, opening, code);
        }
        catch (TemplateMistake) when (UnclosedDelimiters.RunsIntoMarkup(code.Text))
        {
            mismatchedTag = null;
            throw UnclosedDelimiters.InBraces(text, opening);
        }
        catch (TemplateMistake mistake) when (opening.Text == "${" && embedded.MayBeInTemplateLiteral)
        {
            throw new TemplateMistake(mistake.Kind, mistake.At, $"{mistake.Message} {TemplateLiterals.Fix}");
        }

        return opening.Text == "#{" ? AfterNewline(at.End) : at.End;
    }

    private void ReadValue(Snippet at, Snippet opening, Snippet code)
    {
        var kind = opening.Text switch
        {
            "${" => ValueKind.Expression,
            "@{" => ValueKind.Link,
            _ => ValueKind.AbsoluteLink,
        };
        var value = Parse(code, written => TemplateCode.Value(written, kind));

        // ${'$'}{ is how a template writes a delimiter, so that character is the template's own text.
        var isText = value is { Kind: ValueKind.Expression, Literal: "$" or "#" or "@" or "*" or "%" or "{" };
        nodes.Add(isText ? new TextNode(new Snippet(at.Start, value.Literal!)) : new ValueNode(at, value));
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

        var tag = new TagNode(at, name, Parse(rest, TemplateCode.Arguments), []);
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

        unbalanced.PassOpening(tag, open.Count > 0 ? open.Peek().Tag : null);
        open.Push((tag, nodes));
        nodes = [];
    }

    private void Declare(Snippet at, string keyword, Snippet code)
    {
        if (open.Count > 0)
        {
            if (BuiltInTags.TakesNoBody(open.Peek().Tag.Name.Text)) throw Unclosed(closing: null);
            throw new TemplateMistake(
                TemplateProblems.BadDeclaration, at, $"#{{{keyword}}} applies to the whole template. Move it out of #{{{open.Peek().Tag.Name.Text}}}.");
        }

        if (keyword == "using") usings.Add(TemplateCode.Using(code));
        else if (parameters is null) parameters = Parse(code, TemplateCode.Parameters);
        else throw new TemplateMistake(TemplateProblems.BadDeclaration, at, "The template already has a #{params}. Declare all its parameters in one.");
    }

    private void Close(Snippet at, string name)
    {
        var innermost = open.Count > 0 ? open.Peek().Tag : null;
        if (innermost is null || (name.Length > 0 && !open.Any(outer => outer.Tag.Name.Text == name)))
        {
            mismatchedTag = innermost?.Name;
            throw unbalanced.Stray(at, name, innermost);
        }

        if (name.Length > 0 && name != innermost.Name.Text) throw Unclosed(name);
        if (name.Length > 0) unbalanced.PassNamedClosing(innermost);
        var (tag, siblings) = open.Pop();
        TemplateScripts.CheckBlocks(nodes);
        siblings.Add(tag with { Body = [.. nodes] });
        nodes = siblings;
    }

    private TemplateMistake Unclosed(string? closing)
    {
        mismatchedTag = open.Peek().Tag.Name;
        return unbalanced.Unclosed([.. open.Select(outer => outer.Tag)], closing);
    }

    // Null if it is never closed. The template's text, when it is read as code, may pass a limit before that shows.
    private Snippet? Inside(Snippet opening, Func<int, int> findEnd)
    {
        try
        {
            var end = findEnd(opening.End);
            if (end < 0) return null;
            if (end - opening.End <= CodeScanner.MaxLength) return Between(opening.End, end);
        }
        catch (TemplateMistake limit)
            when (UnclosedDelimiters.RunsIntoMarkup(Between(opening.End, limit.At.Start).Text))
        {
            return null;
        }

        var message = $"This {opening.Text} holds more than {CodeScanner.MaxLength} characters. "
            + "Close it, or move the code into C#.";
        throw new TemplateMistake(TemplateProblems.OverLimit, opening, message);
    }

    private Snippet Between(int start, int end) => new(start, text.Substring(start, end - start));

    private int AfterNewline(int end) => end < text.Length && text[end] == '\n' ? end + 1 : end;
}
