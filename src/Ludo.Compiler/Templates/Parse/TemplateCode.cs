using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Reads the C# in a template with Roslyn's parser, so that a typo in its syntax is one error and never reaches
/// generated code.
/// </summary>
internal static class TemplateCode
{
    /// <summary>Stands for the template's <c>params</c>, which in C# is a keyword.</summary>
    public const string Params = "__prms";

    private const string ParamsUsage = "Declare each as in a method: #{params Order order, int page = 1 /}.";

    private static readonly Regex ParamsKeyword = new(@"(?<![\w@.])params(?=[.\[])");
    private static readonly Regex ArgumentName = new("""\G\s*(?:(?<name>[\w-]+)|"(?<name>[^"]*)")\s*:(?!:)""");
    private static readonly Regex LinkMark = new("""\G\s*(?<mark>@@?)(?=(?<word>\w+)|')""");
    private static readonly Regex SecondMark = new(@"@(?=@\w)");

    /// <summary>The single-quoted strings in a piece of code, at their positions in it.</summary>
    public static List<(Snippet At, bool IsInInterpolation)> SingleQuoted(string code)
    {
        var scanner = new CodeScanner(code);
        for (var i = 0; i >= 0 && i < code.Length; )
            i = scanner.Next(i);
        return scanner.SingleQuoted;
    }

    /// <summary>
    /// The code as C# of the same length, so that positions hold. A double quote inside a single-quoted string is
    /// blanked.
    /// </summary>
    public static string AsCSharp(string code)
    {
        var csharp = new StringBuilder(ParamsKeyword.Replace(code, Params));
        foreach (var (at, _) in SingleQuoted(code))
        {
            csharp.Replace('"', '\'', at.Start, at.Text.Length);
            csharp[at.Start] = csharp[at.End - 1] = '"';
        }

        return csharp.ToString();
    }

    /// <summary><c>'say "hi"'</c> as a C# literal.</summary>
    public static string DoubleQuoted(string literal) =>
        "\""
        + Regex.Replace(literal.Substring(1, literal.Length - 2), """\\.|["]""", match =>
            match.Value == "\"" ? "\\\"" : match.Value
        )
        + "\"";

    public static ExpressionSyntax Syntax(Snippet code, ValueKind kind = ValueKind.Expression)
    {
        var csharp = AsExpression(code.Text);
        return SyntaxFactory.ParseExpression(kind == ValueKind.Expression ? csharp : KeywordNames.HideAction(csharp));
    }

    public static ExpressionSyntax Syntax(TemplateValue value) => Syntax(value.Code, value.Kind);

    /// <summary>
    /// The value of a string literal in the syntax of <paramref name="code"/>; null for any other expression.
    /// </summary>
    public static string? Literal(ExpressionSyntax syntax, Snippet code)
    {
        if (!syntax.IsKind(SyntaxKind.StringLiteralExpression))
            return null;
        var written = code.Text.Substring(syntax.SpanStart, syntax.Span.Length);
        return SyntaxFactory.ParseToken(written[0] == '\'' ? DoubleQuoted(written) : written).ValueText;
    }

    public static TemplateValue Value(Snippet code, ValueKind kind)
    {
        code = code.Trim();
        RejectDirectives(code);
        var syntax = Syntax(code, kind);
        Check(syntax, code);
        RejectKeywordsAsNames(syntax, code);
        code = code.Slice(syntax.SpanStart, syntax.Span.Length);
        return new TemplateValue(
            code,
            kind,
            Literal(syntax, new Snippet(0, new string(' ', syntax.SpanStart) + code.Text))
        );
    }

