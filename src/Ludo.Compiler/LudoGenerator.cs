using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Turns an application's routes, templates, controllers and modules into plain C#.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class LudoGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        GeneratedCodeContract.Register(context);
        var libraries = Library.Register(context);
        var (routes, links) = RoutesPipeline.Register(context, libraries);
        var (templates, index) = TemplatePipeline.Register(context, links, libraries);
        FormsPipeline.Register(context, routes, templates, index);
        JobsPipeline.Register(context);
        ApplicationEmitter.Register(context);
    }
}
