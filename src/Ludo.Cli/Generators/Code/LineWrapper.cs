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

    // After the outermost arrow, or else between the items of the outermost list.
    private static TextChange? Break(SyntaxNode root, TextLine line)
    {
        var indent = "\n" + string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
        var nodes = root.DescendantNodes(line.Span).Where(node => line.Span.Contains(node.Span)).ToList();
        if (nodes.OfType<ArrowExpressionClauseSyntax>().FirstOrDefault() is { } arrow)
            return new TextChange(
                TextSpan.FromBounds(arrow.ArrowToken.Span.End, arrow.Expression.SpanStart),
                indent + Unit
            );

        var list = nodes
            .Where(node => node is ArgumentListSyntax or ParameterListSyntax)
            .MaxBy(node => node.Span.Length);
        if (list?.ChildNodes().ToList() is not [_, ..] items)
            return null;
        var lines = string.Join(',', items.Select(item => $"{indent}{Unit}{item}"));
        return new TextChange(list.Span, $"({lines}{indent})");
    }
}
