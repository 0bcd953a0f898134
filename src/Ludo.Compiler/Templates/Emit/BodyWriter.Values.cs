using System.Net;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

// Chooses the escaping of each value from the context in which it stands.
internal sealed partial class BodyWriter
{
    /// <summary>Writes a value, escaped for this context. <paramref name="expression"/> writes its C#.</summary>
    public void Value(Snippet at, Action expression) => Write(at, Escaping(at), expression);

    public void Value(Snippet at, TemplateValue value)
    {
        if (
            value.Kind == ValueKind.Expression
            && !IsVerbatim
            && Contexts.Rule(at) is { Escaping: null } rule
            && IsExplicitlySafe(value, rule, out var after)
        )
        {
            Write(at, "None", () => Code.Value(value));
            Contexts = after;
            return;
        }

        var escaping = Escaping(at);
        if (
            Contexts.IsDirective
            && escaping.StartsWith("Handler", StringComparison.Ordinal)
            && AfterLiterals(value) is { } reached
        )
        {
            Write(at, "Attribute", () => Code.Value(value));
            Contexts = reached;
            return;
        }

        if (escaping is "UrlStart" or "Attribute" or "Html" && Code.TryIdLink(at, value))
            Contexts = Contexts.AfterValue();
        else
            Write(at, escaping, () => Code.Value(value));
    }

    /// <summary>
    /// Writes a call of other templates. Anywhere but in the body of the page, their output is taken as a value and
    /// escaped.
    /// </summary>
    public void Insert(TagNode tag, Action call)
    {
        if (Contexts.IsBody || IsVerbatim)
        {
            call();
            return;
        }

        var escaping = Contexts.Rule(tag.At).Escaping;
        if (
            escaping is null or "ScriptValue" or "Css" or "CsvQuoted"
            || (escaping == "HandlerValue" && !Contexts.IsDirective)
        )
        {
            throw new DiagnosticException(
                TemplateDiagnostics.UnsafeContext,
                tag.At,
                $"#{{{tag.Name.Text}}} is escaped for the body of a page, and cannot stand {Contexts.Description}. "
                    + $"Put the whole element in it, or use ${{...}}."
            );
        }

        var captured = Capture(call);
        Value(tag.At, () => Output.Append(captured));
    }

    private void Write(Snippet at, string escaping, Action expression)
    {
        Output.For(at, $"__page.Write({ExpressionWriter.Services}Escaping.{escaping}, ");
        expression();
        Output.Append(");");
        Contexts = Contexts.AfterValue();
    }

    private string Escaping(Snippet at)
    {
        if (IsVerbatim)
            return "None";
        var rule = Contexts.Rule(at);
        var kind =
            rule == ValueRule.Unquoted ? TemplateDiagnostics.UnquotedAttribute : TemplateDiagnostics.UnsafeContext;
        return rule.Escaping
            ?? throw new DiagnosticException(kind, at, $"A value cannot be escaped {Contexts.Description}. {rule.Fix}");
    }

    // Where nothing can be escaped, a value must say that it is markup, or be a choice among names that the template
    // itself spells out.
    private bool IsExplicitlySafe(TemplateValue value, ValueRule rule, out ContextSet after)
    {
        after = Contexts.AfterValue();
        ContextSet? reached = null;
        foreach (var choice in LinkResolver.Choices(TemplateCode.Syntax(value)))
        {
            var literal = choice.IsKind(SyntaxKind.NullLiteralExpression)
                ? ""
                : TemplateCode.Literal(choice, value.Code);
            if (literal is null ? !IsMarkup(choice) : rule != ValueRule.Name)
                return false;
            reached = (literal is null ? after : Contexts.After(literal)).Or(reached);
        }

        after = reached!;
        return true;
    }

    // A choice of literals, as in ${_isLast ? '' : ','}, is the template's own code. Null for any other value.
    private ContextSet? AfterLiterals(TemplateValue value)
    {
        if (value.Kind != ValueKind.Expression)
            return null;
        ContextSet? reached = null;
        foreach (var choice in LinkResolver.Choices(TemplateCode.Syntax(value)))
        {
            if (TemplateCode.Literal(choice, value.Code) is not { } literal)
                return null;
            reached = Contexts.After(WebUtility.HtmlEncode(literal)).Or(reached);
        }

        return reached;
    }

    private static bool IsMarkup(ExpressionSyntax syntax)
    {
        if (syntax is ConditionalAccessExpressionSyntax access)
            return IsMarkup(access.WhenNotNull);
        if (syntax is not InvocationExpressionSyntax { Expression: var method })
            return false;

        return method is MemberAccessExpressionSyntax or MemberBindingExpressionSyntax
            && method.GetLastToken().Text is "Raw" or "raw" or "AsAttr" or "asAttr";
    }
}
