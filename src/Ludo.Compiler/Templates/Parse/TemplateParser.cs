using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>Splits a template into text, values, scripts and tags, in one pass and without recursion.</summary>
/// <remarks>
/// After an error it skips the broken construct and goes on, so a half-typed template keeps its nodes.
/// </remarks>
internal sealed class TemplateParser
{
    private static readonly Regex Opening = new(@"@@\{|[$#@&*%]\{|\{%");
    private static readonly Regex Declaration = new(@"#\{\s*(params|using)\s");
    private static readonly Regex ParamsOpening = new(@"\G#\{\s*params\s");
    private static readonly Regex TagName = new(@"\A\w[\w.-]*(?:/\w[\w.-]*)*");

    private readonly string text;
    private readonly SyntaxErrors errors;
    private readonly Stack<(TagNode Tag, List<TemplateNode> Siblings)> open = new();
    private readonly List<Snippet> usings = [];
    private readonly List<TemplateParameter> injections = [];
    private readonly UnbalancedTags unbalanced = new();
    private readonly EmbeddedCode embedded = new();
    private List<TemplateNode> nodes = [];
    private Snippet? mismatchedTag;
    private bool hasBrokenParameters;
    private EquatableArray<TemplateParameter>? parameters;
    private int position;

    private TemplateParser(SourceFile file)
    {
        text = file.Text;
        errors = new SyntaxErrors(file);
    }

    public static Template Parse(SourceFile file) =>
        CrashGuard.Run(
            file.Path,
            () => Read(file),
            crash => new Template(file, TemplateName.Of(file.Name)!, null, [], [], [crash])
        );

    private static Template Read(SourceFile file)
    {
        var parser = new TemplateParser(file);
        parser.ReadAll();
        var parameters = parser.parameters;
        if (parameters is null && !parser.hasBrokenParameters)
            parameters = [];

        var name = TemplateName.Of(file.Name)!;
        return new Template(file, name, parameters, [.. parser.usings], [.. parser.nodes], parser.errors.Reported)
        {
            Injections = [.. parser.injections],
            MismatchedTag = parser.mismatchedTag,
        };
    }

    private static T Parse<T>(Snippet code, Func<Snippet, T> parse)
    {
        try
        {
            return parse(code);
        }
        catch (DiagnosticException) when (!UnclosedDelimiters.RunsIntoMarkup(code.Text))
        {
            if (KeywordNames.Explain(code, guess => parse(guess)) is { } keyword)
                throw keyword;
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
            embedded.Advance(text.Substring(passed, opening.Start - passed));
            if (embedded.Owns(text, opening))
            {
                passed = opening.Start;
                searchStart = opening.End;
                continue;
            }

            AddText(opening.Start);
            position = ReadOrSkip(opening);
            passed = position;
            searchStart = position;
            if (errors.ShouldStop)
                break;
        }

        if (errors.ShouldStop)
            SkipRest();
        else
            AddText(text.Length);

        if (open.Count > 0)
            ReportMismatch(() => Unclosed(closing: null));
        while (open.Count > 0)
            CloseInnermost();
        CheckScripts(() => TemplateScripts.CheckBlocks(nodes));
        CheckScripts(() => TemplateScripts.Syntax(text, [.. nodes]));
    }

    // Returns the position at which to go on.
    private int ReadOrSkip(Snippet opening)
    {
        try
        {
            return opening.Text switch
            {
                "*{" => AfterNewline(UnclosedDelimiters.EndOfComment(text, opening)),
                "%{" or "{%" => AfterNewline(ReadScript(opening)),
                _ => ReadBraces(opening),
            };
        }
        catch (DiagnosticException error)
        {
            // Its end is not known, so only the opening delimiter is skipped.
            errors.Add(error);
            if (opening.Text is "*{" or "%{" or "{%")
                errors.SuppressRest();
            hasBrokenParameters |= ParamsOpening.IsMatch(text, opening.Start);
            nodes.Add(new ErrorNode(opening));
            return opening.End;
        }
    }

