namespace Ludo.Compiler;

/// <summary>The tags that write an element with a checked URL.</summary>
internal static class LinkTags
{
    public static void Anchor(BodyWriter body, TagNode tag)
    {
        var target = BuiltInTags.Required(tag, tag.Unnamed, "#{a @Orders.show(id)}");
        RequireMarkup(body, tag);
        body.Output.For(tag.At, "__page.OpenLink(");
        body.Code.Value(target);
        body.Output.Append(");");
        body.Places = body.Places.After("<a href=\"\"");
        Attributes(body, tag);
        body.Text(">");
        body.Block(tag.Body);
        body.Text("</a>");
    }

    public static void Script(BodyWriter body, TagNode tag) => Asset(body, tag, "javascripts", "app.js", "<script src=\"", "></script>");

    public static void Stylesheet(BodyWriter body, TagNode tag) => Asset(body, tag, "stylesheets", "site.css", "<link rel=\"stylesheet\" href=\"", ">");

    public static void EmbeddedImage(BodyWriter body, TagNode tag) => Asset(body, tag, "images", "logo.png", "<img src=\"", ">", "__page.Embed");

    /// <summary>Writes a tag's named arguments as attributes, each escaped as if the template had spelt it out.</summary>
    public static void Attributes(BodyWriter body, TagNode tag, params string[] except)
    {
        foreach (var (name, value) in tag.Arguments)
        {
            if (name is not { Text: not "arg" and var attribute } || except.Contains(attribute)) continue;
            if (attribute.Length == 0 || attribute.Any(c => c <= ' ' || "\"'<>/=".Contains(c)))
                throw new TemplateMistake(TemplateProblems.BadArgument, name.Value, $"'{attribute}' cannot name an attribute. Use letters, digits and dashes.");
            var isFlag = value.Code.Text is "true" or "false" && !attribute.Contains('-');
            if (isFlag)
            {
                if (value.Code.Text == "true") body.Text(" " + attribute);
                continue;
            }

            // A literal is the template's own text, so onclick:'go()' stays code.
            body.Text($" {attribute}=\"");
            if (value is { Kind: ValueKind.Expression, Literal: { } literal })
                body.Text(literal.Replace("&", "&amp;").Replace("\"", "&quot;").Replace("<", "&lt;").Replace(">", "&gt;"));
            else
                body.Value(value.Code, value);
            body.Text("\"");
        }
    }

    private static void Asset(BodyWriter body, TagNode tag, string folder, string example, string opening, string closing, string through = "")
    {
        example = $"#{{{tag.Name.Text} '{example}' /}}";
        var file = tag.Unnamed ?? tag["src"];
        var name = BuiltInTags.Literal(tag, file, example);
        var directory = tag["path"] is { } path ? BuiltInTags.Literal(tag, path, example) : "/public/" + folder;
        var call = body.Code.File(name is ['/', ..] ? name : $"{directory.TrimEnd('/')}/{name}", file!.Code);
        RequireMarkup(body, tag);
        body.Text(opening);
        body.Value(tag.At, () => body.Output.Append($"{through}({call})"));
        body.Text("\"");
        Attributes(body, tag, "src", "path");
        body.Text(closing);
    }

    // A comment is allowed for the sake of conditional comments.
    public static void RequireMarkup(BodyWriter body, TagNode tag)
    {
        if (body.Places.Rule(tag.At).Escaping is "Html" or "Xml" or "Comment") return;
        var where = body.Template.Name.Format is "html" or "xml" ? body.Places.Description : $"in a .{body.Template.Name.Format} template";
        throw new TemplateMistake(
            TemplateProblems.UnsafePlace, tag.At, $"#{{{tag.Name.Text}}} writes an HTML element, and cannot stand {where}. For just the URL, use @{{...}}.");
    }
}
