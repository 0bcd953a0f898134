namespace Ludo.Compiler;

/// <summary>A file of the application at the path of a module's template: <c>app/views/MODULE/TEMPLATE</c>.</summary>
/// <param name="File">Its name as an ordinary template of the application.</param>
/// <param name="Module">The module.</param>
/// <param name="Signature">Its signature when it is read as the module's template.</param>
internal sealed record TemplateOverride(TemplateName File, Library Module, Signature Signature)
{
    /// <summary>Null unless a module has a template at that path.</summary>
    public static TemplateOverride? Of(Template template, EquatableArray<Library> modules)
    {
        var file = template.Name;
        var slash = file.Stem.IndexOf('/');
        if (slash < 0)
            return null;

        // On Windows and macOS, a controller's folder Admin is also the folder of the module admin.
        var folder = file.Stem.Substring(0, slash);
        var module = modules.FirstOrDefault(each => each.Name.Equals(folder, StringComparison.OrdinalIgnoreCase));
        if (module is null)
            return null;

        var name = file with { Stem = file.Stem.Substring(slash + 1), Module = module.Name };
        var hasOriginal = module.Templates.Any(original =>
            name.LocalKey.Equals(TemplateName.Of(original.Name)?.LocalKey, StringComparison.OrdinalIgnoreCase)
        );
        return hasOriginal ? new TemplateOverride(file, module, Signature.Of(template with { Name = name })) : null;
    }
}
