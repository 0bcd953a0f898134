using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace Ludo.Dev;

/// <summary>Compiles only what differs from the last full image, as a patch to that image.</summary>
/// <remarks>
/// This is the runtime's hot reload, but the patch is applied to a fresh load of the image before any of its code has
/// run. So static fields and start-up code are as new as after a full build.
/// </remarks>
internal sealed class Patcher(Compilation baseline, ProgramImage image, string generatedFolder)
{
    // No running method has to carry on in its new form, so nothing is needed of the old one's locals.
    private readonly Lazy<EmitBaseline> metadata = new(() =>
        EmitBaseline.CreateInitialBaseline(
            baseline,
            ModuleMetadata.CreateFromImage(image.Assembly),
            _ => default,
            _ => default,
            true
        )
    );

    /// <summary>
    /// The patched image and the warnings of the code in the patch; null when no patch can express the change, or there
    /// is an error.
    /// </summary>
    public (ProgramImage Image, IReadOnlyList<Diagnostic> Warnings)? TryPatch(
        Compilation current,
        CancellationToken cancellation
    )
    {
        if (new PatchPlan(baseline, current, generatedFolder).Edits() is not { Count: > 0 } edits)
            return null;
        var added = edits
            .Where(edit => edit.Kind == SemanticEditKind.Insert)
            .Select(edit => edit.NewSymbol)
            .ToHashSet(SymbolEqualityComparer.Default);
        bool IsAdded(ISymbol? symbol) =>
            symbol is not null && (added.Contains(symbol) || IsAdded(symbol.ContainingType));

        using var tables = new MemoryStream();
        using var code = new MemoryStream();
        using var symbols = new MemoryStream();
        var emitted = current.EmitDifference(metadata.Value, edits, IsAdded, tables, code, symbols, cancellation);

        // A difference has no declarations' errors, such as two methods of one signature.
        var declared = edits
            .Select(edit => edit.NewSymbol!)
            .Where(symbol => symbol is INamedTypeSymbol || added.Contains(symbol))
            .SelectMany(symbol => symbol.DeclaringSyntaxReferences)
            .SelectMany(reference =>
                current.GetSemanticModel(reference.SyntaxTree).GetDeclarationDiagnostics(reference.Span, cancellation)
            )
            .ToList();
        if (!emitted.Success || declared.Exists(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
            return null;

        var patch = new CodePatch(tables.ToArray(), code.ToArray(), symbols.ToArray());
        return (image with { Patch = patch }, [.. emitted.Diagnostics, .. declared]);
    }

    /// <summary>Creates a patch and drops it, since the first one has to read the whole image.</summary>
    public void WarmUp(SyntaxTree tree, CancellationToken cancellation) =>
        TryPatch(
            baseline.ReplaceSyntaxTree(tree, tree.WithRootAndOptions(tree.GetRoot(cancellation), tree.Options)),
            cancellation
        );
}
