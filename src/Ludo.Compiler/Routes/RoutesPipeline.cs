using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Wires the stages that turn routes files and controllers into code.</summary>
internal static class RoutesPipeline
{
    public static IncrementalValueProvider<LinkIndex> Register(IncrementalGeneratorInitializationContext context) =>
        context.ParseOptionsProvider.Select(static (_, _) => new LinkIndex([], [], IsIncomplete: false));
}
