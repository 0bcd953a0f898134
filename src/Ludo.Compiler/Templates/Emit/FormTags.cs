using System.Text.RegularExpressions;

namespace Ludo.Compiler;

/// <summary>
/// The tags of a form. They refer to the form in <c>form:</c>, else to the nearest template's <c>Form</c> parameter,
/// else to the action's.
/// </summary>
internal static class FormTags
{
    private static readonly Regex FormType = new(@"\A(global::)?(Ludo\.)?Form\s*<.*>\??\z", RegexOptions.Singleline);

    public static bool IsForm(TemplateParameter parameter) => FormType.IsMatch(parameter.Type.Text);

    public static void Form(BodyWriter body, TagNode tag) => Scoped(body, tag, () =>
        {
            LinkTags.RequireMarkup(body, tag);
            RejectNesting(body, tag);
            var target = BuiltInTags.UnnamedOr(tag, "action");
            var links = target is null ? [] : body.Code.LinksOf(target);
            var takesUploads = links.Any(link => link.Action is { TakesUploads: true });
            var method = tag["method"];
            if (
                method?.Literal is { } verb
                && verb.ToUpperInvariant() is not ("GET" or "POST" or "PUT" or "PATCH" or "DELETE")
            )
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    method.Code,
                    $"A form cannot be sent as {verb}. Use GET, POST, PUT, PATCH or DELETE."
                );

            var opened = body.NewVariable("opened");
            body.Output.For(tag.At, $"var {opened} = __page.Forms.Open(");
            if (target is null)
                body.Output.Append("(string?)null");
            var isAbsolute = target is not null && body.Code.Target(target);
            body.Output.Append(", ");
            Argument(body, method, "null");
            body.Output.Append(isAbsolute ? ", isAbsolute: true);" : ");");
            body.Contexts = body.Contexts.After("<form method=\"\"");
            if (takesUploads && tag["enctype"] is null)
                body.Text(" enctype=\"multipart/form-data\"");
            else if (
                links.Count == 0
                && tag["enctype"] is null
                && (target is { Literal: null } || ControlTags.HasControls(body, tag))
            )
                body.Output.Line("__page.Forms.Encoding();");
            LinkTags.Attributes(body, tag, "action", "method", "form");
            body.Text(">");
            body.Output.Line($"{opened}();");
            if (body.Contexts.IsBody)
                body.Output.Line("__page.Forms.Begin();");
            ControlTags.LeadingSummary(body, tag);
            var wasInForm = body.IsInForm;
            body.IsInForm = true;
            body.Block(tag.Body);
            body.IsInForm = wasInForm;
            body.Output.Line("__page.Forms.End();");
            body.Text("</form>");
        });

    public static void Token(BodyWriter body, TagNode tag)
    {
        LinkTags.RequireMarkup(body, tag);
        body.Output.For(tag.At, "__page.Forms.Token();");
    }

    public static void Field(BodyWriter body, TagNode tag) => Scoped(body, tag, () =>
        {
            var scope = body.Code.Scope.Count;
            var variable = Alias(tag) ?? "field";
            body.Declare(variable, tag["as"]?.Code ?? tag.At);
            FieldOf(body, tag);
            body.Output.Append(";");
            if (body.Template.Name.Format == "html" && body.Contexts.IsBody)
                body.Output.Line(
                    $"using var {body.NewVariable("body")} = __page.Forms.Watch({CodeWriter.Identifier(variable)});"
                );
            body.Code.Fields++;
            body.Block(tag.Body);
            body.Code.Fields--;
            body.Code.Scope.RemoveRange(scope, body.Code.Scope.Count - scope);
        });

    public static void Error(BodyWriter body, TagNode tag) => Scoped(body, tag, () => body.Value(tag.At, () =>
            {
                body.Output.Append("__page.Forms.Error(");
                body.Code.Value(NameOf(tag));
                body.Output.Append(", ");
                Argument(body, tag["field"], "null");
                body.Output.Append(")");
            }));

    public static void ErrorClass(BodyWriter body, TagNode tag) => Scoped(body, tag, () => body.Value(tag.At, () =>
            {
                FieldOf(body, tag);
                body.Output.Append(".ErrorClass");
            }));

    public static void IfError(BodyWriter body, TagNode tag)
    {
        NameOf(tag);
        IfErrors(body, tag);
    }

    public static void IfErrors(BodyWriter body, TagNode tag)
    {
        Use(body, tag);
        body.Output.For(tag.At, "if (");
        ErrorsOf(body, tag);
        body.Output.Append(".Count > 0)");
        body.Block(tag.Body);
    }

    public static void Errors(BodyWriter body, TagNode tag)
    {
        Use(body, tag);
        Branches.Loop(body, tag, Alias(tag) ?? "error", () =>
        {
            body.Output.Append($"{ExpressionWriter.Services}Loop.Over(");
            if (tag.Unnamed is null)
                body.Output.Append("__page.Forms.ListErrors()");
            else
                ErrorsOf(body, tag);
            body.Output.Append(")");
        });
    }

    private static string? Alias(TagNode tag) =>
        tag["as"] is { } given ? BuiltInTags.Literal(tag, given, "as:'name'") : null;

    public static TemplateValue NameOf(TagNode tag) =>
        BuiltInTags.Required(tag, BuiltInTags.UnnamedOr(tag, "name"), $"#{{{tag.Name.Text} 'title'}}");

    // A form in a <template> or in a comment is not part of the form around it.
    private static void RejectNesting(BodyWriter body, TagNode tag)
    {
        if (!body.IsInForm || !body.Contexts.IsBody)
            return;
        if (body.Template.File.Text.IndexOf("<template", StringComparison.OrdinalIgnoreCase) >= 0)
            return;
        throw new DiagnosticException(
            TemplateDiagnostics.MisplacedTag,
            tag.At,
            "A browser drops a form inside a form, and ends the outer one early. Move this one out, or use #{a}."
        );
    }

    public static void FieldOf(BodyWriter body, TagNode tag)
    {
        body.Output.Append("__page.Forms.Field(");
        body.Code.Value(NameOf(tag));
        body.Output.Append(")");
    }

    private static void ErrorsOf(BodyWriter body, TagNode tag)
    {
        if (tag.Unnamed is null)
            body.Output.Append("__page.Forms");
        else
            FieldOf(body, tag);
        body.Output.Append(".Errors");
    }

    public static void Argument(BodyWriter body, TemplateValue? value, string otherwise)
    {
        if (value is null)
            body.Output.Append(otherwise);
        else
            body.Code.Value(value);
    }

    private static void Use(BodyWriter body, TagNode tag)
    {
        if (tag["form"] is not { } form)
            return;
        body.Output.For(form.Code, $"using var {body.NewVariable("form")} = __page.Forms.Use(");
        body.Code.Value(form);
        body.Output.Append(");");
    }

    public static void Scoped(BodyWriter body, TagNode tag, Action write)
    {
        body.Output.Line("{");
        Use(body, tag);
        write();
        body.Output.Line("}");
    }
}
