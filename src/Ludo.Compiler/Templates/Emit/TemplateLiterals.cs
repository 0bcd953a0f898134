using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Catches a <c>${...}</c> that was meant for JavaScript, whose template literals have the same delimiter.
/// </summary>
internal static class TemplateLiterals
{
    public const string Fix = "To leave it to JavaScript, write ${'$'}{ in place of ${.";

    /// <summary>Rejects a value in a template literal that reads a variable which the template does not have.</summary>
    public static void Check(BodyWriter body, ValueNode node)
    {
        var code = node.Value.Code;
        var mayImportNames = body.Template.Usings.Any(used => used.Text.Contains("static") || used.Text.Contains("="));
        if (node.Value.Kind != ValueKind.Expression || mayImportNames)
            return;

        var syntax = TemplateCode.Syntax(code);
        var names = syntax.DescendantNodesAndSelf(IsAlsoJavaScript).OfType<IdentifierNameSyntax>();
        var unknown = names.FirstOrDefault(name => LooksLikeVariable(name) && !IsKnown(body, name, syntax));
        if (unknown is null)
            return;

        var text = unknown.Identifier.Text;
        var near = Suggestions.Nearest(text, body.Code.Scope.Concat(body.Code.Declared));
        throw new DiagnosticException(
            TemplateDiagnostics.JavaScriptValue,
            code.Slice(unknown.SpanStart, unknown.Span.Length),
            $"The template has no variable '{text}', and ${{...}} is C# even in a JavaScript template literal. "
                + $"To leave it to JavaScript, write ${{'$'}}{{{code.Text.Replace('\n', ' ')}}}."
                + (near is null ? "" : $" Or did you mean '{near}'?")
        );
    }

    private static bool IsAlsoJavaScript(SyntaxNode node) =>
        node.Parent is BaseArgumentListSyntax
        || node
            is MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or BaseArgumentListSyntax
                or BinaryExpressionSyntax
                or ConditionalExpressionSyntax
                or ConditionalAccessExpressionSyntax
                or ParenthesizedExpressionSyntax
                or PrefixUnaryExpressionSyntax
                or PostfixUnaryExpressionSyntax;

    // In models.Shop.Name, the first word may be a namespace.
    private static bool LooksLikeVariable(IdentifierNameSyntax name)
    {
        if (name.Identifier.Text is not [>= 'a' and <= 'z', ..] or "nameof" or "nint" or "nuint" or "dynamic")
            return false;
        var members = name.Ancestors().TakeWhile(node => node is MemberAccessExpressionSyntax);
        return ExpressionWriter.IsFree(name) && !members.Any(access => char.IsUpper(access.GetLastToken().Text[0]));
    }

    private static bool IsKnown(BodyWriter body, IdentifierNameSyntax name, SyntaxNode expression) =>
        ImplicitObjects.Find(name.Identifier.Text) is not null
        || body.Code.IsVariable(name.Identifier.Text, expression);
}
