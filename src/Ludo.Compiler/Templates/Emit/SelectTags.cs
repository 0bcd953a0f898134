using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Compiler;

/// <summary><c>#{select}</c> and <c>#{option}</c>.</summary>
internal static class SelectTags
{
    public static void Select(BodyWriter body, TagNode tag) => FormTags.Scoped(body, tag, () =>
        {
            LinkTags.RequireMarkup(body, tag);
            var field = body.NewVariable("field");
            body.Output.For(tag.At, $"var {field} = ");
            FormTags.FieldOf(body, tag);
            body.Output.Append("; __page.Forms.Select(");
            FormTags.Argument(body, tag["value"], $"{field}.Values");
            body.Output.Append(");");
            body.Text("<select name=\"");
            body.Value(tag.At, () => body.Output.Append($"{field}.Name"));
            body.Text("\"");
            var hasOwnOptions = tag["items"] is null && !tag.HasBody;
            if (!HasAttribute(tag, "id"))
            {
                body.Text(" id=\"");
                body.Value(tag.At, () => body.Output.Append($"{field}.Id"));
                body.Text("\"");
            }

            if (hasOwnOptions && !HasAttribute(tag, "multiple"))
                body.Output.Line($"__page.Forms.Options.Multiple({field});");
            LinkTags.Attributes(body, tag, "name", "items", "value", "valueProperty", "labelProperty", "form");
            body.Text(">");
            body.Block(tag.Body);
            if (tag["items"] is { } items)
                Items(body, tag, items);
            if (hasOwnOptions)
                body.Output.Line($"__page.Forms.Options.OfMember({field});");
            var isHtml = body.Template.Name.Format == "html";
            if (isHtml && tag["value"] is null && !MayHaveUnseenOptions(tag))
                body.Output.Line($"__page.Forms.Options.KeepValue({field});");
            body.Text("</select>");
            if (isHtml)
                body.Output.Line($"__page.Forms.Options.End({field});");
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
            OptionLabel(body, tag, () => body.Code.Value(value));
        body.Text("</option>");
    }

    /// <summary>The property that an argument names, as C# spells it; null without that argument.</summary>
    public static string? PropertyName(TagNode tag, string argument)
    {
        if (tag[argument] is not { } given)
            return null;
        var name = BuiltInTags.Literal(tag, given, $"{argument}:'Name'");
        if (!SyntaxFacts.IsValidIdentifier(name))
            throw new DiagnosticException(
                TemplateDiagnostics.BadArgument,
                given.Code,
                $"'{name}' is not the name of a property. Write one, such as {argument}:'Name'."
            );

        return char.ToUpperInvariant(name[0]) + name.Substring(1);
    }

    private static bool HasAttribute(TagNode tag, string name) =>
        tag.Arguments.Any(argument => name.Equals(argument.Name?.Text, StringComparison.OrdinalIgnoreCase));

    // The runtime learns only of those that #{option} writes.
    private static bool MayHaveUnseenOptions(TagNode select) =>
        Template
            .Flatten(select.Body)
            .Any(node =>
                node.At.Text.IndexOf("<option", StringComparison.OrdinalIgnoreCase) >= 0
                || node is TagNode { Name.Text: not ("option" or "list" or "if" or "ifnot" or "elseif" or "else") }
            );

    private static void OptionLabel(BodyWriter body, TagNode tag, Action value) => body.Value(tag.At, () =>
        {
            body.Output.Append("__page.Forms.Options.Label(");
            value();
            body.Output.Append(")");
        });

    // As in Play, an item that has a label property is known by its Id.
    private static void Items(BodyWriter body, TagNode tag, TemplateValue items)
    {
        var loop = body.NewVariable("items");
        void Member(string argument, string? otherwise)
        {
            var access = (PropertyName(tag, argument) ?? otherwise) is { } name ? "." + name : "";
            body.Output.For(tag[argument]?.Code ?? tag.At, $"{loop}.Current{access}");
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
        OptionLabel(body, tag, () => Member("labelProperty", null));
        body.Text("</option>");
        body.Output.Line("}");
    }
}
