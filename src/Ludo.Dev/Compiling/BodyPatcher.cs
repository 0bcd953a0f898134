using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace Ludo.Dev;

/// <summary>Compiles only the files whose bodies differ from those of the last whole image, as a patch to that image.</summary>
/// <remarks>
/// This is the runtime's hot reload, but the patch is applied to a fresh load of the image before any of its code has run. So static fields and
/// start-up code are as new as after a whole build.
/// </remarks>
internal sealed class BodyPatcher(Compilation baseline, ProgramImage image)
{
    private const int MostFiles = 20;

    private readonly Dictionary<string, SyntaxTree> trees = baseline.SyntaxTrees.ToDictionary(tree => tree.FilePath);

    // No running method has to carry on in its new form, so nothing is needed of the old one's locals.
    private EmitBaseline Metadata => field ??= EmitBaseline.CreateInitialBaseline(baseline, ModuleMetadata.CreateFromImage(image.Assembly), _ => default, _ => default, true);

    /// <summary>The patched image and the warnings of the files in the patch; null when a declaration has changed, or there is an error.</summary>
    public (ProgramImage Image, IReadOnlyList<Diagnostic> Warnings)? TryPatch(Compilation current, CancellationToken cancellation)
    {
        var changed = current.SyntaxTrees.Where(tree => trees.GetValueOrDefault(tree.FilePath) != tree).ToList();
        if (changed.Count is 0 or > MostFiles || current.SyntaxTrees.Count() != trees.Count) return null;

        Dictionary<ISymbol, SemanticEdit> edits = new(SymbolEqualityComparer.Default);
        foreach (var tree in changed)
        {
            if (!trees.TryGetValue(tree.FilePath, out var old) || !tree.IsEquivalentTo(old, topLevel: true)) return null;
            if (tree.GetDiagnostics(cancellation).Any()) return null;
            foreach (var (before, after) in TypesIn(baseline, old).Zip(TypesIn(current, tree)))
            {
                // A body can also add a hidden member, such as the field of a captured constructor parameter.
                if (!before.GetMembers().Select(member => member.Name).SequenceEqual(after.GetMembers().Select(member => member.Name))) return null;
                foreach (var (from, to) in before.GetMembers().Zip(after.GetMembers()).Where(pair => IsCompiledFrom(tree, pair.Second)))
                    edits[to] = new SemanticEdit(SemanticEditKind.Update, WithBody(from), WithBody(to));
            }
        }

        using MemoryStream metadata = new(), code = new(), symbols = new();
        var emitted = current.EmitDifference(Metadata, edits.Values, static _ => false, metadata, code, symbols, cancellation);
        return emitted.Success ? (image with { Patch = new CodePatch(metadata.ToArray(), code.ToArray(), symbols.ToArray()) }, emitted.Diagnostics) : null;
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(Compilation compilation, SyntaxTree tree)
    {
        var model = compilation.GetSemanticModel(tree);
        return tree.GetRoot().DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax)
            .OfType<TypeDeclarationSyntax>().Select(type => model.GetDeclaredSymbol(type)).OfType<INamedTypeSymbol>();
    }

    // Every method of the file, since its lines may have moved, and the constructors, which hold the initializers.
    private static bool IsCompiledFrom(SyntaxTree tree, ISymbol member) => WithBody(member) is IMethodSymbol { IsAbstract: false, IsExtern: false, IsPartialDefinition: false } method
        && (method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor
            ? !(method.IsImplicitlyDeclared && method.ContainingType.IsValueType && !method.IsStatic)
            : !method.IsImplicitlyDeclared && method.DeclaringSyntaxReferences.Any(place => place.SyntaxTree == tree));

    private static ISymbol WithBody(ISymbol member) => (member as IMethodSymbol)?.PartialImplementationPart ?? member;
}
