namespace Ludo.Compiler;

/// <summary>
/// Writes what belongs to no one template: the folders of <c>Views</c>, and the look-up of error pages.
/// </summary>
internal static class ViewsEmitter
{
    /// <summary>
    /// A folder is a property of a struct type with another name, since a class Chat could not have a method Chat.
    /// </summary>
    public static string GroupType(string group) => "Views_" + group.Replace(".", "_");

    public static bool CanShowError(Signature page) =>
        page.Parameters is { Count: 0 }
        || (page.Parameters is [var only] && only.Type.TrimEnd('?').Split('.').Last() == "HttpError");

    public static string Emit(TemplateIndex index)
    {
        var code = new CodeWriter().Line(TemplateEmitter.Pragma);
        var children = index.Groups.ToLookup(group => group.Substring(0, Math.Max(0, group.LastIndexOf('.'))));
        code.Line("/// <summary>The templates under app/views.</summary>");
        using (code.Block("internal static partial class Views"))
            WriteFolders("public static", "");
        using (code.Block($"namespace {TemplateEmitter.Namespace}"))
        {
            foreach (var group in index.Groups)
                using (code.Block($"internal readonly partial struct {GroupType(group)}"))
                    WriteFolders("public", group);
        }

        WriteErrorPages(code, [.. index.All.Where(page => page.Name.ErrorStatus is not null && CanShowError(page))]);
        if (index.Modules.OwnName is { } module)
            ModuleEmitter.WriteRegistry(code, module, index.All.Select(template => template.Name));
        OverrideEmitter.WriteLookups(code, index);
        return code.ToString();

        void WriteFolders(string modifiers, string parent)
        {
            foreach (var child in children[parent])
                code.Line(
                    $"{modifiers} global::{TemplateEmitter.Namespace}.{GroupType(child)} "
                        + $"{child.Split('.').Last()} => default;"
                );
        }
    }

    private static void WriteErrorPages(CodeWriter code, List<Signature> pages)
    {
        if (pages.Count == 0)
            return;
        using (code.Block("namespace LudoGenerated"))
        using (code.Block("internal sealed partial class Application"))
        using (
            code.Block(
                $"static partial void FindErrorPage(global::Ludo.HttpError error, string format, ref "
                    + $"{Code.Result}? page)"
            )
        )
        {
            foreach (var page in pages)
            {
                var name = page.Name;
                var arguments = page.Parameters is { Count: 1 } ? "output, null, error" : "output, null";
                var render = $"{TemplateEmitter.RenderMethod(name)}({arguments})";
                code.Line($"if (error.Status == {name.ErrorStatus} && format == \"{name.Format}\")");
                code.Line(
                    $"    page = {ExpressionWriter.Services}Page.View({CodeWriter.Literal(name.Stem)}, "
                        + $"[format], output => {render});"
                );
            }
        }
    }
}
