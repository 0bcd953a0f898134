using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace Ludo.Dev;

/// <summary>
/// Finds the edits that turn one compilation into another. Only two kinds are safe, because neither can change what the untouched files mean:
/// a new body, and a new method or type whose name those files could not have meant. Anything else calls for a whole build.
/// </summary>
internal sealed class PatchPlan(Compilation baseline, Compilation current, string generatedFolder)
{
    private const int MostFiles = 20;

    private readonly Dictionary<ISymbol, SemanticEdit> edits = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<string, SyntaxTree> oldTrees = baseline.SyntaxTrees.ToDictionary(tree => tree.FilePath);

    /// <summary>Null when a whole build is needed.</summary>
    public List<SemanticEdit>? Edits()
    {
        var changed = current.SyntaxTrees.Where(tree => !IsUnchanged(tree)).ToList();
        var isAnyGone = current.SyntaxTrees.Count(tree => oldTrees.ContainsKey(tree.FilePath)) < oldTrees.Count;
        return changed.Count <= MostFiles && !isAnyGone && changed.TrueForAll(AddFile) ? [.. edits.Values] : null;
    }

    private static IEnumerable<MemberDeclarationSyntax> TopTypes(SyntaxTree tree) => tree.GetRoot()
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        .OfType<MemberDeclarationSyntax>().Where(member => member is not BaseNamespaceDeclarationSyntax);

    private static ISymbol WithBody(ISymbol member) => (member as IMethodSymbol)?.PartialImplementationPart ?? member;

    private static string KeyOf(ISymbol member) => member.GetDocumentationCommentId() ?? member.Name;

    private static bool IsSameCode(ISymbol before, ISymbol after) => before.DeclaringSyntaxReferences.Length == after.DeclaringSyntaxReferences.Length
        && before.DeclaringSyntaxReferences.Zip(after.DeclaringSyntaxReferences)
        .All(pair => pair.First.GetSyntax().IsEquivalentTo(pair.Second.GetSyntax(), topLevel: false));

    private static IEnumerable<INamedTypeSymbol> Bases(INamedTypeSymbol type)
    {
        for (var next = type.BaseType; next is not null; next = next.BaseType) yield return next;
    }

    private bool IsUnchanged(SyntaxTree tree) => oldTrees.GetValueOrDefault(tree.FilePath) == tree;

    private bool IsGenerated(SyntaxTree tree) => tree.FilePath.StartsWith(generatedFolder, StringComparison.Ordinal);

    private bool AddFile(SyntaxTree tree)
    {
        if (tree.GetDiagnostics().Any()) return false;
        var model = current.GetSemanticModel(tree);
        var old = oldTrees.GetValueOrDefault(tree.FilePath);
        var root = (CompilationUnitSyntax)tree.GetRoot();
        if (old is null && (root.AttributeLists.Count > 0 || root.Usings.Any(import => import.GlobalKeyword.RawKind != 0))) return false;

        // Where no line of the user's is involved, code that is the same needs no new line numbers.
        var hasLines = !IsGenerated(tree) || tree.GetLineMappings().Any();
        List<SyntaxNode> added = [];
        foreach (var declaration in TopTypes(tree))
        {
            if (model.GetDeclaredSymbol(declaration) is not INamedTypeSymbol { IsFileLocal: false } type) return false;
            var name = type.ContainingNamespace.IsGlobalNamespace ? type.MetadataName : $"{type.ContainingNamespace.ToDisplayString()}.{type.MetadataName}";
            var fits = baseline.Assembly.GetTypeByMetadataName(name) is not { } before ? Insert(type, tree, added)
                : (old is not null || IsGenerated(tree)) && ((!hasLines && IsSameCode(before, type)) || AddType(before, type, tree, hasLines, added));
            if (!fits) return false;
        }

        // All that was declared before must be declared as it was.
        return old is null || root.RemoveNodes(added, SyntaxRemoveOptions.KeepNoTrivia)!.IsEquivalentTo(old.GetRoot(), topLevel: true);
    }

    private bool AddType(INamedTypeSymbol before, INamedTypeSymbol after, SyntaxTree tree, bool hasLines, List<SyntaxNode> added)
    {
        var known = before.GetMembers().DistinctBy(KeyOf).ToDictionary(KeyOf);
        foreach (var member in after.GetMembers())
        {
            // A body can also add a hidden member, such as the field of a captured constructor parameter. No such member can be inserted.
            if (!known.Remove(KeyOf(member), out var old))
            {
                if (member is not IMethodSymbol { AssociatedSymbol: not null } && !Insert(member, tree, added)) return false;
            }
            else if (member is INamedTypeSymbol nested)
            {
                if (!AddType((INamedTypeSymbol)old, nested, tree, hasLines, added)) return false;
            }
            else if (WithBody(member) is IMethodSymbol { IsAbstract: false, IsExtern: false, IsPartialDefinition: false } method
                && NeedsCompiling(old, method, tree, hasLines))
            {
                edits[method] = new SemanticEdit(SemanticEditKind.Update, WithBody(old), method);
            }
        }

        return known.Count == 0;
    }

    // Constructors hold the initializers, wherever those are written.
    private static bool NeedsCompiling(ISymbol old, IMethodSymbol method, SyntaxTree tree, bool hasLines) =>
        method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor
            ? method is not { IsImplicitlyDeclared: true, IsStatic: false, ContainingType.IsValueType: true }
            : !method.IsImplicitlyDeclared && method.DeclaringSyntaxReferences.Any(place => place.SyntaxTree == tree)
                && (hasLines || !IsSameCode(WithBody(old), method));

    private bool Insert(ISymbol symbol, SyntaxTree tree, List<SyntaxNode> added)
    {
        var places = symbol.DeclaringSyntaxReferences;
        var isPlain = symbol switch
        {
            INamedTypeSymbol type => places.All(place => IsGenerated(place.SyntaxTree)) || (!type.IsStatic && !IsMentioned(type.Name)),
            IPropertySymbol { IsVirtual: false, IsOverride: false } => places is [var place] && IsGenerated(place.SyntaxTree),
            IMethodSymbol { MethodKind: MethodKind.Ordinary, IsImplicitlyDeclared: false, IsPartialDefinition: false } method =>
                places is [var place] && (IsGenerated(place.SyntaxTree) || IsNewAction(method)),
            _ => false,
        };
        if (!isPlain) return false;

        edits[symbol] = new SemanticEdit(SemanticEditKind.Insert, null, symbol);
        if (symbol is IPropertySymbol { GetMethod: { } getter }) edits[getter] = new SemanticEdit(SemanticEditKind.Insert, null, getter);
        added.AddRange(places.Where(place => place.SyntaxTree == tree).Select(place => place.GetSyntax()));
        return true;
    }

    private bool IsMentioned(string name) =>
        current.SyntaxTrees.Where(IsUnchanged)
            .Any(tree => tree.GetText().ToString().Contains(name.Replace("Attribute", "", StringComparison.Ordinal), StringComparison.Ordinal));

    // Only Ludo calls a controller, so a method that overloads and overrides nothing there changes no other call.
    private static bool IsNewAction(IMethodSymbol method) =>
        method is { IsStatic: false, ContainingType: { IsSealed: true, DeclaringSyntaxReferences.Length: 1 } type }
        && Bases(type).Any(parent => parent is { Name: nameof(BaseController), ContainingNamespace.Name: nameof(Ludo) })
        && Bases(type).Prepend(type).Sum(declaring => declaring.GetMembers(method.Name).Length) == 1;
}