    /// <summary>Reads <c>'a', wide: true, href: @Orders.show(1)</c>.</summary>
    public static EquatableArray<TagArgument> Arguments(Snippet code)
    {
        var arguments = new List<TagArgument>();
        RejectDirectives(code);
        var csharp = AsExpression(code.Text).TrimEnd();
        for (var i = 0; i < csharp.Length; i++)
        {
            Snippet? name = null;
            if (ArgumentName.Match(csharp, i) is { Success: true } named)
            {
                name = code.Slice(named.Groups["name"].Index, named.Groups["name"].Length);
                i += named.Length;
            }

            // An '@' before a keyword may be C#'s own, so the template's variables decide what it means.
            var kind = ValueKind.Expression;
            var keptMark = 0;
            if (
                LinkMark.Match(code.Text, i) is { Success: true, Groups: var link } marked
                && (link["mark"].Length == 2 || !KeywordNames.IsKeyword(link["word"].Value))
            )
            {
                kind = link["mark"].Length == 1 ? ValueKind.Link : ValueKind.AbsoluteLink;
                keptMark = KeywordNames.IsKeyword(link["word"].Value) ? 1 : 0;
                i += marked.Length;
            }

            var length =
                SyntaxFactory.ParseExpression(csharp, i - keptMark, consumeFullText: false).FullSpan.Length - keptMark;
            while (i + length < csharp.Length && char.IsWhiteSpace(csharp[i + length]))
                length++;
            var value = Value(code.Slice(i, length), kind);
            arguments.Add(new TagArgument(name, value));
            i += length;
            if (i >= csharp.Length || csharp[i] == ',')
                continue;

            // A comma is missing at the end of its own line, not at the start of the next.
            var isOnNextLine =
                code.Text.IndexOf('\n', value.Code.End - code.Start) is >= 0 and var lineEnd && lineEnd < i;
            var at = isOnNextLine ? new Snippet(value.Code.End, "") : code.Slice(i, 1);
            var fix = GroovyHints.For(code.Text) ?? "Put a comma between arguments.";
            throw new DiagnosticException(TemplateDiagnostics.BadCode, at, $"Unexpected '{code.Text[i]}'. {fix}");
        }

        return [.. arguments];
    }

    public static EquatableArray<TemplateParameter> Parameters(Snippet code)
    {
        RejectDirectives(code);
        var written = new Snippet(code.Start - 1, $"({code.Text})");
        var list = SyntaxFactory.ParseParameterList(AsCSharp(written.Text));
        Check(list, written, TemplateDiagnostics.BadDeclaration, ParamsUsage);
        var parameters = new List<TemplateParameter>();
        foreach (var parameter in list.Parameters)
        {
            var name = new Snippet(written.Start + parameter.Identifier.SpanStart, parameter.Identifier.ValueText);
            if (CheckParameter(parameter, parameters) is { } reason)
                throw new DiagnosticException(
                    TemplateDiagnostics.BadDeclaration,
                    name,
                    $"The parameter '{name.Text}' {reason}"
                );
            parameters.Add(
                new TemplateParameter(
                    name,
                    Part(parameter.Type!),
                    parameter.Default is { } given ? Part(given.Value) : null
                )
            );
        }

        return [.. parameters];

        Snippet Part(SyntaxNode node) => written.Slice(node.SpanStart, node.Span.Length);
    }

    /// <summary>Reads <c>Type name</c>. Null for anything else, which may be the arguments of a custom tag.</summary>
    public static TemplateParameter? Injection(Snippet code)
    {
        var written = new Snippet(code.Start - 1, $"({code.Text})");
        var list = SyntaxFactory.ParseParameterList(written.Text);
        if (list.ContainsDiagnostics || list.ContainsDirectives)
            return null;
        if (list.Parameters is not [{ Type: { } type, Default: null, Modifiers: [], AttributeLists: [] } parameter])
            return null;

        // These are also the expressions a * b and await a.
        if (IsPointer(type) || type.ToString() == "await")
            return null;
        var name = new Snippet(written.Start + parameter.Identifier.SpanStart, parameter.Identifier.ValueText);
        return new TemplateParameter(name, written.Slice(type.SpanStart, type.Span.Length), null);
    }

    public static Snippet Using(Snippet code)
    {
        const string Form = "Name one namespace, without quotes: #{using Shop.Models /}.";
        code = code.Trim();
        RejectDirectives(code);
        var written = new Snippet(code.Start - "using ".Length, $"using {code.Text};");
        var unit = SyntaxFactory.ParseCompilationUnit(written.Text);
        if (unit.ContainsDiagnostics || unit.Usings.Count != 1 || unit.Members.Count > 0)
            throw new DiagnosticException(TemplateDiagnostics.BadDeclaration, code, $"This is not a namespace. {Form}");
        return code;
    }

