using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Writes the part of the manifest that lists what routed controllers need from the container.</summary>
/// <remarks>It holds line numbers for the error about a missing service, so it is an output of its own.</remarks>
internal static class DependenciesEmitter
{
    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<RouteSet> routes
    )
    {
        var located = routes
            .Select(static (set, _) => RequiredBy(set))
            .Combine(context.CompilationProvider)
            .Select(static (input, _) => Locate(input.Left, input.Right));
        context.RegisterSourceOutput(located, static (output, all) => output.AddSource("Dependencies.g.cs", Emit(all)));
    }

    private static EquatableArray<Dependency> RequiredBy(RouteSet routes)
    {
        var constructions = routes
            .Routes.Select(route => route.Target)
            .OfType<ActionTarget>()
            .SelectMany(target =>
                target
                    .Action.Interceptors.Select(around => around.WithClass)
                    .Append(target.Construction)
                    .Concat(target.AllParameters.SelectMany(parameter => parameter.Validators))
            )
            .OfType<Construction>();
        return
        [
            .. from construction in constructions
            from service in construction.Services
            where !service.IsOptional
            group new Dependency(construction.Type, service) by (service.Type, service.Key) into same
            select same.First(),
        ];
    }

    private static EquatableArray<Dependency> Locate(EquatableArray<Dependency> all, Compilation compilation) =>
        [.. all.Select(each => each with { Span = each.Service.Declaration?.Locate(compilation) ?? default })];

    private static string Emit(EquatableArray<Dependency> all)
    {
        var code = Code.NewFile().Line("namespace LudoGenerated;");
        using (code.Block("internal sealed partial class Application"))
        using (
            code.Block(
                $"public override {Code.Services}Dependency[] Dependencies() => new {Code.Services}Dependency[]",
                "};"
            )
        )
        {
            foreach (var (controller, service, span) in all)
            {
                var name = CodeWriter.Literal(controller.Split('.', ':')[^1]);
                var place = $"{CodeWriter.Literal(span.Path)}, {span.Line}, {span.Column}";
                code.Line($"new(typeof({service.Type}), {service.Key ?? "null"}, {name}, {place}),");
            }
        }

        return code.ToString();
    }

    private sealed record Dependency(string Controller, ServiceModel Service, SourceSpan Span = default);
}
