using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>Messages, and the tags that hand messages and routes to scripts.</summary>
internal static class ScriptTags
{
    private const string Part = ExpressionWriter.Services + "ScriptPart";

    public static void Message(BodyWriter body, MessageNode message)
    {
        if (message.Arguments.Count == 0 || message.Arguments.Any(argument => argument.Name is not null))
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                message.At,
                "A message takes its key, then values with no names: &{'order.due', order.Due}."
            );
        body.Value(message.At, () =>
        {
            body.Output.Append("__page.Message(");
            body.Code.Value(message.Arguments[0].Value);
            body.Output.Append(", [");
            foreach (var (_, value) in message.Arguments.Skip(1))
            {
                body.Code.Value(value);
                body.Output.Append(", ");
            }

            body.Output.Append("])");
        });
    }

    public static void Messages(BodyWriter body, TagNode tag)
    {
        if (tag["noScriptTag"]?.Code is { Text: not ("true" or "false") } flag)
        {
            const string Message = "This is decided when the application is compiled. Write true or false.";
            throw new DiagnosticException(TemplateDiagnostics.BadArgument, flag, Message);
        }

        var isBare = tag["noScriptTag"]?.Code.Text == "true";
        if (!isBare)
        {
            LinkTags.RequireMarkup(body, tag);
            body.Text("<script");
            LinkTags.Attributes(body, tag, "keys", "noScriptTag");
            LinkTags.Nonce(body, tag);
            body.Text(">");
        }

        if (RequireCode(body, tag) == "HandlerValue")
            throw new DiagnosticException(
                TemplateDiagnostics.UnsafeContext,
                tag.At,
                "#{i18n} cannot stand in an attribute. Put it in the page, or in a <script>."
            );
        body.Output.For(tag.At, "__page.Scripts.Messages(");
        if (BuiltInTags.UnnamedOr(tag, "keys") is { } keys)
            body.Code.Value(keys);
        else
            body.Output.Append("null");
        body.Output.Append(");");
        if (!isBare)
            body.Text("</script>");
    }

    public static void Route(BodyWriter body, TagNode tag)
    {
        var example = $"#{{{tag.Name.Text} @Orders.show(':id') /}}";
        var link = BuiltInTags.Required(tag, tag.Unnamed, example);
        if (body.Code.LinksOf(link) is not [{ Action: { } action } only])
        {
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                link.Code,
                $"This must name an action, with a placeholder for each value of the script: {example}."
            );
        }

        var escaping = RequireCode(body, tag);
        var given = Arguments(link, only.Syntax as InvocationExpressionSyntax, action);
        ScriptArgument? Find(string name) =>
            given.Find(argument => argument.Parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var route = action.Routes.FirstOrDefault(each =>
            each.Parts.All(part => !part.IsCapture || Find(part.Text) is not null)
            && each.Fixed.All(name => Find(name) is null)
        );
        if (route is null || action.Parameters.Any(parameter => !parameter.IsOptional && Find(parameter.Name) is null))
        {
            var call =
                $"@{action.Name}({string.Join(", ", action.Parameters.Select(parameter => $"':{parameter.Name}'"))})";
            throw new DiagnosticException(
                TemplateDiagnostics.MissingArgument,
                link.Code,
                $"No route of {action.Name} can be filled in by a script with these values. Give each one: {call}."
            );
        }

        var output = body.Output;
        var root =
            $"{ExpressionWriter.Services}Calls.Create({CodeWriter.Literal(route.Method)}, \"\", "
            + $"{CodeWriter.Literal(route.Host)})";
        output.For(
            tag.At,
            $"__page.Scripts.Route({ExpressionWriter.Services}Escaping.{escaping}, "
                + $"{Library.Mark(action.Library, root)}, "
                + $"{(only.IsAbsolute ? "true" : "false")}, ["
        );
        foreach (var part in route.Parts)
        {
            if (part.IsCapture)
                Write(body, Find(part.Text)!, part.SpansSegments);
            else
                output.Append($"new({CodeWriter.Literal(part.Text)}), ");
        }

        output.Append("], [");
        var inPath = route.Parts.Where(part => part.IsCapture).Select(part => Find(part.Text)!);
        foreach (var argument in given.Except(inPath))
            Write(body, argument, argument.Parameter.IsList);
        var method = route.Method is "*" or "WS" ? "GET" : route.Method;
        output.Append($"], {CodeWriter.Literal(tag.Name.Text == "jsAction" ? null : method)});");
        body.Contexts = body.Contexts.AfterValue();
    }

    private static string RequireCode(BodyWriter body, TagNode tag)
    {
        var escaping = body.Contexts.Rule(tag.At).Escaping;
        if (escaping is "HandlerName" or "HandlerObject")
            return "HandlerValue";
        if (escaping is "None" || (escaping is "ScriptValue" or "HandlerValue" && body.Template.Name.Format == "html"))
            return escaping;
        throw new DiagnosticException(
            TemplateDiagnostics.UnsafeContext,
            tag.At,
            $"#{{{tag.Name.Text}}} writes JavaScript, and cannot stand {body.Contexts.Description}. "
                + $"Put it in the code of a <script>."
        );
    }

    private static List<ScriptArgument> Arguments(
        TemplateValue link,
        InvocationExpressionSyntax? call,
        LinkTarget action
    )
    {
        if (call?.Expression.DescendantNodes().OfType<InvocationExpressionSyntax>().Any() == true)
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                link.Code,
                "A route for a script takes no AddRef or Secure. Add that part in the script."
            );
        var given = new List<ScriptArgument>();
        foreach (var argument in call?.ArgumentList.Arguments ?? default)
        {
            var code = link.Code.Slice(argument.Expression.SpanStart, argument.Expression.Span.Length);
            var name = argument.NameColon?.Name.Identifier.ValueText;
            var parameter = name is null
                ? action.Parameters.ElementAtOrDefault(given.Count)
                : action.Parameters.FirstOrDefault(own => own.Name == name);
            if (parameter is null || given.Any(earlier => earlier.Parameter == parameter))
            {
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    code,
                    $"{action.Name} has no parameter left for this value. "
                        + Suggestions.DidYouMean(name ?? "", action.Parameters.Select(own => own.Name), "Remove it.")
                );
            }

            var literal = TemplateCode.Literal(argument.Expression, link.Code);
            var placeholder = literal is [':', _, ..] ? literal.Substring(1) : null;
            given.Add(new ScriptArgument(parameter, code, placeholder));
        }

        return given;
    }

    private static void Write(BodyWriter body, ScriptArgument argument, bool isMany)
    {
        var parameter = argument.Parameter;
        var output = body.Output;
        output.Append(
            $"new({CodeWriter.Literal(parameter.Name)}, {CodeWriter.Literal(argument.Placeholder)}, IsMany: "
                + $"{(isMany ? "true" : "false")}"
        );
        if (argument.Placeholder is null)
        {
            var (open, close) = parameter switch
            {
                { IsList: true } => ("", ""),
                { Value.IsStruct: true } => ($"{Part}.Present<{parameter.Value.Type}>(", ")"),
                _ => ("[", "!]"),
            };
            output.For(argument.Code, $", Values: {Part}.ToText{parameter.Value.TypeArguments}({open}");
            body.Code.Value(new TemplateValue(argument.Code, ValueKind.Expression, null));
            output.Append(close + ")");
        }

        output.Append("), ");
    }

    private sealed record ScriptArgument(LinkParameter Parameter, Snippet Code, string? Placeholder);
}