    /// <summary>Throws for the first error that Roslyn found in the syntax of <paramref name="code"/>.</summary>
    public static void Check(SyntaxNode syntax, Snippet code, DiagnosticDescriptor? kind = null, string? fix = null)
    {
        if (!syntax.ContainsDiagnostics)
            return;
        var errors = syntax.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error);

        // Roslyn reports what is left over (CS1073) at the very start, which for scripts is before the file's.
        var ordered = errors
            .OrderBy(found => found.Id == "CS1073" && found.Location.SourceSpan.Start == 0)
            .ThenBy(found => found.Location.SourceSpan.Start);
        if (ordered.FirstOrDefault() is not { } error)
            return;
        var start = Math.Min(Math.Max(error.Location.SourceSpan.Start, -code.Start), code.Text.Length);
        var message =
            code.Text.Length == 0
                ? "An expression is missing"
                : error.GetMessage(CultureInfo.InvariantCulture).TrimEnd('.');
        var lineStart = code.Text.Substring(0, start).LastIndexOf('\n') + 1;
        var line = code.Text.Substring(lineStart).Split('\n')[0];
        fix = GroovyHints.For(line) ?? fix ?? "Write a C# expression here.";
        throw new DiagnosticException(
            kind ?? TemplateDiagnostics.BadCode,
            code.Slice(start, Math.Min(1, code.Text.Length - start)),
            $"{message}. {fix}"
        );
    }

    // The rest of the message for a parameter that a template cannot have; null for a valid one.
    private static string? CheckParameter(ParameterSyntax parameter, List<TemplateParameter> earlier)
    {
        var name = parameter.Identifier.ValueText;
        if (parameter.Type is null || parameter.Modifiers.Any() || parameter.AttributeLists.Any())
            return $"can have only a type and a default. {ParamsUsage}";
        if (IsPointer(parameter.Type))
            return "is a pointer, which a template cannot take. Remove the *.";
        if (earlier.Any(other => other.Name.Text == name))
            return "is declared twice. Rename one.";
        if (parameter.Default is null && earlier.Any(other => other.Default is not null))
            return "has no default, yet follows one that has. Move it forward.";
        if (name.StartsWith("__", StringComparison.Ordinal))
            return "starts with two underscores, which the generated code uses. Rename it.";
        return null;
    }

    private static bool IsPointer(TypeSyntax type) =>
        type.DescendantNodesAndSelf().Any(node => node is PointerTypeSyntax or FunctionPointerTypeSyntax);

    // Beside C#, an expression may hold a link with two marks, and a member that is named like a keyword.
    private static string AsExpression(string code) =>
        KeywordNames.HideMembers(SecondMark.Replace(AsCSharp(code), " "));

    // Roslyn takes a line that starts with # for a directive, and passes over it without an error.
    private static void RejectDirectives(Snippet code)
    {
        if (!code.Text.Contains("#"))
            return;
        var scanner = new CodeScanner(code.Text);
        for (var i = 0; i >= 0 && i < code.Text.Length; i = scanner.Next(i))
        {
            if (code.Text[i] != '#')
                continue;
            const string Message =
                "Unexpected '#'. A tag cannot stand inside an expression "
                + "or another tag's arguments: close that with } first.";
            throw new DiagnosticException(TemplateDiagnostics.BadCode, code.Slice(i, 1), Message);
        }
    }

    // These parse as C#, and can mean nothing in a template.
    private static void RejectKeywordsAsNames(ExpressionSyntax syntax, Snippet code)
    {
        if (!code.Text.Contains("object") && !code.Text.Contains("base"))
            return;
        foreach (var access in syntax.DescendantNodesAndSelf().OfType<MemberAccessExpressionSyntax>())
        {
            var isObject =
                access.Expression is PredefinedTypeSyntax { Keyword.Text: "object" }
                && access.Name.Identifier.Text is not ("Equals" or "ReferenceEquals");
            if (!isObject && access.Expression is not BaseExpressionSyntax)
                continue;
            throw KeywordNames.Error(code.Slice(access.SpanStart, access.Expression.Span.Length));
        }
    }
}