    // The callers of a template that is not read to its end still need its parameters.
    private void SkipRest()
    {
        var rest = Between(position, text.Length);
        foreach (var match in Declaration.Matches(text, position).Cast<Match>().Take(CodeScanner.MaxDepth))
            ReadOrSkip(new Snippet(match.Index, "#{"));
        nodes.Add(new ErrorNode(rest));
    }

    // Any earlier error may have hidden an opening or a closing tag, so only a first error is reported as a mismatch.
    private void ReportMismatch(Func<DiagnosticException> describe)
    {
        if (errors.Any)
            return;
        mismatchedTag = open.Count > 0 ? open.Peek().Tag.Name : null;
        errors.Add(describe());
    }

    // Scripts are checked together, so one that was skipped would make the others look wrong.
    private void CheckScripts(Action check)
    {
        if (errors.Any)
            return;
        try
        {
            check();
        }
        catch (DiagnosticException error)
        {
            errors.Add(error);
        }
    }

    private void AddText(int end)
    {
        if (end > position)
        {
            nodes.Add(new TextNode(Between(position, end)));
            unbalanced.RecordText(Between(position, end));
        }

        position = end;
    }

    private int ReadScript(Snippet opening)
    {
        var code = Inside(opening, new CodeScanner(text).FindScriptEnd)
            ?? throw UnclosedDelimiters.InScript(text, opening);
        if (TemplateScripts.HasOpening(code))
            throw UnclosedDelimiters.InScript(text, opening);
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
            if (opening.Text == "#{")
                ReadTag(at, code.Trim());
            else if (opening.Text == "&{")
                nodes.Add(new MessageNode(at, Parse(code, TemplateCode.Arguments)));
            else
                ReadValue(at, opening, code);
        }
        catch (DiagnosticException) when (UnclosedDelimiters.RunsIntoMarkup(code.Text))
        {
            throw UnclosedDelimiters.InBraces(text, opening);
        }
        catch (DiagnosticException error)
        {
            var mayBeJavaScript = opening.Text == "${" && embedded.MayBeInTemplateLiteral;
            var message = mayBeJavaScript ? $"{error.Message} {TemplateLiterals.Fix}" : error.Message;
            errors.Add(new DiagnosticException(error.Kind, error.At, message));
            hasBrokenParameters |= ParamsOpening.IsMatch(text, opening.Start);
            nodes.Add(new ErrorNode(at));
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
            // A closing tag that runs over lines of markup has lost its brace.
            if (UnclosedDelimiters.RunsIntoMarkup(content.Text))
                throw UnclosedDelimiters.InBraces(text, at.Slice(0, 2));
            Close(at, content.From(1).Trim().Text);
            return;
        }

        var isEmpty = content.Text is [.., '/'];
        var name = content.Slice(0, TagName.Match(content.Text).Length);
        if (name.Text.Length == 0)
            throw new DiagnosticException(
                TemplateDiagnostics.UnknownTag,
                at,
                "This tag has no name. To write a value use ${...}, and to write #{ as text, ${'#'}{."
            );
        var rest = content.Slice(name.Text.Length, content.Text.Length - name.Text.Length - (isEmpty ? 1 : 0));
        if (name.Text is "params" or "using")
        {
            Declare(at, name.Text, rest);
            return;
        }

        if (name.Text == Injections.Tag && TemplateCode.Injection(rest) is { } service)
        {
            if (open.Count > 0)
                ReportNestedDeclaration(at, name.Text);
            injections.Add(service);
            return;
        }

        var tag = new TagNode(at, name, ReadArguments(at, rest), []);
        if (isEmpty)
        {
            nodes.Add(tag);
            return;
        }

