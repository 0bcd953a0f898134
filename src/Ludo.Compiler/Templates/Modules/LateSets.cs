namespace Ludo.Compiler;

/// <summary>Finds a <c>#{set}</c> in an override that the layout of a module's page would not see.</summary>
/// <remarks>
/// The module's build chose the <see cref="LayoutPlan"/> of each page. A page whose tags set nothing runs inside its
/// layout, which has by then written its head.
/// </remarks>
internal static class LateSets
{
    public static DiagnosticInfo? Find(Template replacement, Template original, TemplateIndex index)
    {
        var tags = Template.Flatten(replacement.Nodes).OfType<TagNode>().ToList();
        var isLayout = tags.Any(tag => tag.Name.Text == "doLayout");
        if (isLayout || Signature.Of(original).Sets)
            return null;
        if (tags.Find(tag => Sets(tag, original.Name, index)) is not { } setter)
            return null;

        var page = index
            .WithCallers(original.Name.Key)
            .Select(caller => caller.Name.Key)
            .Where(key => index.Modules.OverrideOf(key) is null)
            .Select(index.Modules.Original)
            .FirstOrDefault(caller => caller is not null && LayoutPlan.HasLayout(caller));
        if (page is null)
            return null;

        return new DiagnosticInfo(
            TemplateDiagnostics.LateSet,
            replacement.File.Span(setter.At.Start, setter.At.Text.Length),
            $"The module's {page.Name.LocalKey} runs this after its layout has begun, too late for a value that the "
                + $"layout reads. Replace that page too: ludo override {page.Name.Module} {page.Name.LocalKey}"
        );
    }

    // A call counts only if it leads to the application, since the module planned for its own templates.
    private static bool Sets(TagNode tag, TemplateName caller, TemplateIndex index)
    {
        if (tag.Name.Text is "set" or "extends")
            return tag.Name.Text == "set";
        return TemplateUse.Of(tag, caller) is { } use
            && index.Find(use.Key) is { Name.Module: null }
            && index.Sets(use.Key);
    }
}
