using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.Cli.Generators;

/// <summary>Breaks the lines of C# that long names or many fields have made too long.</summary>
internal static class LineWrapper
{
    private const int MaxWidth = 120;
    private const string Unit = "    ";

    public static string Wrap(string code)
    {
        var tree = CSharpSyntaxTree.ParseText(code);
        var text = tree.GetText();
        foreach (var line in text.Lines.Where(line => line.Span.Length > MaxWidth))
        {
            if (Break(tree.GetRoot(), line) is { } change)
                return Wrap(text.WithChanges(change).ToString());
        }

        return code;
    }

    // The widest construct of the line that has a usual way to be broken.
    private static TextChange? Break(SyntaxNode root, TextLine line)
    {
        var outer = "\n" + string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
        var nodes = root.DescendantNodes(line.Span).Where(node => line.Span.Contains(node.Span));
        foreach (
            var node in nodes
                .OrderByDescending(node => node is ArrowExpressionClauseSyntax)
                .ThenByDescending(node => node.Span.Length)
        )
        {
            if (Broken(node, outer, outer + Unit) is { } text)
                return new TextChange(node.Span, text);
        }

        return null;
    }

    private static string? Broken(SyntaxNode node, string outer, string inner) =>
        node switch
        {
            ArrowExpressionClauseSyntax arrow => $"=>{inner}{arrow.Expression}",
            ConditionalExpressionSyntax choice =>
                $"{choice.Condition}{inner}? {choice.WhenTrue}{inner}: {choice.WhenFalse}",
            InvocationExpressionSyntax call when LinksOf(call) is [var first, _, _, ..] links => first
                + string.Concat(links.Skip(1).Select(link => inner + link)),
            ArgumentListSyntax or ParameterListSyntax when node.ChildNodes().Any() =>
                $"({string.Join(',', node.ChildNodes().Select(item => inner + item))}{outer})",
            _ => null,
        };

    // What a chain of calls starts from, and then each call.
    private static List<string> LinksOf(ExpressionSyntax expression) =>
        expression is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member } call
            ? [.. LinksOf(member.Expression), $".{member.Name}{call.ArgumentList}"]
            : [expression.ToString()];
}
