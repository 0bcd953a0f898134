namespace Ludo.Compiler;

/// <summary>A module's use of the application's layout: <c>#{extends 'app:main.html' /}</c>.</summary>
/// <param name="Template">The module's template.</param>
/// <param name="Tag">The tag in it.</param>
/// <param name="Layout">The layout's key in the application.</param>
internal sealed record LayoutUse(Template Template, Snippet Tag, string Layout);

/// <summary>How a project's templates relate to modules: which it replaces, and which extend its layouts.</summary>
internal sealed class ModuleIndex
{
    public static readonly ModuleIndex Empty = new(new TemplateSet([], [], []), [], ownName: null);

    private readonly Dictionary<string, Template> originals = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, TemplateOverride> overridesByKey = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<TemplateName, TemplateOverride> overridesByFile;
    private readonly Dictionary<TemplateName, TemplateOverride> shadowed;

    public ModuleIndex(TemplateSet templates, EquatableArray<Library> modules, string? ownName)
    {
        OwnName = ownName;
        overridesByFile = templates.Overrides.ToDictionary(each => each.File);
        shadowed = templates.Shadowed.ToDictionary(each => each.File);
        foreach (var each in templates.Overrides.Reverse())
            overridesByKey[each.Signature.Name.Key] = each;

        // A module's templates are parsed only as far as the application has anything to do with them.
        foreach (var module in modules)
        {
            var hasOverrides = templates.Overrides.Any(each => each.Module.Name == module.Name);
            var needed = module.Templates.Where(file =>
                hasOverrides || file.Text.Contains(TemplateKey.ApplicationPrefix)
            );
            foreach (var original in needed.Select(file => Parse(module, file)))
                originals[original.Name.Key] = original;
        }

        var replacedFirst = originals.Values.OrderBy(original => OverrideOf(original.Name.Key) is null);
        Signatures = [.. replacedFirst.Select(EffectiveSignature)];
        LayoutUses =
        [
            .. originals.Values.Where(original => OverrideOf(original.Name.Key) is null).SelectMany(FindLayoutUses),
        ];
    }

    /// <summary>The project's <c>LudoModule</c>, if it is a module itself.</summary>
    public string? OwnName { get; }

    /// <summary>The modules' templates, each with its own parameters and the behaviour of its override.</summary>
    public IReadOnlyList<Signature> Signatures { get; }

    public IReadOnlyList<LayoutUse> LayoutUses { get; }

    /// <summary>One for each template that is replaced.</summary>
    public IEnumerable<TemplateOverride> Overrides => overridesByKey.Values;

    /// <summary>Every file that is an override, also a second one for the same template, which is an error.</summary>
    public IEnumerable<TemplateOverride> OverrideFiles => overridesByFile.Values;

    /// <summary>The module's template that has a key.</summary>
    public Template? Original(string key) => originals.TryGetValue(key, out var found) ? found : null;

    /// <summary>What replaces the module's template that has a key.</summary>
    public TemplateOverride? OverrideOf(string key) => overridesByKey.TryGetValue(key, out var found) ? found : null;

    /// <summary>What a file of the application overrides.</summary>
    public TemplateOverride? AsOverride(TemplateName file) =>
        overridesByFile.TryGetValue(file, out var found) ? found : null;

    /// <summary>What a file of the application would override, if the application did not use it itself.</summary>
    public TemplateOverride? AsShadowed(TemplateName file) => shadowed.TryGetValue(file, out var found) ? found : null;

    /// <summary>The first template of a module that extends one of the application's.</summary>
    public LayoutUse? UseOfLayout(TemplateName layout) =>
        LayoutUses.FirstOrDefault(use => use.Layout.Equals(layout.Key, StringComparison.OrdinalIgnoreCase));

    private static Template Parse(Library module, SourceFile file)
    {
        var template = TemplateParser.Parse(file);
        return template with { Name = template.Name with { Path = file.Path, Module = module.Name } };
    }

    private static IEnumerable<LayoutUse> FindLayoutUses(Template original) =>
        from tag in Template.Flatten(original.Nodes).OfType<TagNode>()
        let key = TemplateUse.Of(tag, original.Name)?.Key
        where key is not null && TemplateKey.NamesApplication(key)
        select new LayoutUse(original, tag.At, TemplateKey.Local(key));

    private Signature EffectiveSignature(Template original)
    {
        var signature = Signature.Of(original);
        if (OverrideOf(original.Name.Key) is not { Signature: var replacement })
            return signature;
        return replacement with
        {
            Name = signature.Name,
            Parameters = signature.Parameters,
            TakesBody = signature.TakesBody || replacement.TakesBody,
        };
    }
}
