using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn templates into code.</summary>
/// <remarks>A template knows the others only by their signatures, so an edit to its text reruns nothing but itself.</remarks>
internal static class TemplatePipeline
{
    public const string ParseStep = "Templates.Parse";
    public const string EmitStep = "Templates.Emit";

    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<LinkIndex> links,
        IncrementalValueProvider<EquatableArray<Library>> libraries)
    {
        var files = ProjectFiles.Where(context, static name => name.StartsWith(TemplateName.Folder, StringComparison.OrdinalIgnoreCase));
        var sources = files.Where(static file => TemplateName.Of(file.Name) is not null);
        ProjectFiles.ReportGuesses(context, sources, TemplateDiagnostics.NotUnicode);
        var templates = sources
            .Select(static (file, _) => TemplateParser.Parse(file))
            .WithTrackingName(ParseStep);
        var index = templates
            .Select(static (template, _) => SignatureOf(template))
            .Collect()
            .Select(static (signatures, _) => new EquatableArray<Signature>([.. signatures]))
            .Select(static (signatures, _) => new TemplateIndex(signatures));
        var generated = templates
            .Combine(index.Combine(links))
            .Select(static (input, _) => TemplateEmitter.Emit(input.Left, input.Right.Left, input.Right.Right))
            .WithTrackingName(EmitStep);

        MessageKeys.Register(context, templates, libraries);
        context.RegisterSourceOutput(generated, static (output, template) =>
        {
            foreach (var diagnostic in template.Diagnostics) output.ReportDiagnostic(diagnostic.ToRoslyn());
            output.AddSource(template.FileName, template.Code);
        });
        context.RegisterSourceOutput(index.Select(static (all, _) => ViewsEmitter.Emit(all)), static (output, code) => output.AddSource("Views.g.cs", code));
        context.RegisterSourceOutput(files.Where(static file => TemplateName.Of(file.Name) is null), static (output, file) => output.ReportDiagnostic(
            new DiagnosticInfo(
                TemplateDiagnostics.NotATemplate,
                file.Span(0, 0),
                "This file is ignored, because a template ends in .html, .txt, .xml, .json, .csv or .tag. Rename it, or move it to public.").ToRoslyn()));
    }

    // The emitter reads the signature again, and reports a crash there.
    private static Signature SignatureOf(Template template) => CrashGuard.Run(
        template.File.Path,
        () => Signature.Of(template),
        _ => new Signature(template.Name, null, TakesBody: true, Sets: false, Gets: false, []));
}
