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
    /// <summary>
    /// Whether the fields in it, and in the body of its tag, may be those of another form or of a row.
    /// </summary>
    public bool ChoosesForm { get; init; }

    /// <summary>The parameter that names a field of its caller's form, as in <c>#{field name}</c>.</summary>
    public string? FieldParameter { get; init; }

    public static Signature Of(Template template)
    {
        var nodes = Template.Flatten(template.Nodes).ToList();
        var tags = nodes.OfType<TagNode>().ToList();
        EquatableArray<SignatureParameter>? parameters = template.Parameters is { } declared
            ? [.. declared.Select(SignatureParameter.Of)]
            : null;
        var choosesForm =
            template.Parameters?.Any(FormTags.IsForm) == true
            || tags.Any(tag => tag["form"] is not null || BuiltInTags.ShortName(tag.Name.Text) == "rows");
        var fields = tags.Where(tag => BuiltInTags.ShortName(tag.Name.Text) is "field" or "select" or "input")
            .Select(tag => tag.Unnamed?.Code.Text);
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
        )
        {
            ChoosesForm = choosesForm,
            FieldParameter = choosesForm ? null : fields.FirstOrDefault(IsParameter),
        };

        bool IsParameter(string? name) => parameters?.Any(parameter => parameter.Name == name) == true;
    }

    /// <summary>The argument that a call gives for <see cref="FieldParameter"/>, if any.</summary>
    public TemplateValue? FieldArgument(TagNode call)
    {
        if (FieldParameter is null)
            return null;

        var takesUnnamed = FieldParameter == "arg" || Parameters!.Value[0].Name == FieldParameter;
        return call[FieldParameter] ?? (takesUnnamed ? call.Unnamed : null);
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
