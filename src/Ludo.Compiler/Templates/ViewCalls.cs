using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Explains the C# compiler's errors in a call such as <c>Views.Orders.Show(order)</c>, which speak of members and not
/// of templates.
/// </summary>
internal static class ViewCalls
{
    /// <summary>The calls in a file that do not compile.</summary>
    public static IEnumerable<InvocationExpressionSyntax> Broken(SemanticModel model, CancellationToken cancellation) =>
        model
            .SyntaxTree.GetRoot(cancellation)
            .DescendantNodes()
            .OfType<InvocationExpressionSyntax>()
            .Where(call =>
                PathOf(call.Expression) is [_, ..] && model.GetSymbolInfo(call, cancellation).Symbol is null
            );

    /// <summary>For a name that was not found: the file that would declare it.</summary>
    public static string? Missing(SimpleNameSyntax name)
    {
        if (CalledPath(name) is not [.., var view] path)
            return null;
        var folders = string.Concat(path.Take(path.Length - 1).Select(folder => folder + "/"));
        return $"Create {TemplateName.Folder}{folders}{char.ToLowerInvariant(view[0])}{view.Substring(1)}.html.";
    }

    /// <summary>For a wrong number of arguments: what the template declares.</summary>
    public static string? Parameters(SemanticModel model, SimpleNameSyntax name)
    {
        if (CalledPath(name) is null || model.GetMemberGroup(name) is not [IMethodSymbol view])
            return null;
        var declared = view.Parameters.Select(parameter =>
            $"{parameter.Type.ToMinimalDisplayString(model, name.SpanStart)} {parameter.Name}"
        );
        return view.Parameters.IsEmpty
            ? "Its template takes none: declare them there, as in #{params string name /}."
            : $"Its template declares #{{params {string.Join(", ", declared)} /}}.";
    }

    private static string[]? CalledPath(SimpleNameSyntax name) =>
        name.FirstAncestorOrSelf<InvocationExpressionSyntax>() is { } call && call.Expression.Span.Contains(name.Span)
            ? PathOf(call.Expression)
            : null;

    private static string[]? PathOf(ExpressionSyntax expression) =>
        expression switch
        {
            IdentifierNameSyntax { Identifier.ValueText: "Views" } => [],
            MemberAccessExpressionSyntax { Name.IsMissing: false } access when PathOf(access.Expression) is { } path =>
            [
                .. path,
                access.Name.Identifier.ValueText,
            ],
            _ => null,
        };
}
