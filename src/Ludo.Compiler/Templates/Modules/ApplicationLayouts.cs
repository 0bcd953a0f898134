namespace Ludo.Compiler;

/// <summary><c>#{extends 'app:main.html' /}</c> in a module, and the checks of it in the application.</summary>
internal static class ApplicationLayouts
{
    /// <summary>Writes the tag, if it is in a module and names a layout of the application.</summary>
    public static bool TryExtend(BodyWriter body, TagNode tag)
    {
        var own = body.Template.Name;
        if (body.Index.Modules.OwnName is null || TemplateUse.Of(tag, own)?.Key is not { } key)
            return false;
        if (!TemplateKey.NamesApplication(key))
            return false;

        var layout = TemplateKey.Local(key);
        if (!layout.EndsWith("." + own.Format, StringComparison.Ordinal))
        {
            var message = $"This template is escaped as {own.Format}, and {layout} is not. Use a .{own.Format} layout.";
            throw new DiagnosticException(TemplateDiagnostics.UnknownTemplate, tag.Unnamed!.Code, message);
        }

        if (tag.Arguments is [_, var (name, value), ..])
        {
            const string Message =
                "A module cannot know the parameters of the application's layout. Pass the value with #{set}.";
            throw new DiagnosticException(TemplateDiagnostics.BadArgument, name ?? value.Code, Message);
        }

        var render = $"{Code.Services}ModuleTemplates.RenderInLayout(__page, {CodeWriter.Literal(layout)}, __content)";
        body.Output.For(tag.At, $"__layout = __content => {render};");
        return true;
    }

    /// <summary>The error for a layout that a module extends, if it needs an argument.</summary>
    public static DiagnosticInfo? CheckParameters(Template layout, ModuleIndex modules)
    {
        if (modules.UseOfLayout(layout.Name) is not { } use)
            return null;
        var required = (layout.Parameters ?? []).FirstOrDefault(parameter => parameter.Default is null);
        if (required is not { Name: var name })
            return null;

        return new DiagnosticInfo(
            TemplateDiagnostics.BadApplicationLayout,
            layout.File.Span(name.Start, name.Text.Length),
            $"The module '{use.Template.Name.Module}' uses this layout, and cannot pass '{name.Text}'. "
                + $"Give it a default, get it with #{{inject}}, or {OverrideHint(use)}."
        );
    }

    /// <summary>An error for each layout that a mounted module extends, and the application lacks.</summary>
    /// <remarks>A project that only refers to the module, such as the application's tests, needs no layout.</remarks>
    public static EquatableArray<DiagnosticInfo> FindMissing(TemplateIndex index, LinkIndex links) =>
        [
            .. from use in index.Modules.LayoutUses
            let module = use.Template.Name.Module
            where index.Find(use.Layout) is null && links.ModuleActions.Any(action => action.Module == module)
            group use by (module, use.Layout) into same
            let first = same.First()
            select new DiagnosticInfo(
                TemplateDiagnostics.BadApplicationLayout,
                first.Template.File.Span(first.Tag.Start, first.Tag.Text.Length),
                $"The module '{same.Key.module}' uses the layout {TemplateName.Folder}{first.Layout}, which the "
                    + $"application lacks. Create it with #{{doLayout /}} in it, or {OverrideHint(first)}."
            ),
        ];

    private static string OverrideHint(LayoutUse use) =>
        $"run 'ludo override {use.Template.Name.Module} {use.Template.Name.LocalKey}' and name another layout there";
}
