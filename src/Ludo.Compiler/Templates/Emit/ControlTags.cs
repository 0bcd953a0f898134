namespace Ludo.Compiler;

/// <summary>The tags that write a member's control. What the control is, the runtime decides from the member.</summary>
internal static class ControlTags
{
    // The arguments that the runtime reads, with their properties in ControlArguments.
    private static readonly Dictionary<string, string> Values = new()
    {
        ["type"] = "Type",
        ["label"] = "Label",
        ["hint"] = "Hint",
        ["id"] = "Id",
        ["class"] = "Class",
        ["step"] = "Step",
        ["value"] = "Value",
    };

    private static readonly Dictionary<string, string> Conditions = new()
    {
        ["disabled"] = "IsDisabled",
        ["required"] = "IsRequired",
        ["reorder"] = "CanReorder",
    };

    private static readonly string[] NoAttributes = ["arg", "name", "form", "items", "valueProperty", "labelProperty"];

    // These are on whatever their value, so a condition decides whether they are written.
    private static readonly string[] Flags = ["readonly", "autofocus", "multiple", "checked", "hidden", "inert"];

    public static void Input(BodyWriter body, TagNode tag) => Write(body, tag, () =>
        {
            var attributes = FurtherAttributes(body, tag);
            body.Output.For(tag.At, "await __page.Controls.Input(");
            body.Code.Value(FormTags.NameOf(tag));
            Arguments(body, tag, attributes);
            body.Output.Append(");");
        });

    public static void Inputs(BodyWriter body, TagNode tag) => Write(body, tag, () =>
        {
            body.Output.For(tag.At, "await __page.Controls.Inputs(");
            FormTags.Argument(body, tag.Unnamed, "\"\"");
            foreach (var (name, items) in tag.Arguments.Where(each => each.Name?.Text is not (null or "arg" or "form")))
            {
                body.Output.For(
                    items.Code,
                    $", ({CodeWriter.Literal(name!.Value.Text)}, {ExpressionWriter.Services}Choices.Of("
                );
                body.Code.Value(items);
                body.Output.Append("))");
            }

            body.Output.Append(");");
        });

    public static void Rows(BodyWriter body, TagNode tag) => Write(body, tag, () =>
        {
            body.Output.For(tag.At, "await __page.Controls.Rows(");
            body.Code.Value(FormTags.NameOf(tag));
            Arguments(body, tag, "");
            body.Output.Append(", ");
            TemplateCalls.Body(body, tag);
            body.Output.Append(");");
        });

    public static void Summary(BodyWriter body, TagNode tag) =>
        Write(body, tag, () => body.Output.For(tag.At, "await __page.Controls.Summary(isAskedFor: true);"));

    /// <summary>
    /// Puts the summary at the start of a <c>#{form}</c> with controls, unless its body shows the errors.
    /// </summary>
    public static void LeadingSummary(BodyWriter body, TagNode form)
    {
        if (!HasControls(body, form))
            return;

        var tags = TagsOf(body, form).ToList();
        var showsErrors = tags.Exists(tag =>
            BuiltInTags.ShortName(tag.Name.Text) == "errorSummary" || tag is { Name.Text: "errors", Unnamed: null }
        );
        body.Output.For(
            form.At,
            showsErrors ? "__page.Controls.DeferSummary();" : "await __page.Controls.Summary(isAskedFor: false);"
        );
    }

    /// <summary>Whether the body of a <c>#{form}</c> itself has Ludo's controls.</summary>
    public static bool HasControls(BodyWriter body, TagNode form) =>
        TagsOf(body, form).Any(tag => BuiltInTags.ShortName(tag.Name.Text) is "input" or "inputs" or "rows");

