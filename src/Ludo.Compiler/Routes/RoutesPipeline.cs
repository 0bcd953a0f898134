using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn routes files and controllers into code.</summary>
internal static class RoutesPipeline
{
    public static IncrementalValueProvider<LinkIndex> Register(IncrementalGeneratorInitializationContext context)
    {
        var syntax = ProjectFiles.Where(context, RoutesIncludes.IsRoutesFile)
            .Select(static (file, _) => RoutesParser.Parse(file))
            .Collect()
            .Select(static (files, _) => RoutesIncludes.Flatten(files));
        var controllers = context.CompilationProvider.Select(ControllerReader.Read);
        var routes = syntax.Combine(controllers).Select(static (pair, _) => RouteResolver.Resolve(pair.Left, pair.Right)).WithTrackingName("Routes");

        context.RegisterSourceOutput(controllers.Select(static (found, _) => found.Problems), Report);
        context.RegisterSourceOutput(routes, static (output, set) =>
        {
            Report(output, set.Problems);
            var patterns = new PatternTable();
            output.AddSource("Router.g.cs", MatcherEmitter.Emit(set.Routes, patterns));
            output.AddSource("Actions.g.cs", RouteEmitter.Emit(set.Routes, patterns));
            output.AddSource("Binders.g.cs", BinderEmitter.Emit(set));
            output.AddSource("Routes.g.cs", new ReverseEmitter(patterns).Emit(ReverseRoute.AllOf(set)));
            output.AddSource("Patterns.g.cs", patterns.Emit());
            output.AddSource("Dependencies.g.cs", ApplicationEmitter.EmitDependencies(set));
        });

        var staticFiles = ProjectFiles.Where(context, static name => name.EndsWith(LinkIndexBuilder.StaticFileList, StringComparison.Ordinal)).Collect();
        return routes.Combine(staticFiles).Select(static (pair, _) => LinkIndexBuilder.Build(pair.Left, pair.Right));
    }

    private static void Report(SourceProductionContext output, EquatableArray<Problem> problems)
    {
        foreach (var problem in problems) output.ReportDiagnostic(problem.ToDiagnostic());
    }
}
