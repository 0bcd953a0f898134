using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>Writes a module's side of overriding: what lets an application replace and call its templates.</summary>
internal static class ModuleEmitter
{
    public const string Attribute = "Ludo.CompilerServices.ModuleTemplatesAttribute";

    /// <summary>The method of a template's class that is its <c>TemplateRenderer</c>.</summary>
    public const string InvokeMethod = "__Invoke";

    public const string InvokeHeader =
        $"public static {Code.ValueTask} {InvokeMethod}("
        + $"{Code.Services}Page __page, {TemplateEmitter.Content}? __body, object?[] __arguments)";

    private const string RegistryClass = "__Module";

    /// <summary>Writes the attribute that carries the module's templates, if the project is a module.</summary>
    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<SourceFile> sources,
        IncrementalValueProvider<LinkIndex> links,
        IncrementalValueProvider<string?> ownName
    )
    {
        var files = Library.CollectIfModule(sources, ownName);
        var usings = ownName
            .Combine(context.CompilationProvider)
            .Select(static (pair, _) => pair.Left is null ? default : GlobalUsings(pair.Right));
        var attribute = ownName
            .Combine(files)
            .Combine(usings.Combine(links))
            .Select(
                static (input, _) =>
                    input.Left.Left is { } name
                        ? Describe(name, input.Left.Right, input.Right.Left, input.Right.Right)
                        : null
            );
        context.RegisterSourceOutput(attribute, static (output, code) =>
        {
            if (code is not null)
                output.AddSource("ModuleTemplates.g.cs", code);
        });
    }

    /// <summary>The C# for an array of a template's parameters.</summary>
    public static string Arguments(IEnumerable<TemplateParameter> parameters) =>
        $"new object?[] {{ {string.Join(", ", parameters.Select(parameter => "@" + parameter.Name.Text))} }}";

    /// <summary>Writes the statement that starts each template: if it is replaced, the override runs instead.</summary>
    public static void WriteOverrideCheck(MappedWriter output, Template template)
    {
        var key = CodeWriter.Literal(template.Name.LocalKey);
        var registry = $"global::{TemplateEmitter.Namespace}.{RegistryClass}.Templates";
        output.Line($"if ({registry}.FindOverride(__page, {key}) is {{ }} __override) {{");
        output.Line($"await __override(__page, __body, {Arguments(template.Parameters ?? [])});");
        output.Line("return; }");
    }

    /// <summary>Writes the method through which an override calls this template.</summary>
    public static void WriteInvoke(MappedWriter output, Template template)
    {
        output.Line($"{InvokeHeader} => Render(__page, __body");
        var parameters = template.Parameters ?? [];
        for (var i = 0; i < parameters.Count; i++)
            output.For(parameters[i].Type, $", ({TemplateEmitter.TypeAlias(parameters, i)})__arguments[{i}]!");
        output.Line(");");
    }

    /// <summary>Writes the module's list of its templates.</summary>
    public static void WriteRegistry(CodeWriter code, string module, IEnumerable<TemplateName> templates)
    {
        var field = $"public static readonly {Code.Services}ModuleTemplates Templates";
        using (code.Block($"namespace {TemplateEmitter.Namespace}"))
        using (code.Block($"internal static class {RegistryClass}"))
        using (code.Block($"{field} = new({CodeWriter.Literal(module)}, static template => template switch", "});"))
        {
            foreach (var name in templates)
                code.Line($"{CodeWriter.Literal(name.LocalKey)} => {name.Class}.{InvokeMethod},");
            code.Line("_ => null,");
        }
    }

    private static string Describe(
        string name,
        IEnumerable<SourceFile> files,
        IEnumerable<string> usings,
        LinkIndex links
    )
    {
        var templates = files.OrderBy(file => file.Name, StringComparer.Ordinal).ToList();
        string[] arguments =
        [
            CodeWriter.Literal(name),
            Code.StringArray(templates.Select(file => file.Name.Substring(TemplateName.Folder.Length))),
            Code.StringArray(templates.Select(file => file.Text)),
            Code.StringArray(usings),
            Code.StringArray(links.Files.Select(file => file.Path)),
            Code.StringArray(links.Files.Select(file => file.Expression)),
        ];
        return Code.NewFile().Line($"[assembly: global::{Attribute}({string.Join(", ", arguments)})]").ToString();
    }

    private static EquatableArray<string> GlobalUsings(Compilation compilation) =>
        [
            .. from tree in compilation.SyntaxTrees
            from directive in tree.GetCompilationUnitRoot().Usings
            where directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword) && IsUsableOutside(directive, compilation)
            let modifier = directive.StaticKeyword.IsKind(SyntaxKind.StaticKeyword) ? "static " : ""
            let alias = directive.Alias is null ? "" : $"{directive.Alias.Name} = "
            select modifier + alias + directive.NamespaceOrType,
        ];

    // A using of an internal class would be an error in every override, also in one that has no need of it.
    private static bool IsUsableOutside(UsingDirectiveSyntax directive, Compilation compilation)
    {
        if (directive.Alias is null && directive.StaticKeyword.IsKind(SyntaxKind.None))
            return true;
        var symbol = compilation.GetSemanticModel(directive.SyntaxTree).GetSymbolInfo(directive.NamespaceOrType).Symbol;
        return symbol is not INamedTypeSymbol { DeclaredAccessibility: not Accessibility.Public };
    }
}
