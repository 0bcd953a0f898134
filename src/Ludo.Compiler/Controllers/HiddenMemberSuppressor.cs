using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ludo.Compiler;

/// <summary>
/// Silences "hides inherited member" where a controller's own member has a name that Ludo's controllers gained later.
/// An application that treats warnings as errors would otherwise stop building after an upgrade.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class HiddenMemberSuppressor : DiagnosticSuppressor
{
    private static readonly string[] AddedMembers = ["TimeZone", "ChangeTimeZone"];

    private static readonly SuppressionDescriptor Hiding = new(
        "LudoHiddenMember",
        "CS0108",
        "A controller's own member wins over one that a later release of Ludo added."
    );

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions => [Hiding];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (Suppresses(diagnostic, context.GetSemanticModel))
                context.ReportSuppression(Suppression.Create(Hiding, diagnostic));
        }
    }

    /// <summary>Whether a diagnostic is such a warning.</summary>
    public static bool Suppresses(Diagnostic diagnostic, Func<SyntaxTree, SemanticModel> modelOf)
    {
        if (diagnostic.Id != Hiding.SuppressedDiagnosticId || diagnostic.Location.SourceTree is not { } tree)
            return false;

        var declaration = tree.GetRoot().FindNode(diagnostic.Location.SourceSpan);
        return modelOf(tree).GetDeclaredSymbol(declaration) is { ContainingType: { } owner } member
            && AddedMembers.Contains(member.Name)
            && owner.DerivesFrom("Ludo.BaseController");
    }
}
