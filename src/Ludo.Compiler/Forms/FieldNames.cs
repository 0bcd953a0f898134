namespace Ludo.Compiler;

/// <summary>Checks the literal names of a template's fields against the type of its form.</summary>
internal sealed class FieldNames
{
    private static readonly string[] ReleasedTags = ["field", "error", "errorClass", "errors", "ifError", "select"];

    private readonly Template template;
    private readonly TemplateIndex index;
    private readonly Dictionary<string, FieldScope?> parameters = [];
    private readonly List<DiagnosticInfo> diagnostics = [];

    private FieldNames(Template template, TemplateIndex index, FormSet forms)
    {
        var replacement = index.Modules.AsOverride(template.Name);
        this.template = replacement is null ? template : template with { Name = replacement.Signature.Name };
        this.index = index;
        foreach (var parameter in template.Parameters ?? [])
        {
            if (FormTypeName.Of(parameter, template, replacement?.Module) is { } name)
                parameters[parameter.Name.Text] = FieldScope.Of(name, forms);
        }
    }

    public static IEnumerable<FormTypeName> FormTypesOf(Template template, TemplateIndex index) =>
        (template.Parameters ?? [])
            .Select(parameter => FormTypeName.Of(parameter, template, index.Modules.AsOverride(template.Name)?.Module))
            .OfType<FormTypeName>();

    public static IEnumerable<DiagnosticInfo> Check(Template template, TemplateIndex index, FormSet forms)
    {
        if (template.HasErrors || template.Parameters?.FirstOrDefault(FormTags.IsForm) is not { } first)
            return [];

        return CrashGuard.Run<IEnumerable<DiagnosticInfo>>(
            template.File.Path,
            () =>
            {
                var check = new FieldNames(template, index, forms);
                check.Nodes(template.Nodes, check.parameters[first.Name.Text]);
                return check.diagnostics;
            },
            crash => [crash]
        );
    }

    // The scope is null where the form's type cannot be told.
    private void Nodes(IEnumerable<TemplateNode> nodes, FieldScope? scope)
    {
        foreach (var node in nodes)
        {
            if (node is TagNode tag)
                Tag(tag, scope);
            else if (node is TextNode text && scope is not null)
                diagnostics.AddRange(StuckCheckboxes.InText(text, scope, template));
        }
    }

    private void Tag(TagNode tag, FieldScope? scope)
    {
        var name = tag.Name.Text;
        if (!BuiltInTags.Contains(name) && index.Find(template.Name.KeyOfTag(name)) is { } own)
        {
            if (scope is not null && own.FieldArgument(tag) is { } argument)
                Find(argument, scope, isError: false);
            Nodes(tag.Body, own.ChoosesForm ? null : scope);
            return;
        }

        name = BuiltInTags.ShortName(name);
        if (tag["form"] is { } form)
            scope = parameters.TryGetValue(form.Code.Text, out var chosen) ? chosen : null;
        var isNew = name is "input" or "inputs" or "rows";
        var field = isNew || ReleasedTags.Contains(name) ? tag.Unnamed ?? tag["name"] : null;
        var found = scope is null || field is null ? null : Find(field, scope, isNew);
        if (name == "rows")
            scope = RowsOf(found, field);
        else if (name == "inputs")
            CheckItems(tag, field is null ? scope : found);
        else if (name == "field" && found is not null)
            diagnostics.AddRange(StuckCheckboxes.InField(tag, found, template));
        Nodes(tag.Body, scope);
    }

    private FieldScope? RowsOf(FieldScope? list, TemplateValue? field)
    {
        if (list is null || list.Shape.Kind == ShapeKind.List)
            return list?.At("0");

        Report(
            field!.Code,
            isError: true,
            $"#{{rows}} repeats for a list, and '{field.Literal}' is none. Use #{{input}}."
        );
        return null;
    }

    private void CheckItems(TagNode tag, FieldScope? scope)
    {
        foreach (var (name, _) in tag.Arguments)
        {
            if (scope is not null && name is { Text: not ("arg" or "form") } member)
                Find(new TemplateValue(member, ValueKind.Expression, member.Text), scope, isError: true);
        }
    }

    private FieldScope? Find(TemplateValue field, FieldScope scope, bool isError)
    {
        if (field.Literal is not { } name)
            return null;

        var (reached, unknown) = scope.Follow(name);
        if (unknown is null)
            return reached;

        var names = reached.Names.ToList();
        var fix = Suggestions.DidYouMean(
            unknown,
            names,
            names.Count == 0 ? "Remove that part." : $"It has {string.Join(", ", names)}."
        );
        Report(field.Code, isError, $"{reached.TypeName} has no field '{unknown}'. {fix}");
        return null;
    }

    private void Report(Snippet at, bool isError, string message)
    {
        var kind = isError ? FormDiagnostics.UnknownField : FormDiagnostics.UnknownFieldWarning;
        diagnostics.Add(new DiagnosticInfo(kind, template.File.Span(at.Start, at.Text.Length), message));
    }
}
