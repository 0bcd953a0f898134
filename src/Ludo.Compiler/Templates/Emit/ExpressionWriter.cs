using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Turns a template's expressions, conditions, links and scripts into C#, by small edits to what the user wrote.
/// </summary>
internal sealed class ExpressionWriter
{
    public const string Services = "global::Ludo.CompilerServices.";

    // Templates from Play spell these with a lower-case first letter.
    private static readonly Dictionary<string, string> PlayMethods = new[]
    {
        "AddRef",
        "AddSlashes",
        "AsAttr",
        "AsDate",
        "CamelCase",
        "CapAll",
        "CapFirst",
        "CapitalizeWords",
        "Cut",
        "DivisibleBy",
        "Escape",
        "EscapeHtml",
        "EscapeJavaScript",
        "EscapeXml",
        "Format",
        "FormatCurrency",
        "FormatSize",
        "Join",
        "Json",
        "Last",
        "Nl2br",
        "NoAccents",
        "Pad",
        "Page",
        "Pluralize",
        "Raw",
        "Secure",
        "Since",
        "Slugify",
        "UrlEncode",
        "YesNo",
    }.ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);

    private readonly Template template;
    private readonly LinkResolver links;
    private readonly MappedWriter output;
    private readonly List<CodeEdit> scriptEdits = [];
    private readonly HashSet<string> scriptNames = [];

    /// <param name="template">The template.</param>
    /// <param name="scripts">Its scripts, from <see cref="TemplateScripts.Syntax"/>.</param>
    /// <param name="links">What it can link to.</param>
    /// <param name="output">Takes the C#.</param>
    public ExpressionWriter(Template template, SyntaxNode? scripts, LinkIndex links, MappedWriter output)
    {
        this.template = template;
        this.links = new LinkResolver(links, template.Name.Controller);
        this.output = output;
        Scope.AddRange((template.Parameters ?? []).Select(parameter => parameter.Name.Text));
        if (scripts is null)
            return;
        scriptEdits = [.. NameEdits(scripts, -1).OrderBy(edit => edit.At.Start)];
        scriptNames = [.. NamesDeclaredIn(scripts)];
    }

    /// <summary>The parameters, and the variables of the tags around the current node.</summary>
    public List<string> Scope { get; } = [];

    /// <summary>
    /// The variables that scripts and patterns declare. Where each is visible is left to the C# compiler.
    /// </summary>
    public HashSet<string> Declared { get; } = [];

    /// <summary>How many <c>#{field}</c> tags are around the current node.</summary>
    public int Fields { get; set; }

    /// <summary>Whether a name stands by itself, and is not that of a member or of an argument.</summary>
    public static bool IsFree(IdentifierNameSyntax name) =>
        !IsMember(name) && name.Parent is not (NameColonSyntax or NameEqualsSyntax or QualifiedNameSyntax);

    /// <summary>Whether the template, or the expression itself, may have declared a name.</summary>
    public bool IsVariable(string name, SyntaxNode expression) =>
        Scope.Contains(name)
        || Declared.Contains(name)
        || scriptNames.Contains(name)
        || NamesDeclaredIn(expression).Contains(name);

    /// <summary>
    /// The links that a value chooses between, or the one that it is. None if it can be anything else.
    /// </summary>
    public List<Link> LinksOf(TemplateValue value)
    {
        var syntax = TemplateCode.Syntax(value);
        var found = FindLinks(value, syntax);
        var choices = LinkResolver.Choices(syntax).Select(choice => found.Find(link => link.Syntax == choice)).ToList();
        return choices.Exists(link => link is null) ? [] : [.. choices.OfType<Link>()];
    }

    /// <summary>Writes an expression as it is, a link as its <c>Call</c>, and an absolute link as its URL.</summary>
    public void Value(TemplateValue value) => Write(value, keepsCalls: false);

    /// <summary>Writes the target of a form or an anchor, which needs the method of an absolute link too.</summary>
    /// <returns>Whether it is a <c>Call</c> whose URL is to be absolute.</returns>
    public bool Target(TemplateValue value)
    {
        var syntax = TemplateCode.Syntax(value);
        var found = FindLinks(value, syntax);
        var isAbsolute = LinksOf(value) is [_, ..] choices && choices.All(link => link.IsAbsolute);
        var hasCall = LinkResolver
            .Choices(syntax)
            .Any(choice => found.Exists(link => link.Syntax == choice && !link.IsAbsolute));
        var hasText =
            found.Exists(link => link.IsAbsolute)
            || LinkResolver.Choices(syntax).Any(choice => choice.IsKind(SyntaxKind.StringLiteralExpression));
        if (value.Kind == ValueKind.Expression && hasCall && hasText)
        {
            const string Message =
                "These choices are of different kinds. Make each a link with @, or each one with @@.";
            throw new DiagnosticException(TemplateDiagnostics.BadArgument, value.Code, Message);
        }

        Write(value, keepsCalls: isAbsolute);
        return isAbsolute;
    }

    /// <summary>
    /// Writes a statement that puts a link by id straight into an HTML page, if the value is such a link. Lists are
    /// full of them.
    /// </summary>
    public bool TryIdLink(Snippet at, TemplateValue value)
    {
        if (value.Kind != ValueKind.Link)
            return false;
        var syntax = TemplateCode.Syntax(value);
        if (syntax is not InvocationExpressionSyntax call)
            return false;
        if (call.ArgumentList.Arguments is not [{ NameColon: null, RefKindKeyword.RawKind: 0 } id])
            return false;
        if (FindLinks(value, syntax) is not [{ Action.ById: { } path, IsAbsolute: false, Name: var name }])
            return false;
        if (name.At.Text.Length != call.Expression.Span.Length)
            return false;

        output.For(at, $"__page.Links.IdLink<{path.Type}>(");
        Value(new TemplateValue(value.Code.Slice(id.SpanStart, id.Span.Length), ValueKind.Expression, null));
        output.Append($", {CodeWriter.Literal(path.Before)}u8, {CodeWriter.Literal(path.After)}u8);");
        return true;
    }

    /// <summary>
    /// Writes a test in which null, false, zero and empty are false, also on each side of <c>&amp;&amp;</c>, <c>||</c>
    /// and <c>!</c>.
    /// </summary>
    public void Condition(Snippet code)
    {
        var syntax = TemplateCode.Syntax(code);
        var edits = LinkEdits(code, syntax);
        var operands = syntax.DescendantNodesAndSelf(IsLogical).Where(node => !IsLogical(node) && !IsBoolean(node));
        foreach (var operand in operands)
        {
            edits.Add(new CodeEdit(code.Slice(operand.SpanStart, 0), Services + "Truth.Of("));
            edits.Add(new CodeEdit(code.Slice(operand.Span.End, 0), ")"));
        }

        Copy(code, syntax, edits);
    }

    /// <summary>Writes the start of a loop over a sequence, or over <c>1..n</c> with both ends included.</summary>
    public void Loop(Snippet code)
    {
        var syntax = TemplateCode.Syntax(code);
        var range = syntax
            .DescendantNodesAndSelf(node => node is BinaryExpressionSyntax or ParenthesizedExpressionSyntax)
            .OfType<RangeExpressionSyntax>()
            .FirstOrDefault(found => found is { LeftOperand: not null, RightOperand: not null });
        List<CodeEdit> edits = range is null ? [] : [new CodeEdit(code.Slice(range.OperatorToken.SpanStart, 2), ", ")];
        if (range is not null && syntax is ParenthesizedExpressionSyntax)
            edits.AddRange([new(code.Slice(0, 1), " "), new(code.From(code.Text.Length - 1), " ")]);
        edits.AddRange(LinkEdits(code, syntax));
        output.For(code, Services + (range is null ? "Loop.Over(" : "Loop.Between("));
        Copy(code, syntax, edits);
        output.Append(")");
    }

    public void Script(ScriptNode script, IEnumerable<CodeEdit> edits)
    {
        var code = script.Code;
        var nameEdits = scriptEdits.Where(edit => edit.At.Start >= code.Start && edit.At.End <= code.End);
        output.Copy(code, [.. edits, .. QuoteEdits(code), .. nameEdits]);
        output.Append(script.NeedsSemicolon ? "\n;" : "");
    }

    /// <summary>The C# for the <c>Call</c> of a static file.</summary>
    public string File(string path, Snippet at) => links.File(path, at);

    public static IEnumerable<CodeEdit> QuoteEdits(Snippet code) =>
        TemplateCode
            .SingleQuoted(code.Text)
            .Select(found => new CodeEdit(
                found.At with
                {
                    Start = code.Start + found.At.Start,
                },
                TemplateCode.DoubleQuoted(found.At.Text),
                found.IsInInterpolation
            ));

    private static bool IsLogical(SyntaxNode node) =>
        node.Kind()
            is SyntaxKind.LogicalAndExpression
                or SyntaxKind.LogicalOrExpression
                or SyntaxKind.LogicalNotExpression
                or SyntaxKind.ParenthesizedExpression;

    // Left bare, these tell the C# compiler what is assigned and what is not null inside the branch.
    private static bool IsBoolean(SyntaxNode node) =>
        node switch
        {
            IsPatternExpressionSyntax
            or MemberAccessExpressionSyntax { Name.Identifier.Text: "HasValue", Expression: IdentifierNameSyntax } =>
                true,
            InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax
                {
                    Name.Identifier.Text: "IsNullOrEmpty" or "IsNullOrWhiteSpace"
                }
            } => true,
            InvocationExpressionSyntax call => call.ArgumentList.Arguments.Any(argument =>
                argument.RefKindKeyword.IsKind(SyntaxKind.OutKeyword)
            ),
            _ => node.Kind()
                is SyntaxKind.EqualsExpression
                    or SyntaxKind.NotEqualsExpression
                    or SyntaxKind.IsExpression
                    or SyntaxKind.LessThanExpression
                    or SyntaxKind.LessThanOrEqualExpression
                    or SyntaxKind.GreaterThanExpression
                    or SyntaxKind.GreaterThanOrEqualExpression,
        };

    private static bool IsMember(IdentifierNameSyntax name) =>
        name.Parent is MemberBindingExpressionSyntax
        || (name.Parent is MemberAccessExpressionSyntax access && access.Name == name);

    private static IEnumerable<string> NamesDeclaredIn(SyntaxNode syntax) =>
        syntax
            .DescendantTokens()
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken) && token.Parent is not SimpleNameSyntax)
            .Select(token => token.ValueText);

    private List<Link> FindLinks(TemplateValue value, ExpressionSyntax syntax) =>
        links.Find(value, syntax, name => IsVariable(name, syntax));

    private void Write(TemplateValue value, bool keepsCalls)
    {
        var syntax = TemplateCode.Syntax(value);
        Copy(value.Code, syntax, LinkEdits(value, syntax, keepsCalls));
    }

    private List<CodeEdit> LinkEdits(Snippet code, ExpressionSyntax syntax) =>
        LinkEdits(new TemplateValue(code, ValueKind.Expression, null), syntax, keepsCalls: false);

    private List<CodeEdit> LinkEdits(TemplateValue value, ExpressionSyntax syntax, bool keepsCalls)
    {
        var edits = new List<CodeEdit>();
        foreach (var link in FindLinks(value, syntax))
        {
            var makesUrl = link.IsAbsolute && !keepsCalls;
            edits.Add(makesUrl ? link.Name with { Text = "__page.Links.Absolute(" + link.Name.Text } : link.Name);
            if (makesUrl)
                edits.Add(new CodeEdit(value.Code.Slice(link.Syntax.Span.End, 0), ")"));
        }

        return edits;
    }

    private void Copy(Snippet code, SyntaxNode syntax, List<CodeEdit> edits)
    {
        var spellingEdits = QuoteEdits(code).Concat(NameEdits(syntax, code.Start));
        var compatible = spellingEdits.Where(own => !edits.Any(edit => Overlap(edit.At, own.At)));
        output.Copy(code, [.. edits, .. compatible]);
    }

    private static bool Overlap(Snippet a, Snippet b) => a.Start < b.End && b.Start < a.End;

    private List<CodeEdit> NameEdits(SyntaxNode syntax, int offset)
    {
        var nodes = syntax.DescendantNodesAndSelf().ToList();
        Declared.UnionWith(
            nodes
                .Select(node =>
                    node switch
                    {
                        VariableDeclaratorSyntax variable => variable.Identifier.ValueText,
                        SingleVariableDesignationSyntax variable => variable.Identifier.ValueText,
                        ForEachStatementSyntax loop => loop.Identifier.ValueText,
                        _ => null,
                    }
                )
                .OfType<string>()
        );
        var lambdaParameters = new HashSet<string>(
            nodes.OfType<ParameterSyntax>().Select(parameter => parameter.Identifier.ValueText)
        );

        var edits = new List<CodeEdit>();
        var names = nodes.OfType<IdentifierNameSyntax>();
        foreach (var name in names.Where(name => name.Parent is not (NameColonSyntax or NameEqualsSyntax)))
        {
            var text = name.Identifier.Text;
            if (ReplacementFor(name, offset) is not { } replacement)
                continue;
            var isDeclared = Scope.Contains(text) || Declared.Contains(text) || lambdaParameters.Contains(text);
            if (isDeclared && !IsMember(name))
                continue;
            if (
                name.Parent is MemberAccessExpressionSyntax access
                && !IsMember(name)
                && ImplicitObjects.IsKey(text, access.Name.Identifier.Text)
                && (access.Parent as InvocationExpressionSyntax)?.Expression != access
            )
            {
                var key = Written(access.Name, offset).TrimStart('@');
                text = access.ToString();
                replacement = $"{replacement}[{CodeWriter.Literal(key)}]";
            }

            var isInInterpolation = name.Ancestors().Any(node => node is InterpolationSyntax);
            edits.Add(new CodeEdit(new Snippet(offset + name.SpanStart, text), replacement, isInInterpolation));
        }

        return edits;
    }

    // The C# for a name that a template spells differently; null for one that is copied as it is.
    private string? ReplacementFor(IdentifierNameSyntax name, int offset)
    {
        var text = name.Identifier.Text;
        var written = Written(name, offset);
        if (written != text)
            return "@" + written;
        if (!IsMember(name))
            return ImplicitObjects.Find(text);

        var isCalled = name.Parent!.Parent is InvocationExpressionSyntax call && call.Expression == name.Parent;
        if (isCalled && text is [>= 'a' and <= 'z', ..] && PlayMethods.TryGetValue(text, out var method))
            return method;

        var isOfField =
            name.Parent is MemberAccessExpressionSyntax
            {
                Expression: IdentifierNameSyntax { Identifier.Text: "field" }
            };
        return Fields > 0 && isOfField ? ImplicitObjects.FieldMember(text) : null;
    }

    // A keyword that is used as a member's name has a capital in the syntax, and none in the template.
    private string Written(SimpleNameSyntax name, int offset)
    {
        var text = name.Identifier.Text;
        var written = template.File.Text.Substring(offset + name.SpanStart, text.Length);
        return written.Equals(text, StringComparison.OrdinalIgnoreCase) ? written : text;
    }
}
