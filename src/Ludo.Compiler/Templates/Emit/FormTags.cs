using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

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
            var takesUploads =
                target is not null && body.Code.LinksOf(target).Any(link => link.Action is { TakesUploads: true });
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
            LinkTags.Attributes(body, tag, "action", "method", "form");
            body.Text(">");
            body.Output.Line($"{opened}();");
            var wasInForm = body.IsInForm;
            body.IsInForm = true;
            body.Block(tag.Body);
            body.IsInForm = wasInForm;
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
            body.Declare(Alias(tag) ?? "field", tag["as"]?.Code ?? tag.At);
            FieldOf(body, tag);
            body.Output.Append(";");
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
            ErrorsOf(body, tag);
            body.Output.Append(")");
        });
    }

    public static void Select(BodyWriter body, TagNode tag) => Scoped(body, tag, () =>
        {
            LinkTags.RequireMarkup(body, tag);
            var field = body.NewVariable("field");
            body.Output.For(tag.At, $"var {field} = ");
            FieldOf(body, tag);
            body.Output.Append("; __page.Forms.Select(");
            Argument(body, tag["value"], $"{field}.Values");
            body.Output.Append(");");
            body.Text("<select name=\"");
            body.Value(tag.At, () => body.Output.Append($"{field}.Name"));
            body.Text("\"");
            LinkTags.Attributes(body, tag, "name", "items", "value", "valueProperty", "labelProperty", "form");
            body.Text(">");
            body.Block(tag.Body);
            if (tag["items"] is { } items)
                Items(body, tag, items);
            body.Text("</select>");
        });

    public static void Option(BodyWriter body, TagNode tag)
    {
        var value = BuiltInTags.Required(tag, BuiltInTags.UnnamedOr(tag, "value"), "#{option 'post'}By post#{/option}");
        LinkTags.RequireMarkup(body, tag);
        body.Output.For(tag.At, "__page.Forms.OpenOption(");
        body.Code.Value(value);
        body.Output.Append(");");
        body.Contexts = body.Contexts.After("<option value=\"\"");
        LinkTags.Attributes(body, tag, "value");
        body.Text(">");
        if (tag.HasBody)
            body.Block(tag.Body);
        else
            body.Value(tag.At, value);
        body.Text("</option>");
    }

    // As in Play, an item that has a label property is known by its Id.
    private static void Items(BodyWriter body, TagNode tag, TemplateValue items)
    {
        var loop = body.NewVariable("items");
        void Member(string argument, string? otherwise)
        {
            var given = tag[argument];
            var name = given is null ? otherwise : BuiltInTags.Literal(tag, given, $"{argument}:'Name'");
            if (name is not null && !SyntaxFacts.IsValidIdentifier(name))
                throw new DiagnosticException(
                    TemplateDiagnostics.BadArgument,
                    given!.Code,
                    $"'{name}' is not the name of a property. Write one, such as {argument}:'Name'."
                );
            var access = name is null ? "" : $".{char.ToUpperInvariant(name[0])}{name.Substring(1)}";
            body.Output.For(given?.Code ?? tag.At, $"{loop}.Current{access}");
        }

        body.Output.For(tag.At, $"using var {loop} = ");
        body.Code.Loop(items.Code);
        body.Output.Append($"; while ({loop}.MoveNext()) {{");
        body.FlushIfFull(tag);
        body.Output.For(tag.At, "__page.Forms.OpenOption(");
        Member("valueProperty", tag["labelProperty"] is null ? null : "Id");
        body.Output.Append(");");
        body.Contexts = body.Contexts.After("<option value=\"\"");
        body.Text(">");
        body.Value(tag.At, () => Member("labelProperty", null));
        body.Text("</option>");
        body.Output.Line("}");
    }

    private static string? Alias(TagNode tag) =>
        tag["as"] is { } given ? BuiltInTags.Literal(tag, given, "as:'name'") : null;

    private static TemplateValue NameOf(TagNode tag) =>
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

    private static void FieldOf(BodyWriter body, TagNode tag)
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

    private static void Argument(BodyWriter body, TemplateValue? value, string otherwise)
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

    private static void Scoped(BodyWriter body, TagNode tag, Action write)
    {
        body.Output.Line("{");
        Use(body, tag);
        write();
        body.Output.Line("}");
    }
}
