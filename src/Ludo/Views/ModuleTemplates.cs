using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Connects a module's templates with those of the application that it runs in.</summary>
/// <remarks>
/// A module's generated classes are internal. It hands the page this object whenever it enters an override, and the
/// override calls the module's tags and layouts through it.
/// </remarks>
/// <param name="name">The module's <c>LudoModule</c>.</param>
/// <param name="find">Finds one of its templates by its path under <c>app/views</c>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModuleTemplates(string name, Func<string, TemplateRenderer?> find)
{
    private string Name => name;

    /// <summary>Called by an override: renders a template of its module, or that template's own override.</summary>
    public static ValueTask Render(
        Page page,
        string module,
        string template,
        Func<ValueTask>? body,
        object?[] arguments
    )
    {
        var renderer = page.Modules?.Find(entered => entered.Name == module)?.Find(template)
            ?? throw new InvalidOperationException(
                $"The module '{module}' has no template {template}. Build the application against this version of it."
            );
        return renderer(page, body, arguments);
    }

    /// <summary><c>#{extends 'app:main.html' /}</c>. Outside an application, the content is written alone.</summary>
    public static ValueTask RenderInLayout(Page page, string layout, Func<ValueTask> content)
    {
        var renderer = page.Services?.Templates.FindLayout(layout);
        return renderer is null ? content() : renderer(page, content, []);
    }

    /// <summary>Called by each template of the module: the application's replacement for it, or null.</summary>
    public TemplateRenderer? FindOverride(Page page, string template)
    {
        var renderer = page.Services?.Templates.FindOverride(name, template);
        if (renderer is null)
            return null;

        page.Modules ??= [];
        if (!page.Modules.Contains(this))
            page.Modules.Add(this);
        return renderer;
    }

    private TemplateRenderer? Find(string template) => find(template);
}
