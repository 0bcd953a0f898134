namespace Ludo.Compiler;

/// <summary>
/// Writes the class that stands for a module's template in an application, and gives its parameters types.
/// </summary>
/// <remarks>It has only the members that overrides use, since the module's types need not all be public.</remarks>
internal static class ProxyEmitter
{
    /// <summary>The C# for one of the arguments that the module passes to an override, with its type.</summary>
    public static string Argument(TemplateName original, int position) =>
        $"global::{TemplateEmitter.Namespace}.{original.Class}.Argument{position}(__arguments)";

    /// <summary>One file for each template of a module that an override replaces or calls.</summary>
    public static EquatableArray<GeneratedTemplate> Emit(ModuleIndex modules)
    {
        var proxies = new List<GeneratedTemplate>();
        foreach (var ofModule in modules.OverrideFiles.GroupBy(each => each.Module.Name))
        {
            var comparer = StringComparer.OrdinalIgnoreCase;
            var replacements = ofModule.ToLookup(each => each.Signature.Name.Key, each => each.Signature, comparer);
            var called = new HashSet<string>(
                ofModule.SelectMany(each => each.Signature.Uses).Select(use => use.Key),
                comparer
            );
            foreach (var key in replacements.Select(same => same.Key).Union(called, comparer))
            {
                if (modules.Original(key) is not { } original)
                    continue;
                var taken = replacements[key]
                    .SelectMany(signature => signature.Parameters ?? [])
                    .Select(each => each.Name);
                proxies.Add(Emit(original, ofModule.First().Module, called.Contains(key), [.. taken]));
            }
        }

        return [.. proxies];
    }

    private static GeneratedTemplate Emit(Template original, Library module, bool isCalled, HashSet<string> taken)
    {
        var output = new MappedWriter(original.File);
        var parameters = original.Parameters ?? [];
        TemplateHeader.Write(output, original, module);
        output.Line($"internal static class {original.Name.Class} {{");
        for (var i = 0; i < parameters.Count; i++)
        {
            var (name, type, _) = parameters[i];
            if (!taken.Contains(name.Text))
                continue;
            output.For(type, $"public static {type.Text} Argument{i}(object?[] all) => ({type.Text})all[{i}]!;");
        }

        if (isCalled)
            WriteRender(output, original);
        output.Line("} }");
        return new GeneratedTemplate(original.Name.Class + TemplateEmitter.FileSuffix, output + "\n", []);
    }

    private static void WriteRender(MappedWriter output, Template original)
    {
        var parameters = original.Parameters ?? [];
        output.Line(
            $"public static {Code.ValueTask} Render({Code.Services}Page __page, {TemplateEmitter.Content}? __body"
        );
        TemplateEmitter.WriteParameters(output, parameters, ", ", useAliases: false);

        var module = CodeWriter.Literal(original.Name.Module);
        var key = CodeWriter.Literal(original.Name.LocalKey);
        var arguments = ModuleEmitter.Arguments(parameters);
        output.Line($") => {Code.Services}ModuleTemplates.Render(__page, {module}, {key}, __body, {arguments});");
    }
}
