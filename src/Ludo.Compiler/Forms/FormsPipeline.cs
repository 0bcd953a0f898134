using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn the types of forms into binders, descriptions and mappings.</summary>
internal static class FormsPipeline
{
    private const string MainFile = "conf/routes";

    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EmitModel> routes,
        IncrementalValuesProvider<Template> templates,
        IncrementalValueProvider<TemplateIndex> index
    )
    {
        var mentions = context
            .SyntaxProvider.CreateSyntaxProvider(
                static (node, _) => FormCatalogReader.IsMention(node),
                static (found, _) => found.Node
            )
            .Collect();
        var indexed = templates.Combine(index);
        var names = indexed.SelectMany(static (pair, _) => FieldNames.FormTypesOf(pair.Left, pair.Right)).Collect();
        var catalog = context
            .CompilationProvider.Combine(mentions.Combine(names))
            .Select(
                static (input, cancellation) =>
                    CrashGuard.Run(
                        MainFile,
                        () =>
                            new FormCatalogReader(input.Left, cancellation).Read(
                                input.Right.Left,
                                input.Right.Right.Distinct()
                            ),
                        crash => new FormCatalog([], [], [], [], [crash])
                    )
            );
        var located = catalog
            .Combine(context.CompilationProvider)
            .SelectMany(static (pair, _) => pair.Left.Diagnostics.Select(diagnostic => diagnostic.Locate(pair.Right)));
        context.RegisterSourceOutput(located, Report);

        var routesAndForms = routes
            .Combine(catalog)
            .Select(static (pair, _) => (Routes: pair.Left, Forms: FormSet.Of(pair.Left, pair.Right)));
        context.RegisterSourceOutput(routesAndForms, static (output, all) => CrashGuard.Run(output, MainFile, () =>
            {
                output.AddSource("Binders.g.cs", BinderEmitter.Emit(all.Routes, all.Forms.Structures));
                output.AddSource("Forms.g.cs", FormsEmitter.Emit(all.Forms));
            }));

        var forms = routesAndForms.Select(static (all, _) => all.Forms);
        var misspelt = indexed
            .Combine(forms)
            .SelectMany(static (input, _) => FieldNames.Check(input.Left.Left, input.Left.Right, input.Right));
        context.RegisterSourceOutput(misspelt, Report);
    }

    private static void Report(SourceProductionContext output, DiagnosticInfo diagnostic) =>
        output.ReportDiagnostic(diagnostic.ToRoslyn());
}