    /// <summary>Rejects a tag that writes HTML anywhere but in the body of an HTML page.</summary>
    public static void RequireHtml(BodyWriter body, TagNode tag)
    {
        var format = body.Template.Name.Format;
        if (format == "html" && body.Contexts.IsBody)
            return;

        var where = format == "html" ? body.Contexts.Description : $"in a .{format} template";
        var message = $"#{{{tag.Name.Text}}} writes HTML elements, and cannot stand {where}. Move it out.";
        throw new DiagnosticException(TemplateDiagnostics.UnsafeContext, tag.At, message);
    }

    // Ludo's tags in a form's body that speak of that form.
    private static IEnumerable<TagNode> TagsOf(BodyWriter body, TagNode form) =>
        Template
            .Flatten(form.Body)
            .OfType<TagNode>()
            .Where(tag => tag["form"] is null && BuiltInTags.IsMeant(tag.Name.Text, body.Template.Name, body.Index));

    private static void Write(BodyWriter body, TagNode tag, Action write)
    {
        RequireHtml(body, tag);
        FormTags.Scoped(body, tag, write);
    }

    // Each is escaped as if the template had spelt it out in an input. Gives the C# that sets them in the arguments.
    private static string FurtherAttributes(BodyWriter body, TagNode tag)
    {
        var further = tag
            .Arguments.Where(each => each.Name is { Text: var name } && !NoAttributes.Contains(name))
            .Where(each => !Values.ContainsKey(each.Name!.Value.Text) && !Conditions.ContainsKey(each.Name.Value.Text))
            .ToList();
        if (further.Count == 0)
            return "";

        var contexts = body.Contexts;
        body.Contexts = contexts.After("<input");
        var captured = body.Capture(() => further.ForEach(argument => Attribute(body, argument)));
        body.Contexts = contexts;
        var variable = body.NewVariable("attributes");
        body.Output.Line($"var {variable} = {captured};");
        var names = further.Select(argument => CodeWriter.Literal(argument.Name!.Value.Text));
        return $"Attributes = {variable}, Replaced = [{string.Join(", ", names)}], ";
    }

    private static void Attribute(BodyWriter body, TagArgument argument)
    {
        var name = argument.Name!.Value.Text;
        if (argument.Value.Code.Text == "null")
            return;
        if (Flags.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            body.Output.For(argument.Value.Code, "if (");
            body.Code.Condition(argument.Value.Code);
            body.Output.Append($") __page.Literal({CodeWriter.Literal(" " + name)}u8);");
            return;
        }

        // spellcheck:false is a word, and not the lack of an attribute.
        var isWord = argument.Value.Code.Text is "true" or "false";
        var written = isWord
            ? argument with
            {
                Value = argument.Value with { Literal = argument.Value.Code.Text },
            }
            : argument;
        LinkTags.Attribute(body, written);
    }

    private static void Arguments(BodyWriter body, TagNode tag, string attributes)
    {
        body.Output.Append($", new() {{ {attributes}");
        foreach (var (name, value) in tag.Arguments)
        {
            if (Values.TryGetValue(name?.Text ?? "", out var property))
            {
                body.Output.For(value.Code, $"{property} = ");
                body.Code.Value(value);
                body.Output.Append(", ");
            }
            else if (Conditions.TryGetValue(name?.Text ?? "", out property))
            {
                body.Output.For(value.Code, $"{property} = ");
                body.Code.Condition(value.Code);
                body.Output.Append(", ");
            }
        }

        if (tag["items"] is { } items)
            Items(body, tag, items);
        body.Output.Append("}");
    }

    private static void Items(BodyWriter body, TagNode tag, TemplateValue items)
    {
        body.Output.For(items.Code, $"Items = {ExpressionWriter.Services}Choices.Of(");
        body.Code.Value(items);
        foreach (var part in (string[])["value", "label"])
        {
            if (SelectTags.PropertyName(tag, part + "Property") is { } property)
                body.Output.For(tag[part + "Property"]!.Code, $", {part}: static __item => __item.{property}");
        }

        body.Output.Append(")");
    }
}
