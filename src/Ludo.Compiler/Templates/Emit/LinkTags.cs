namespace Ludo.Compiler;

/// <summary>The tags that write an element with a checked URL.</summary>
internal static class LinkTags
{
    public static void Anchor(BodyWriter body, TagNode tag)
    {
        var target = BuiltInTags.Required(tag, tag.Unnamed, "#{a @Orders.show(id)}");
        RequireMarkup(body, tag);
        RejectOwnAttribute(tag, "href");
        var question = tag["confirm"];
        if (question is not null)
            ConfirmScript(body, tag);

        var submits = body.NewVariable("submits");
        body.Output.For(tag.At, $"var {submits} = __page.Links.OpenLink(");
        var isAbsolute = body.Code.Target(target);
        body.Output.Append(isAbsolute ? ", isAbsolute: true);" : ");");
        body.Contexts = body.Contexts.After("<a href=\"\"");
        if (question is null)
        {
            ClickHandler(body, tag, submits);
        }
        else
        {
            Attributes(body, tag, "confirm");
            Attribute(body, "data-ludo-confirm", question);
            body.Output.Line($"if ({submits}) __page.Literal(\" data-ludo-submit\"u8);");
        }

        body.Text(">");
        body.Block(tag.Body);
        body.Text("</a>");
    }

    public static void Script(BodyWriter body, TagNode tag) =>
        Asset(body, tag, "javascripts", "app.js", "<script src=\"", "></script>");

    public static void Stylesheet(BodyWriter body, TagNode tag)
    {
        RejectOwnAttribute(tag, "href");
        var opening = tag["rel"] is null ? "<link rel=\"stylesheet\" href=\"" : "<link href=\"";
        Asset(body, tag, "stylesheets", "site.css", opening, ">");
    }

    public static void EmbeddedImage(BodyWriter body, TagNode tag) =>
        Asset(body, tag, "images", "logo.png", "<img src=\"", ">", "__page.Links.Embed");

    /// <summary>
    /// Writes a tag's named arguments as attributes, each escaped as if the template had spelt it out.
    /// </summary>
    public static void Attributes(BodyWriter body, TagNode tag, params string[] except)
    {
        foreach (var (name, value) in tag.Arguments)
        {
            if (name is not { Text: not "arg" and var attribute } || except.Contains(attribute))
                continue;
            CheckName(name.Value);
            var isFlag = value.Code.Text is "true" or "false" && !attribute.Contains('-');
            if (isFlag)
            {
                if (value.Code.Text == "true")
                    body.Text(" " + attribute);
                continue;
            }

            Attribute(body, attribute, value);
        }
    }

    /// <summary>Writes the response's nonce as an attribute, unless the tag is given one.</summary>
    public static void Nonce(BodyWriter body, TagNode tag)
    {
        if (ArgumentFor(tag, "nonce") is null)
            body.Output.Line("__page.Scripts.NonceAttribute();");
    }

    /// <summary>Writes one named argument as an attribute with a value.</summary>
    public static void Attribute(BodyWriter body, TagArgument argument)
    {
        CheckName(argument.Name!.Value);
        Attribute(body, argument.Name.Value.Text, argument.Value);
    }

    private static void CheckName(Snippet attribute)
    {
        if (attribute.Text.Length > 0 && !attribute.Text.Any(c => c <= ' ' || "\"'<>/=".Contains(c)))
            return;
        var message = $"'{attribute.Text}' cannot name an attribute. Use letters, digits and dashes.";
        throw new DiagnosticException(TemplateDiagnostics.BadArgument, attribute, message);
    }

    private static void Attribute(BodyWriter body, string name, TemplateValue value)
    {
        body.Text($" {name}=\"");
        AttributeValue(body, value);
        body.Text("\"");
    }

    // A literal is the template's own text, so onclick:'go()' stays code.
    private static void AttributeValue(BodyWriter body, TemplateValue value)
    {
        if (value is { Kind: ValueKind.Expression, Literal: { } literal })
            body.Text(literal.Replace("&", "&amp;").Replace("\"", "&quot;").Replace("<", "&lt;").Replace(">", "&gt;"));
        else
            body.Value(value.Code, value);
    }

    // A browser keeps only the first of two attributes with one name, so the link's own handler and Ludo's share one.
    private static void ClickHandler(BodyWriter body, TagNode tag, string submits)
    {
        if (ArgumentFor(tag, "onclick") is not { Name.Text: var name, Value: var handler })
        {
            body.Output.Line($"if ({submits}) __page.Links.SubmitOnClick();");
            Attributes(body, tag);
            return;
        }

        Attributes(body, tag, name);
        body.Text($" {name}=\"");
        body.Output.Line($"if ({submits}) __page.Links.BeginOwnHandler();");
        AttributeValue(body, handler);
        body.Output.Line($"if ({submits}) __page.Links.EndOwnHandler();");
        body.Text("\"");
    }

    // Each link brings the script, since any part of a page may be cached, or sent, alone.
    private static void ConfirmScript(BodyWriter body, TagNode tag)
    {
        if (!body.Contexts.IsBody)
        {
            var message =
                $"confirm: needs a script element, which cannot stand {body.Contexts.Description}. Use onclick: here.";
            throw new DiagnosticException(TemplateDiagnostics.UnsafeContext, tag.At, message);
        }

        body.Output.For(tag.At, "__page.Links.LoadScript();");
    }

    private static TagArgument? ArgumentFor(TagNode tag, string attribute) =>
        tag.Arguments.FirstOrDefault(argument =>
            attribute.Equals(argument.Name?.Text, StringComparison.OrdinalIgnoreCase)
        );

    private static void RejectOwnAttribute(TagNode tag, string attribute)
    {
        if (ArgumentFor(tag, attribute)?.Name is not { } name)
            return;
        var message =
            $"#{{{tag.Name.Text}}} writes {attribute} from its first argument, "
            + "and a browser ignores a second one. Remove this.";
        throw new DiagnosticException(TemplateDiagnostics.BadArgument, name, message);
    }

    private static void Asset(
        BodyWriter body,
        TagNode tag,
        string folder,
        string example,
        string opening,
        string closing,
        string through = ""
    )
    {
        example = $"#{{{tag.Name.Text} '{example}' /}}";
        var file = BuiltInTags.UnnamedOr(tag, "src");
        var name = BuiltInTags.Literal(tag, file, example);
        var directory = tag["path"] is { } path ? BuiltInTags.Literal(tag, path, example) : "/public/" + folder;
        var call = body.Code.File(name is ['/', ..] ? name : $"{directory.TrimEnd('/')}/{name}", file!.Code);
        RequireMarkup(body, tag);
        body.Text(opening);
        body.Value(tag.At, () => body.Output.Append($"{through}({call})"));
        body.Text("\"");
        Attributes(body, tag, "src", "path");
        if (folder != "images")
            Nonce(body, tag);
        body.Text(closing);
    }

    // A comment is allowed for the sake of conditional comments.
    public static void RequireMarkup(BodyWriter body, TagNode tag)
    {
        if (body.Contexts.Rule(tag.At).Escaping is "Html" or "Xml" or "Comment")
            return;
        var where = body.Template.Name.Format is "html" or "xml"
            ? body.Contexts.Description
            : $"in a .{body.Template.Name.Format} template";
        throw new DiagnosticException(
            TemplateDiagnostics.UnsafeContext,
            tag.At,
            $"#{{{tag.Name.Text}}} writes an HTML element, and cannot stand {where}. For just the URL, use @{{...}}."
        );
    }
}
