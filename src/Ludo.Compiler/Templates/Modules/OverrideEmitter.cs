namespace Ludo.Compiler;

/// <summary>Writes an application's side of overriding: what its modules call to reach its templates.</summary>
internal static class OverrideEmitter
{
    /// <summary>The namespace of overrides, inside <see cref="TemplateEmitter.Namespace"/>.</summary>
    public const string Namespace = "__Overrides";

    /// <summary>
    /// Checks an override's parameters against the original's, and writes the method that the module calls.
    /// </summary>
    /// <remarks>The names are checked here. The C# compiler checks each type, at the override's declaration.</remarks>
    public static void WriteInvoke(
        MappedWriter output,
        Template template,
        Template original,
        List<DiagnosticInfo> diagnostics
    )
    {
        var parameters = template.Parameters ?? [];
        var supplied = (original.Parameters ?? []).Select(parameter => parameter.Name.Text).ToList();
        output.Line(ModuleEmitter.InvokeHeader + " {");
        for (var i = 0; i < parameters.Count; i++)
        {
            var (name, type, _) = parameters[i];
            var position = supplied.IndexOf(name.Text);
            if (position < 0)
                diagnostics.Add(UnknownParameter(template, name, original));

            var value = position < 0 ? "default!" : ProxyEmitter.Argument(original.Name, position);
            output.For(type, $"{TemplateEmitter.TypeAlias(parameters, i)} __value{i} = {value};");
        }

        output.Line($"return Render(__page, __body{string.Concat(parameters.Select((_, i) => $", __value{i}"))}); }}");
    }

    /// <summary>Writes the manifest's methods that find overrides and layouts, if there are any.</summary>
    public static void WriteLookups(CodeWriter code, TemplateIndex index)
    {
        var modules = index.Modules;
        var markup = FormMarkup.Lookups(index).ToList();
        if (!modules.Overrides.Any() && modules.LayoutUses.Count == 0 && markup.Count == 0)
            return;

        const string Method = $"public override {Code.Services}TemplateRenderer?";
        using var space = code.Block("namespace LudoGenerated");
        using var manifest = code.Block("internal sealed partial class Application");
        using (code.Block($"{Method} FindOverride(string module, string template) => (module, template) switch", "};"))
        {
            markup.ForEach(arm => code.Line(arm));
            foreach (var name in modules.Overrides.Select(each => each.Signature.Name))
            {
                var key = CodeWriter.Literal(modules.Original(name.Key)!.Name.LocalKey);
                var type = $"global::{TemplateEmitter.Namespace}.{Namespace}.{name.Class}";
                code.Line($"({CodeWriter.Literal(name.Module)}, {key}) => {type}.{ModuleEmitter.InvokeMethod},");
            }

            code.Line("_ => null,");
        }

        using (code.Block($"{Method} FindLayout(string template) => template switch", "};"))
        {
            foreach (var key in modules.LayoutUses.Select(use => use.Layout).Distinct())
            {
                if (index.Find(key) is not { } layout)
                    continue;
                if ((layout.Parameters ?? []).Any(parameter => !parameter.IsOptional))
                    continue;
                var render = TemplateEmitter.RenderMethod(layout.Name);
                code.Line($"{CodeWriter.Literal(key)} => static (page, body, _) => {render}(page, body),");
            }

            code.Line("_ => null,");
        }
    }

    private static DiagnosticInfo UnknownParameter(Template template, Snippet name, Template original)
    {
        var supplied = original.Parameters ?? [];
        var declared = string.Join(", ", supplied.Select(parameter => $"{parameter.Type.Text} {parameter.Name.Text}"));
        var fix = Suggestions.DidYouMean(
            name.Text,
            supplied.Select(parameter => parameter.Name.Text),
            $"It passes {(supplied.Count == 0 ? "nothing" : declared)}. Get anything else with #{{inject}}."
        );
        return new DiagnosticInfo(
            TemplateDiagnostics.BadOverride,
            template.File.Span(name.Start, name.Text.Length),
            $"This file replaces {original.Name.LocalKey} of the module '{original.Name.Module}', "
                + $"which has no parameter '{name.Text}'. {fix}"
        );
    }
}
