using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>A link in a template's expression.</summary>
/// <param name="Name">Puts the reverse route, or the file's <c>Call</c>, in place of its name.</param>
/// <param name="Action">Null for a file.</param>
/// <param name="Syntax">All of it, with its arguments and any <c>AddRef</c> or <c>Secure</c>.</param>
/// <param name="IsAbsolute">It is marked with <c>@@</c>.</param>
internal sealed record Link(CodeEdit Name, LinkTarget? Action, ExpressionSyntax Syntax, bool IsAbsolute);

/// <summary>Finds the links in an expression, and the actions and files that they name.</summary>
internal sealed class LinkResolver(LinkIndex links, string controller)
{
    /// <summary>The expressions that a conditional chooses between, or else the expression itself.</summary>
    public static IEnumerable<ExpressionSyntax> Choices(ExpressionSyntax syntax)
    {
        var pending = new Stack<ExpressionSyntax>([syntax]);
        while (pending.Count > 0)
        {
            var choice = pending.Pop();
            if (choice is ConditionalExpressionSyntax conditional)
            {
                pending.Push(conditional.WhenFalse);
                pending.Push(conditional.WhenTrue);
            }
            else if (choice is ParenthesizedExpressionSyntax parenthesized)
            {
                pending.Push(parenthesized.Expression);
            }
            else
            {
                yield return choice;
            }
        }
    }

    /// <summary>
    /// The links of a value. In C#, <c>@name</c> is also a variable, and a variable of that name wins.
    /// </summary>
    public List<Link> Find(TemplateValue value, ExpressionSyntax syntax, Func<string, bool> isVariable)
    {
        var code = value.Code;
        if (value.Kind != ValueKind.Expression)
            return [.. Choices(syntax).Select(choice => Resolve(choice, code, value.Kind == ValueKind.AbsoluteLink))];

        var found = new List<Link>();
        if (!code.Text.Contains("@"))
            return found;
        foreach (var name in syntax.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>())
        {
            if (name.Identifier.Text is not ['@', ..] || !ExpressionWriter.IsFree(name))
                continue;
            var whole = WholeLink(name);
            var isMeant =
                HasSecondMark(name, code) || (!isVariable(name.Identifier.ValueText) && LooksLikeAction(whole));
            if (isMeant)
                found.Add(Resolve(whole, code, isAbsolute: false));
        }

        return found;
    }

    /// <summary>The C# for the <c>Call</c> of a static file.</summary>
    public string File(string path, Snippet at)
    {
        if (links.FindFile(path) is { } found)
            return found.Expression;
        var moved = links.Files.FirstOrDefault(file => Path.GetFileName(file.Path) == path.Split('/').Last());
        var fix = moved is not null
            ? $"Did you mean '{moved.Path}'?"
            : Suggestions.DidYouMean(
                path,
                links.Files.Select(file => file.Path),
                "Add the file, and a staticDir: line for its folder in conf/routes."
            );
        var kind = links.IsIncomplete ? null : TemplateDiagnostics.UnknownFile;
        throw new DiagnosticException(kind, at, $"No static route serves a file '{path}'. {fix}");
    }

    private static bool IsModifier(MemberAccessExpressionSyntax access) =>
        access.Name.Identifier.Text is "addRef" or "AddRef" or "secure" or "Secure";

    private static bool HasSecondMark(SyntaxNode name, Snippet code) =>
        name.SpanStart > 0 && code.Text[name.SpanStart - 1] == '@';

    private static ExpressionSyntax WholeLink(ExpressionSyntax link)
    {
        while (link.Parent is MemberAccessExpressionSyntax access && access.Expression == link)
            link = access;
        while (link.Parent is InvocationExpressionSyntax call && call.Expression == link)
        {
            link = call;
            if (call.Parent is MemberAccessExpressionSyntax next && IsModifier(next))
                link = next;
        }

        return link;
    }

    private static ExpressionSyntax WithoutModifiers(ExpressionSyntax link)
    {
        while (
            link is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
            && IsModifier(access)
            && access.Expression is not IdentifierNameSyntax
        )
        {
            link = access.Expression;
        }

        return link;
    }

    private static string Reference(SyntaxNode name) =>
        string.Concat(name.DescendantTokens().Select(token => token.ValueText));

    // A call with a lower-case letter is not a method of C#, so a misspelt action gets the error of a link.
    private bool LooksLikeAction(ExpressionSyntax link)
    {
        var target = WithoutModifiers(link);
        var name = (target as InvocationExpressionSyntax)?.Expression ?? target;
        return links.FindAction(Reference(name), controller) is not null
            || (name != target && name.GetLastToken().ValueText is [>= 'a' and <= 'z', ..]);
    }

    private Link Resolve(ExpressionSyntax link, Snippet code, bool isAbsolute)
    {
        var target = WithoutModifiers(link);
        var name = (target as InvocationExpressionSyntax)?.Expression ?? target;
        var mark = HasSecondMark(name, code) ? 1 : 0;
        var at = code.Slice(name.SpanStart - mark, name.Span.Length + mark);
        var isInInterpolation = name.Ancestors().Any(node => node is InterpolationSyntax);
        isAbsolute |= mark > 0;
        if (TemplateCode.Literal(target, code) is { } path)
            return new Link(new CodeEdit(at, File(path, at)), null, link, isAbsolute);

        if (!name.DescendantNodesAndSelf().All(node => node is IdentifierNameSyntax or MemberAccessExpressionSyntax))
        {
            throw new DiagnosticException(
                TemplateDiagnostics.UnknownAction,
                at,
                "A link is checked when the application is compiled, so it names an action, as in @{Orders.show(id)}, "
                    + "or one file in quotes. Write any other URL with ${...}."
            );
        }

        if (isInInterpolation)
        {
            throw new DiagnosticException(
                TemplateDiagnostics.UnknownAction,
                at,
                "A link cannot stand inside a C# string. Write it with @{...}."
            );
        }

        var action = links.FindAction(Reference(name), controller) ?? throw UnknownAction(Reference(name), at);
        return new Link(new CodeEdit(at, action.Method + (name == target ? "()" : "")), action, link, isAbsolute);
    }

    private DiagnosticException UnknownAction(string reference, Snippet at)
    {
        var names = links.Actions.Select(known => known.Name);
        var near = Suggestions.Nearest(reference, names) ?? Suggestions.Nearest($"{controller}.{reference}", names);
        var fix = near is null ? "Add a line for it to conf/routes." : $"Did you mean '{near}'?";
        var kind = links.IsIncomplete ? null : TemplateDiagnostics.UnknownAction;
        return new DiagnosticException(kind, at, $"No route leads to an action '{reference}'. {fix}");
    }
}
