using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Ludo.Compiler;

/// <summary>Makes a constant that is no <c>Duration</c> a compile error.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DurationAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor BadDuration = DiagnosticInfo.Define(
        "LUDO4030",
        "The text is not a duration"
    );

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [BadDuration];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // Templates are generated code.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(
            Check,
            OperationKind.Conversion,
            OperationKind.Invocation,
            OperationKind.ObjectCreation
        );
    }

    private static void Check(OperationAnalysisContext context)
    {
        var (method, text) = context.Operation switch
        {
            IConversionOperation conversion => (conversion.OperatorMethod, conversion.Operand),
            IInvocationOperation { TargetMethod.Name: "Parse", Arguments: [var first, ..] } call => (
                call.TargetMethod,
                first.Value
            ),
            IObjectCreationOperation { Arguments: [var only] } creation => (creation.Constructor, only.Value),
            _ => (null, null),
        };
        if (method is null || text?.ConstantValue.Value is not string literal)
            return;
        if (!method.ContainingType.Is("Ludo.Duration") && !method.ContainingType.Is("Ludo.CacheForAttribute"))
            return;
        if (DurationText.Parse(literal) is null)
            context.ReportDiagnostic(
                Diagnostic.Create(BadDuration, text.Syntax.GetLocation(), DurationText.Explain(literal))
            );
    }
}
