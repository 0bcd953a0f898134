using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>Reads the C# in a template with Roslyn's parser, so that a slip in its syntax is one error and never reaches generated code.</summary>
internal static class TemplateCode
{
    /// <summary>Stands for the template's <c>params</c>, which in C# is a keyword.</summary>
    public const string Params = "__prms";

    private static readonly Regex ParamsKeyword = new(@"(?<![\w@.])params(?=[.\[])");
    private static readonly Regex ArgumentName = new("""\G\s*(?:(?<name>[\w-]+)|"(?<name>[^"]*)")\s*:(?!:)""");
    private static readonly Regex LinkMark = new("""\G\s*(?<mark>@@?)(?=(?<word>\w+)|")""");

    /// <summary>The single-quoted strings in a piece of code, at their positions in it.</summary>
    public static List<(Snippet At, bool IsInHole)> SingleQuoted(string code)
    {
        var scanner = new CodeScanner(code);
        for (var i = 0; i >= 0 && i < code.Length;) i = scanner.Next(i);
        return scanner.SingleQuoted;
    }

    /// <summary>The code as C# of the same length, so that positions hold. A double quote inside a single-quoted string is blanked.</summary>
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
        "\"" + Regex.Replace(literal.Substring(1, literal.Length - 2), """\\.|["]""", match => match.Value == "\"" ? "\\\"" : match.Value) + "\"";

    public static ExpressionSyntax Syntax(Snippet code) => SyntaxFactory.ParseExpression(AsCSharp(code.Text));

    /// <summary>The value of a string literal in the syntax of <paramref name="code"/>; null for any other expression.</summary>
    public static string? Literal(ExpressionSyntax syntax, Snippet code)
    {
        if (!syntax.IsKind(SyntaxKind.StringLiteralExpression)) return null;
        var written = code.Text.Substring(syntax.SpanStart, syntax.Span.Length);
        return SyntaxFactory.ParseToken(written[0] == '\'' ? DoubleQuoted(written) : written).ValueText;
    }

    public static TemplateValue Value(Snippet code, ValueKind kind)
    {
        code = code.Trim();
        var syntax = Syntax(code);
        Check(syntax, code);
        code = code.Slice(syntax.SpanStart, syntax.Span.Length);
        return new TemplateValue(code, kind, Literal(syntax, new Snippet(0, new string(' ', syntax.SpanStart) + code.Text)));
    }

    /// <summary>Reads <c>'a', wide: true, href: @Orders.show(1)</c>.</summary>
    public static EquatableArray<TagArgument> Arguments(Snippet code)
    {
        var arguments = new List<TagArgument>();
        var csharp = AsCSharp(code.Text).TrimEnd();
        for (var i = 0; i < csharp.Length; i++)
        {
            Snippet? name = null;
            if (ArgumentName.Match(csharp, i) is { Success: true } named)
            {
                name = code.Slice(named.Groups["name"].Index, named.Groups["name"].Length);
                i += named.Length;
            }

            // An '@' before a keyword or a double quote keeps its meaning in C#.
            var kind = ValueKind.Expression;
            if (LinkMark.Match(csharp, i) is { Success: true } link && code.Text[i + link.Length] != '"'
                && SyntaxFacts.GetKeywordKind(link.Groups["word"].Value) == SyntaxKind.None)
            {
                kind = link.Groups["mark"].Length == 1 ? ValueKind.Link : ValueKind.AbsoluteLink;
                i += link.Length;
            }

            var length = SyntaxFactory.ParseExpression(csharp, i, consumeFullText: false).FullSpan.Length;
            while (i + length < csharp.Length && char.IsWhiteSpace(csharp[i + length])) length++;
            arguments.Add(new TagArgument(name, Value(code.Slice(i, length), kind)));
            i += length;
            if (i < csharp.Length && csharp[i] != ',')
                throw new TemplateMistake(TemplateProblems.BadCode, code.Slice(i, 1), $"Unexpected '{code.Text[i]}'. Put a comma between arguments.");
        }

        return [.. arguments];
    }

    public static EquatableArray<TemplateParameter> Parameters(Snippet code)
    {
        const string Form = "Declare each as in a method: #{params Order order, int page = 1 /}.";
        var written = new Snippet(code.Start - 1, $"({code.Text})");
        var list = SyntaxFactory.ParseParameterList(AsCSharp(written.Text));
        Check(list, written, TemplateProblems.BadDeclaration, Form);
        var parameters = new List<TemplateParameter>();
        foreach (var parameter in list.Parameters)
        {
            var name = new Snippet(written.Start + parameter.Identifier.SpanStart, parameter.Identifier.ValueText);
            var fault = parameter.Type is null || parameter.Modifiers.Any() || parameter.AttributeLists.Any() ? $"can have only a type and a default. {Form}"
                : parameters.Any(other => other.Name.Text == name.Text) ? "is declared twice. Rename one."
                : parameter.Default is null && parameters.Any(other => other.Default is not null) ? "has no default, yet follows one that has. Move it forward."
                : name.Text.StartsWith("__", StringComparison.Ordinal) ? "starts with two underscores, which the generated code uses. Rename it."
                : null;
            if (fault is not null) throw new TemplateMistake(TemplateProblems.BadDeclaration, name, $"The parameter '{name.Text}' {fault}");
            parameters.Add(new TemplateParameter(name, Part(parameter.Type!), parameter.Default is { } given ? Part(given.Value) : null));
        }

        return [.. parameters];

        Snippet Part(SyntaxNode node) => written.Slice(node.SpanStart, node.Span.Length);
    }

    public static Snippet Using(Snippet code)
    {
        const string Form = "Name one namespace, without quotes: #{using Shop.Models /}.";
        code = code.Trim();
        var written = new Snippet(code.Start - "using ".Length, $"using {code.Text};");
        var unit = SyntaxFactory.ParseCompilationUnit(written.Text);
        if (unit.ContainsDiagnostics || unit.Usings.Count != 1 || unit.Members.Count > 0)
            throw new TemplateMistake(TemplateProblems.BadDeclaration, code, $"This is not a namespace. {Form}");
        return code;
    }

    /// <summary>Throws for the first error that Roslyn found in the syntax of <paramref name="code"/>.</summary>
    public static void Check(SyntaxNode syntax, Snippet code, DiagnosticDescriptor? kind = null, string? fix = null)
    {
        if (!syntax.ContainsDiagnostics) return;
        var errors = syntax.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error);
        if (errors.OrderBy(found => found.Location.SourceSpan.Start).FirstOrDefault() is not { } error) return;
        var start = Math.Min(error.Location.SourceSpan.Start, code.Text.Length);
        var message = code.Text.Length == 0 ? "An expression is missing" : error.GetMessage(CultureInfo.InvariantCulture).TrimEnd('.');
        fix ??= code.Text.Contains("?:") ? "Templates hold C#, which writes Groovy's ?: as ??." : "Write a C# expression here.";
        throw new TemplateMistake(kind ?? TemplateProblems.BadCode, code.Slice(start, Math.Min(1, code.Text.Length - start)), $"{message}. {fix}");
    }
}
