namespace Ludo.Compiler;

/// <summary>The types that are used as forms other than by an action's parameter.</summary>
/// <param name="Types">In C#.</param>
/// <param name="Structures">Those types, and all that they hold.</param>
/// <param name="Names">What the templates' parameters stand for.</param>
/// <param name="Mappings">How those with <c>[FormFor]</c> meet their entities.</param>
/// <param name="Diagnostics">Each has a declaration, and no span yet.</param>
internal sealed record FormCatalog(
    EquatableArray<string> Types,
    EquatableArray<StructureModel> Structures,
    EquatableArray<(FormTypeName Name, string Type)> Names,
    EquatableArray<MappingModel> Mappings,
    EquatableArray<DiagnosticInfo> Diagnostics
);

/// <summary>The <c>T</c> of a template's <c>Form&lt;T&gt;</c> parameter.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Usings">The namespaces that the template imports.</param>
internal sealed record FormTypeName(string Text, EquatableArray<string> Usings)
{
    /// <summary>Null for a parameter that is no form.</summary>
    /// <param name="parameter">A parameter of the template.</param>
    /// <param name="template">The template.</param>
    /// <param name="module">The module whose template it replaces, if any.</param>
    public static FormTypeName? Of(TemplateParameter parameter, Template template, Library? module)
    {
        if (!FormTags.IsForm(parameter))
            return null;
        var text = parameter.Type.Text;
        var start = text.IndexOf('<') + 1;
        var argument = text.Substring(start, text.LastIndexOf('>') - start).Trim();
        return new FormTypeName(argument, [.. template.Usings.Select(used => used.Text), .. module?.Usings ?? []]);
    }
}

/// <summary>Every type that is used as a form. It is all that the emitters and the check of names read.</summary>
/// <param name="Forms">The types, each with the names of the parameters that take it.</param>
/// <param name="Structures">Those types, and all that they hold.</param>
/// <param name="Catalog">The part that does not come from actions.</param>
internal sealed record FormSet(
    EquatableArray<(string Type, EquatableArray<string> Prefixes)> Forms,
    EquatableArray<StructureModel> Structures,
    FormCatalog Catalog
)
{
    public static FormSet Of(EmitModel routes, FormCatalog catalog)
    {
        var parameters = routes.BoundParameters.Where(parameter => parameter.Kind == ParameterKind.Form).ToList();
        var prefixes = parameters.ToLookup(parameter => parameter.Input!.Shape.Type, parameter => parameter.Name);
        var types = prefixes
            .Select(same => same.Key)
            .Union(catalog.Types)
            .OrderBy(type => type, StringComparer.Ordinal);
        var structures = parameters
            .SelectMany(parameter => parameter.Structures)
            .Concat(catalog.Structures)
            .GroupBy(structure => structure.Type, (_, same) => same.First());
        return new FormSet(
            [.. types.Select(type => (type, new EquatableArray<string>([.. prefixes[type].Distinct()])))],
            [.. structures],
            catalog
        );
    }

    public StructureModel Structure(string type) => Structures.First(structure => structure.Type == type);
}