        if (open.Count == CodeScanner.MaxDepth)
        {
            throw new DiagnosticException(
                TemplateDiagnostics.OverLimit,
                at,
                $"Tags are nested more than {CodeScanner.MaxDepth} deep. Move a part into a tag of its own."
            );
        }

        unbalanced.RecordOpening(tag, open.Count > 0 ? open.Peek().Tag : null);
        open.Push((tag, nodes));
        nodes = [];
    }

    // A tag with broken arguments is kept without them, so that its body and its closing tag still fit.
    private EquatableArray<TagArgument> ReadArguments(Snippet tag, Snippet code)
    {
        try
        {
            return Parse(code, TemplateCode.Arguments);
        }
        catch (DiagnosticException error) when (!UnclosedDelimiters.RunsIntoMarkup(tag.Text))
        {
            errors.Add(error);
            return [];
        }
    }

    private void Declare(Snippet at, string keyword, Snippet code)
    {
        if (open.Count > 0)
            ReportNestedDeclaration(at, keyword);
        if (keyword == "using")
        {
            usings.Add(TemplateCode.Using(code));
            return;
        }

        if (parameters is not null)
        {
            const string Message = "The template already has a #{params}. Declare all its parameters in one.";
            throw new DiagnosticException(TemplateDiagnostics.BadDeclaration, at, Message);
        }

        if (!hasBrokenParameters)
            parameters = Parse(code, TemplateCode.Parameters);
    }

    private void ReportNestedDeclaration(Snippet at, string keyword)
    {
        var outer = open.Peek().Tag.Name.Text;
        if (BuiltInTags.TakesNoBody(outer))
        {
            ReportMismatch(() => Unclosed(closing: null));
        }
        else if (!errors.Any)
        {
            var message = $"#{{{keyword}}} applies to the whole template. Move it out of #{{{outer}}}.";
            errors.Add(new DiagnosticException(TemplateDiagnostics.BadDeclaration, at, message));
        }
    }

    private void Close(Snippet at, string name)
    {
        var innermost = open.Count > 0 ? open.Peek().Tag : null;
        if (innermost is null || (name.Length > 0 && !open.Any(outer => outer.Tag.Name.Text == name)))
        {
            ReportMismatch(() => unbalanced.Unmatched(at, name, innermost));
            nodes.Add(new ErrorNode(at));
            return;
        }

        if (name.Length > 0)
        {
            if (name != innermost.Name.Text)
                ReportMismatch(() => Unclosed(name));
            while (open.Peek().Tag.Name.Text != name)
                CloseInnermost();
            unbalanced.RecordNamedClosing(open.Peek().Tag);
        }

        CloseInnermost();
    }

    private void CloseInnermost()
    {
        CheckScripts(() => TemplateScripts.CheckBlocks(nodes));
        var (tag, siblings) = open.Pop();
        siblings.Add(tag with { Body = [.. nodes] });
        nodes = siblings;
    }

    private DiagnosticException Unclosed(string? closing) =>
        unbalanced.Unclosed([.. open.Select(outer => outer.Tag)], closing);

    // Null if it is never closed. The template's text, when it is read as code, may pass a limit before that shows.
    private Snippet? Inside(Snippet opening, Func<int, int> findEnd)
    {
        try
        {
            var end = findEnd(opening.End);
            if (end < 0)
                return null;
            if (end - opening.End <= CodeScanner.MaxLength)
                return Between(opening.End, end);
        }
        catch (DiagnosticException limit)
            when (UnclosedDelimiters.RunsIntoMarkup(Between(opening.End, limit.At.Start).Text))
        {
            return null;
        }

        var message =
            $"This {opening.Text} holds more than {CodeScanner.MaxLength} characters. "
            + "Close it, or move the code into C#.";
        throw new DiagnosticException(TemplateDiagnostics.OverLimit, opening, message);
    }

    private Snippet Between(int start, int end) => new(start, text.Substring(start, end - start));

    private int AfterNewline(int end) => end < text.Length && text[end] == '\n' ? end + 1 : end;
}
