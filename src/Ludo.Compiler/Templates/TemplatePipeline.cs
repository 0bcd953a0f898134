using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn templates into code.</summary>
/// <remarks>
/// A template knows the others only by their signatures, so an edit to its text reruns nothing but itself.
/// </remarks>
internal static class TemplatePipeline
{
    public const string ParseStep = "Templates.Parse";
    public const string EmitStep = "Templates.Emit";

    public static (
        IncrementalValuesProvider<Template> Templates,
        IncrementalValueProvider<TemplateIndex> Index
    ) Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<LinkIndex> links,
        IncrementalValueProvider<EquatableArray<Library>> libraries
    )
    {
        var files = ProjectFiles.Where(context, static name =>
            name.StartsWith(TemplateName.Folder, StringComparison.OrdinalIgnoreCase)
        );
        var sources = files.Where(static file => TemplateName.Of(file.Name) is not null);
        ProjectFiles.ReportGuessedEncodings(context, sources, TemplateDiagnostics.NotUnicode);
        var templates = sources.Select(static (file, _) => TemplateParser.Parse(file)).WithTrackingName(ParseStep);
        var ownName = context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Library.OwnName(options));

        // Only an application replaces templates and has layouts for modules, and not a module that refers to another.
        var modules = libraries.Combine(ownName).Select(static (pair, _) => pair.Right is null ? pair.Left : default);
        var set = templates
            .Combine(modules)
            .Select(static (pair, _) => Summarize(pair.Left, pair.Right))
            .Collect()
            .Select(static (summaries, _) => new EquatableArray<TemplateSummary>([.. summaries]))
            .Combine(context.CompilationProvider)
            .Select(static (pair, cancellation) => TemplateSet.Of(pair.Left, pair.Right, cancellation));
        var index = set.Combine(modules.Combine(ownName))
            .Select(static (input, _) => CreateIndex(input.Left, input.Right.Left, input.Right.Right));
        var generated = templates
            .Combine(index.Combine(links))
            .Select(static (input, _) => TemplateEmitter.Emit(input.Left, input.Right.Left, input.Right.Right))
            .WithTrackingName(EmitStep);

        var proxies = index.SelectMany(static (all, _) => ProxyEmitter.Emit(all.Modules));
        context.RegisterSourceOutput(proxies, static (output, proxy) => output.AddSource(proxy.FileName, proxy.Code));
        context.RegisterSourceOutput(
            index.Combine(links).SelectMany(static (pair, _) => ApplicationLayouts.FindMissing(pair.Left, pair.Right)),
            static (output, diagnostic) => output.ReportDiagnostic(diagnostic.ToRoslyn())
        );

        ModuleEmitter.Register(context, sources, links, ownName);
        MessageKeys.Register(context, templates, libraries);
        context.RegisterSourceOutput(generated, static (output, template) =>
        {
            foreach (var diagnostic in template.Diagnostics)
                output.ReportDiagnostic(diagnostic.ToRoslyn());
            output.AddSource(template.FileName, template.Code);
        });
        context.RegisterSourceOutput(index.Select(static (all, _) => ViewsEmitter.Emit(all)), static (output, code) =>
            output.AddSource("Views.g.cs", code)
        );
        context.RegisterSourceOutput(
            files.Where(static file => TemplateName.Of(file.Name) is null),
            static (output, file) => output.ReportDiagnostic(NotATemplate(file).ToRoslyn())
        );
        return (templates, index);
    }

    private static DiagnosticInfo NotATemplate(SourceFile file) =>
        new(
            TemplateDiagnostics.NotATemplate,
            file.Span(0, 0),
            "This file is ignored, because a template ends in .html, .txt, .xml, .json, .csv or .tag. "
                + "Rename it, or move it to public."
        );

    private static TemplateIndex CreateIndex(TemplateSet templates, EquatableArray<Library> modules, string? ownName) =>
        new(templates.Own, new ModuleIndex(templates, modules, ownName));

    // The emitter reads the signature again, and reports a crash there.
    private static TemplateSummary Summarize(Template template, EquatableArray<Library> modules) =>
        CrashGuard.Run(
            template.File.Path,
            () => new TemplateSummary(Signature.Of(template), TemplateOverride.Of(template, modules)),
            _ => new TemplateSummary(
                new Signature(template.Name, null, TakesBody: true, Sets: false, Gets: false, []),
                null
            )
        );
}
