namespace Ludo.Compiler;

/// <summary>The tags that page and sort a list.</summary>
internal static class ListTags
{
    // Any type with these two members will do, so the core need not know Paged<T>.
    public static void Pager(BodyWriter body, TagNode tag)
    {
        var paged = BuiltInTags.Required(tag, tag.Unnamed, "#{pager tickets /}");
        ControlTags.RequireHtml(body, tag);
        var variable = body.NewVariable("paged");
        body.Output.For(paged.Code, $"var {variable} = ");
        body.Code.Value(paged);
        body.Output.Append(";");
        body.Output.For(paged.Code, $"await __page.Lists.Pager({variable}.Number, {variable}.Pages");
        foreach (var (argument, parameter) in ((string, string)[])[("param", "parameter"), ("link", "link")])
        {
            if (tag[argument] is not { } value)
                continue;
            body.Output.Append($", {parameter}: ");
            body.Code.Value(value);
        }

        body.Output.Append(");");
    }

    public static void SortLink(BodyWriter body, TagNode tag) =>
        Link(body, tag, Column(body, tag), takesAttributes: true);

    public static void SortHeader(BodyWriter body, TagNode tag)
    {
        var column = Column(body, tag);
        body.Text("<th scope=\"col\"");
        body.Output.Line($"__page.Lists.SortOrder({column}.Name, {column}.Parameter);");
        LinkTags.Attributes(body, tag, "param");
        body.Text(">");
        Link(body, tag, column, takesAttributes: false);
        body.Text("</th>");
    }

    // Declares a variable with the column's name and the query's parameter.
    private static string Column(BodyWriter body, TagNode tag)
    {
        var name = BuiltInTags.Required(tag, tag.Unnamed, $"#{{{tag.Name.Text} 'title' /}}");
        ControlTags.RequireHtml(body, tag);
        var variable = body.NewVariable("column");
        body.Output.For(tag.At, $"(string Name, string Parameter) {variable} = (");
        body.Code.Value(name);
        body.Output.Append(", ");
        FormTags.Argument(body, tag["param"], "\"sort\"");
        body.Output.Append(");");
        return variable;
    }

    private static void Link(BodyWriter body, TagNode tag, string column, bool takesAttributes)
    {
        body.Output.Line($"__page.Lists.OpenSortLink({column}.Name, {column}.Parameter);");
        body.Contexts = body.Contexts.After("<a href=\"\"");
        if (takesAttributes)
            LinkTags.Attributes(body, tag, "param");
        body.Text(">");
        if (tag.HasBody)
            body.Block(tag.Body);
        else
            body.Value(tag.At, () => body.Output.Append($"__page.Lists.ColumnLabel({column}.Name)"));
        body.Text("</a>");
    }
}
