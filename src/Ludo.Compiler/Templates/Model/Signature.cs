namespace Ludo.Compiler;

/// <summary>
/// All that other templates may know of one. It holds no position, so it outlives an edit to the text.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Parameters">Null when they could not be read.</param>
/// <param name="TakesBody">It may write the body of its tag, or the page of its layout.</param>
/// <param name="Sets">It has a <c>#{set}</c>.</param>
/// <param name="Gets">It reads what was set.</param>
/// <param name="Uses">The templates that it calls.</param>
internal sealed record Signature(
    TemplateName Name,
    EquatableArray<SignatureParameter>? Parameters,
    bool TakesBody,
    bool Sets,
    bool Gets,
    EquatableArray<TemplateUse> Uses
)
{
    public static Signature Of(Template template)
    {
        var nodes = Template.Flatten(template.Nodes).ToList();
        var tags = nodes.OfType<TagNode>().ToList();
        EquatableArray<SignatureParameter>? parameters = template.Parameters is { } declared
            ? [.. declared.Select(SignatureParameter.Of)]
            : null;
        return new Signature(
            template.Name,
            parameters,
            TakesBody: template.HasErrors || tags.Any(tag => tag.Name.Text is "doBody" or "doLayout" or "include"),
            Sets: tags.Any(tag => tag.Name.Text == "set"),
            Gets: nodes.Any(ReadsShared),
            [
                .. tags.Select(tag => TemplateUse.Of(tag, template.Name))
                    .OfType<TemplateUse>()
                    .Distinct()
                    .OrderBy(use => use.Key, StringComparer.Ordinal),
            ]
        );
    }

    /// <summary>Whether the node itself has <c>#{get}</c>, or may call <c>get('name')</c>.</summary>
    public static bool ReadsShared(TemplateNode node) =>
        node switch
        {
            TagNode { Name.Text: "get" } => true,
            TextNode => false,
            ScriptNode script => script.Code.Text.Contains("get("),
            _ => node.At.Text.Contains("get("),
        };
}

/// <summary>A parameter, with its type as written but for spaces.</summary>
internal sealed record SignatureParameter(string Name, string Type, bool IsOptional)
{
    public static SignatureParameter Of(TemplateParameter parameter) =>
        new(
            parameter.Name.Text,
            string.Concat(parameter.Type.Text.Where(c => !char.IsWhiteSpace(c))),
            parameter.Default is not null
        );
}

/// <summary>One template's call of another.</summary>
/// <param name="Key">The other template.</param>
/// <param name="MayRecur">
/// A tag and <c>#{render}</c> get new arguments, so they may call themselves. A layout and an include may not.
/// </param>
internal sealed record TemplateUse(string Key, bool MayRecur)
{
    public static TemplateUse? Of(TagNode tag, TemplateName caller) =>
        tag.Name.Text switch
        {
            "extends" or "include" or "render" => tag.Unnamed?.Literal is { } name
                ? new(caller.KeyOf(name), tag.Name.Text == "render")
                : null,
            var name => BuiltInTags.Contains(name) ? null : new(caller.KeyOfTag(name), MayRecur: true),
        };
}
