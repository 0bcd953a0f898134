using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>
/// Adds a hint, such as "Did you mean", to the C# compiler's own error in a template or in a call of one, at the same
/// position.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NearNameAnalyzer : DiagnosticAnalyzer
{
    private static readonly string[] TypeKeywords =
    [
        "string",
        "int",
        "long",
        "bool",
        "decimal",
        "double",
        "float",
        "byte",
        "char",
        "short",
        "object",
        "void",
        "var",
    ];

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [TemplateDiagnostics.DidYouMean];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterSemanticModelAction(Analyze);
    }

    private static void Analyze(SemanticModelAnalysisContext context)
    {
        var model = context.SemanticModel;
        var errors = model.SyntaxTree.FilePath.EndsWith(TemplateEmitter.FileSuffix, StringComparison.Ordinal)
            ? model.GetDiagnostics(cancellationToken: context.CancellationToken)
            : ViewCalls
                .Broken(model, context.CancellationToken)
                .SelectMany(call => model.GetDiagnostics(call.Expression.Span, context.CancellationToken));
        foreach (var error in errors)
        {
            if (Hint(model, error) is { } hint)
                context.ReportDiagnostic(Diagnostic.Create(TemplateDiagnostics.DidYouMean, error.Location, hint));
        }
    }

    /// <summary>
    /// The hint for an error of the C# compiler, if that is about a misspelt name, a view, or a <c>#{list}</c> of what
    /// is not a sequence.
    /// </summary>
    internal static string? Hint(SemanticModel model, Diagnostic error)
    {
        if (
            error.Id
            is not ("CS1061" or "CS0103" or "CS0117" or "CS0411" or "CS1501" or "CS0246" or "CS0234" or "CS0426")
        )
            return null;
        var node = model.SyntaxTree.GetRoot().FindToken(error.Location.SourceSpan.Start).Parent;
        if (error.Id == "CS0411")
            return ExplainNotASequence(model, node?.FirstAncestorOrSelf<InvocationExpressionSyntax>());
        if (node?.DescendantNodesAndSelf().OfType<SimpleNameSyntax>().FirstOrDefault() is not { } name)
            return null;
        if (error.Id == "CS1501")
            return ViewCalls.Parameters(model, name);
        var typed = name.Identifier.ValueText;
        var names = error.Id is "CS0246" or "CS0234" or "CS0426" ? TypeNames(model, name) : Candidates(model, name);
        var candidates = names.Where(known => known != typed && !known.StartsWith("__", StringComparison.Ordinal));
        var nearest = NearVariable(model, name, error) ?? Suggestions.Nearest(typed, candidates);
        return nearest is null ? ViewCalls.Missing(name) : $"Did you mean '{nearest}'?";
    }

    // A variable is a likelier aim than a type that is nearer, as the type Note is to 'note'.
    private static string? NearVariable(SemanticModel model, SimpleNameSyntax name, Diagnostic error)
    {
        if (error.Id != "CS0103")
            return null;
        var variables = model
            .LookupSymbols(name.SpanStart)
            .Where(symbol => symbol is ILocalSymbol or IParameterSymbol)
            .Select(symbol => symbol.Name);
        return Suggestions.Nearest(
            name.Identifier.ValueText,
            variables.Where(known => !known.StartsWith("__", StringComparison.Ordinal))
        );
    }

    private static string? ExplainNotASequence(SemanticModel model, InvocationExpressionSyntax? call)
    {
        if (call is not { ArgumentList.Arguments: [var items] })
            return null;
        if (!call.Expression.ToString().EndsWith("Loop.Over", StringComparison.Ordinal))
            return null;

        var type = model.GetTypeInfo(items.Expression).Type?.ToMinimalDisplayString(model, call.SpanStart) ?? "none";
        return $"#{{list}} needs a sequence, and this is {type}. Give it a list, or a range such as 1..n.";
    }

    // Of two names equally near, a keyword comes first, and then a type of the application's.
    private static IEnumerable<string> TypeNames(SemanticModel model, SimpleNameSyntax name)
    {
        var qualifier = name.Parent is QualifiedNameSyntax qualified && qualified.Right == name ? qualified.Left : null;
        var container = qualifier is null ? null : model.GetSymbolInfo(qualifier).Symbol as INamespaceOrTypeSymbol;
        var names = model
            .LookupNamespacesAndTypes(name.SpanStart, container)
            .OrderBy(symbol => !symbol.IsDeclaredIn(model.Compilation))
            .Select(symbol => symbol.Name);
        if (name.Parent is not AttributeSyntax)
            return container is null ? TypeKeywords.Concat(names) : names;

        const string Suffix = "Attribute";
        return names
            .Where(known => known.EndsWith(Suffix, StringComparison.Ordinal))
            .Select(known => known.Substring(0, known.Length - Suffix.Length));
    }

    private static IEnumerable<string> Candidates(SemanticModel model, SimpleNameSyntax name)
    {
        var receiver = name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            MemberBindingExpressionSyntax binding => binding
                .Ancestors()
                .OfType<ConditionalAccessExpressionSyntax>()
                .First(access => access.WhenNotNull.Span.Contains(binding.Span))
                .Expression,
            _ => null,
        };
        if (receiver is null)
        {
            var visible = model.LookupSymbols(name.SpanStart);
            var loopVariables = visible
                .OfType<ILocalSymbol>()
                .SelectMany(local => Branches.LoopVariables.Select(variable => $"{local.Name}_{variable.Suffix}"));
            return visible.Select(symbol => symbol.Name).Concat(ImplicitObjects.Names).Concat(loopVariables);
        }

        var type = model.GetTypeInfo(receiver).Type;
        if (
            name.Parent is MemberBindingExpressionSyntax
            && type is INamedTypeSymbol { IsValueType: true, TypeArguments: [var underlying] }
        )
            type = underlying;
        return type is null
            ? []
            : model
                .LookupSymbols(name.SpanStart, type, includeReducedExtensionMethods: true)
                .Select(symbol => symbol.Name);
    }
}
