using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn routes files and controllers into code.</summary>
internal static class RoutesPipeline
{
    public const string EmitStep = "Routes.Emit";

    // After parsing, the stages work on all the routes files together.
    private const string MainFile = "conf/routes";

    public static (IncrementalValueProvider<EmitModel> Routes, IncrementalValueProvider<LinkIndex> Links) Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<Library>> libraries
    )
    {
        var files = ProjectFiles.Where(context, RoutesIncludes.IsRoutesFile);
        ProjectFiles.ReportGuessedEncodings(context, files, RouteDiagnostics.NotUnicode);
        var syntax = files
            .Select(static (file, _) => RoutesParser.Parse(file))
            .Collect()
            .Combine(libraries)
            .Select(static (pair, _) => Flatten(pair.Left, pair.Right));
        var controllers = context.CompilationProvider.Select(ControllerReader.Read);

        // The controllers' own diagnostics have spans, which move with every added line.
        var routable = controllers.Select(static (found, _) => found with { Diagnostics = [] });
        var routes = syntax
            .Combine(routable)
            .Combine(context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Library.OwnName(options)))
            .Select(static (input, _) => Resolve(input.Left.Left, input.Left.Right) with { Library = input.Right })
            .WithTrackingName("Routes");

        context.RegisterSourceOutput(controllers.Select(static (found, _) => found.Diagnostics), Report);
        var diagnostics = routes.Select(static (set, _) => set.Diagnostics).Combine(context.CompilationProvider);
        context.RegisterSourceOutput(diagnostics.Select(static (input, _) => Locate(input.Left, input.Right)), Report);
        DependenciesEmitter.Register(context, routes);
        var model = routes.Select(static (set, _) => EmitModel.Of(set)).WithTrackingName(EmitStep);
        context.RegisterSourceOutput(model, static (output, set) => CrashGuard.Run(output, MainFile, () =>
            {
                var patterns = new PatternTable();
                output.AddSource("Router.g.cs", MatcherEmitter.Emit(set.Routes, patterns));
                output.AddSource("Actions.g.cs", RouteEmitter.Emit(set.Routes, patterns));
                output.AddSource(
                    "Routes.g.cs",
                    new ReverseEmitter(patterns, set.Library).Emit(ReverseRoute.AllOf(set))
                );
                output.AddSource("Patterns.g.cs", patterns.Emit());
            }));

        context.RegisterSourceOutput(
            syntax.Select(static (all, _) => all.Mounts).Combine(libraries),
            static (output, pair) =>
                output.AddSource("Libraries.g.cs", ApplicationEmitter.EmitLibraries(pair.Right, pair.Left))
        );

        var staticFiles = ProjectFiles
            .Where(context, static name => name.EndsWith(LinkIndexBuilder.StaticFileList, StringComparison.Ordinal))
            .Collect();
        var routesAndFiles = routes.Combine(staticFiles);
        context.RegisterSourceOutput(
            routesAndFiles.Select(static (pair, _) => StaticPathTypos.Find(pair.Left, pair.Right)),
            Report
        );
        var links = routesAndFiles.Select(static (pair, _) => BuildLinks(pair.Left, pair.Right));
        context.RegisterSourceOutput(links.Select(static (built, _) => built.Diagnostics), Report);
        return (model, links.Select(static (built, _) => built.Index));
    }

    internal static RoutesSyntax Flatten(IEnumerable<RoutesSyntax> own, IEnumerable<Library> libraries) =>
        CrashGuard.Run(
            MainFile,
            () => RoutesIncludes.Flatten([.. own, .. libraries.SelectMany(RoutesOf)]),
            crash => RoutesIncludes.Flatten([]) with { Diagnostics = [crash] }
        );

    internal static RouteSet Resolve(RoutesSyntax syntax, ControllerSet controllers) =>
        CrashGuard.Run(
            MainFile,
            () => RouteResolver.Resolve(syntax, controllers),
            crash => new RouteSet([], [], [crash])
        );

    private static (LinkIndex Index, EquatableArray<DiagnosticInfo> Diagnostics) BuildLinks(
        RouteSet routes,
        IEnumerable<SourceFile> staticFiles
    ) =>
        CrashGuard.Run<(LinkIndex, EquatableArray<DiagnosticInfo>)>(
            MainFile,
            () => (LinkIndexBuilder.Build(routes, staticFiles), []),
            crash => (new LinkIndex([], [], IsIncomplete: true), [crash])
        );

    // Several lines can lead to one error in a declaration, which is reported once.
    private static EquatableArray<DiagnosticInfo> Locate(
        EquatableArray<DiagnosticInfo> diagnostics,
        Compilation compilation
    ) => [.. diagnostics.Select(diagnostic => diagnostic.Locate(compilation)).Distinct()];

    // Its own build has reported its warnings.
    private static IEnumerable<RoutesSyntax> RoutesOf(Library library) =>
        from file in library.Routes.Select(RoutesParser.Parse)
        let origin = new Origin(library.Name, library.Assembly)
        select file with
        {
            Origin = origin,
            Lines = [.. file.Lines.Select(line => line with { Origin = origin })],
            Diagnostics = [],
        };

    private static void Report(SourceProductionContext output, EquatableArray<DiagnosticInfo> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            output.ReportDiagnostic(diagnostic.ToRoslyn());
    }
}
