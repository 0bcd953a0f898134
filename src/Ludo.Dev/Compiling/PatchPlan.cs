using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace Ludo.Dev;

/// <summary>
/// Finds the edits that turn one compilation into another. Only those are safe that cannot change what the untouched
/// files mean: a new body, a new method or type whose name those files could not have meant, and a new base for a
/// controller that they do not use. Anything else calls for a full build.
/// </summary>
internal sealed class PatchPlan(Compilation baseline, Compilation current, string generatedFolder)
{
    private const int MaxFiles = 20;

    private readonly Dictionary<ISymbol, SemanticEdit> edits = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<string, SyntaxTree> oldTrees = baseline.SyntaxTrees.ToDictionary(tree => tree.FilePath);

    /// <summary>Null when a full build is needed.</summary>
    public List<SemanticEdit>? Edits()
    {
        var changed = current.SyntaxTrees.Where(tree => !IsUnchanged(tree)).ToList();
        var isAnyRemoved = current.SyntaxTrees.Count(tree => oldTrees.ContainsKey(tree.FilePath)) < oldTrees.Count;
        return changed.Count <= MaxFiles && !isAnyRemoved && changed.TrueForAll(AddFile) ? [.. edits.Values] : null;
    }

    private static IEnumerable<MemberDeclarationSyntax> TopLevelTypes(SyntaxTree tree) =>
        tree.GetRoot()
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .OfType<MemberDeclarationSyntax>()
            .Where(member => member is not BaseNamespaceDeclarationSyntax);

    private static ISymbol WithBody(ISymbol member) => (member as IMethodSymbol)?.PartialImplementationPart ?? member;

    private static string KeyOf(ISymbol member) => member.GetDocumentationCommentId() ?? member.Name;

    private static bool IsSameCode(ISymbol before, ISymbol after) =>
        before.DeclaringSyntaxReferences.Length == after.DeclaringSyntaxReferences.Length
        && before
            .DeclaringSyntaxReferences.Zip(after.DeclaringSyntaxReferences)
            .All(pair => pair.First.GetSyntax().IsEquivalentTo(pair.Second.GetSyntax(), topLevel: false));

    private static IEnumerable<INamedTypeSymbol> BaseTypes(INamedTypeSymbol type)
    {
        for (var next = type.BaseType; next is not null; next = next.BaseType)
            yield return next;
    }

    private static SyntaxNode Without(SyntaxNode root, List<SyntaxNode> nodes) =>
        root.RemoveNodes(nodes, SyntaxRemoveOptions.KeepNoTrivia)!;

    private static BaseListSyntax? BaseListOf(INamedTypeSymbol type) =>
        (type.DeclaringSyntaxReferences[0].GetSyntax() as TypeDeclarationSyntax)?.BaseList;

    private static bool Mentions(SyntaxTree tree, string name) =>
        tree.GetText().ToString().Contains(name, StringComparison.Ordinal);

    private static bool IsLeafController(INamedTypeSymbol type) =>
        type is { IsSealed: true, DeclaringSyntaxReferences.Length: 1 }
        && BaseTypes(type)
            .Any(parent => parent is { Name: nameof(BaseController), ContainingNamespace.Name: nameof(Ludo) });

    private bool HasUserLines(SyntaxTree tree) => !IsGenerated(tree) || tree.GetLineMappings().Any();

    private bool IsUnchanged(SyntaxTree tree) => oldTrees.GetValueOrDefault(tree.FilePath) == tree;

    private bool IsGenerated(SyntaxTree tree) => tree.FilePath.StartsWith(generatedFolder, StringComparison.Ordinal);

    private bool AddFile(SyntaxTree tree)
    {
        if (tree.GetDiagnostics().Any())
            return false;
        var model = current.GetSemanticModel(tree);
        var old = oldTrees.GetValueOrDefault(tree.FilePath);
        var root = (CompilationUnitSyntax)tree.GetRoot();
        if (
            old is null
            && (root.AttributeLists.Count > 0 || root.Usings.Any(import => import.GlobalKeyword.RawKind != 0))
        )
            return false;

        // Where no line of the user's is involved, code that is the same needs no new line numbers.
        var hasUserLines = HasUserLines(tree);
        List<SyntaxNode> added = [];
        List<SyntaxNode> removed = [];
        foreach (var declaration in TopLevelTypes(tree))
        {
            if (model.GetDeclaredSymbol(declaration) is not INamedTypeSymbol { IsFileLocal: false } type)
                return false;
            var name = type.ContainingNamespace.IsGlobalNamespace
                ? type.MetadataName
                : $"{type.ContainingNamespace.ToDisplayString()}.{type.MetadataName}";
            var before = baseline.Assembly.GetTypeByMetadataName(name);
            if (before is null)
            {
                if (!Insert(type, tree, added))
                    return false;
                continue;
            }

            if (old is null && !IsGenerated(tree))
                return false;

            var isUnchanged = !hasUserLines && IsSameCode(before, type);
            if (!isUnchanged && !AddType(before, type, tree, hasUserLines, added))
                return false;
            if (!hasUserLines || !HasNewBase(before, type))
                continue;

            // The runtime reads a type's base when it first loads the type, which is after the patch.
            edits[type] = new SemanticEdit(SemanticEditKind.Update, before, type);
            added.Add(BaseListOf(type)!);
            removed.Add(BaseListOf(before)!);
        }

        // All that was declared before must be declared as it was.
        return old is null || Without(root, added).IsEquivalentTo(Without(old.GetRoot(), removed), topLevel: true);
    }

    private bool HasNewBase(INamedTypeSymbol before, INamedTypeSymbol after) =>
        IsLeafController(before)
        && IsLeafController(after)
        && before.BaseType!.ToDisplayString() != after.BaseType!.ToDisplayString()
        && before.DeclaringSyntaxReferences[0].SyntaxTree.FilePath
            == after.DeclaringSyntaxReferences[0].SyntaxTree.FilePath
        && BaseListOf(before)?.Types.Count == 1
        && BaseListOf(after)?.Types.Count == 1
        && !after.GetMembers().Any(member => member.IsOverride)
        && !IsUsed(after);

    // The routes' own code names the class that declares each method, so it changes whenever its meaning does.
    private bool IsUsed(INamedTypeSymbol type)
    {
        var ownTree = type.DeclaringSyntaxReferences[0].SyntaxTree;
        var candidates = current.SyntaxTrees.Where(tree =>
            tree != ownTree && HasUserLines(tree) && Mentions(tree, type.Name)
        );
        var names = candidates
            .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            .Where(name => name.Identifier.ValueText == type.Name);
        var symbols = names.Select(name => current.GetSemanticModel(name.SyntaxTree).GetSymbolInfo(name).Symbol);
        return symbols.Contains(type, SymbolEqualityComparer.Default);
    }

    private bool AddType(
        INamedTypeSymbol before,
        INamedTypeSymbol after,
        SyntaxTree tree,
        bool hasUserLines,
        List<SyntaxNode> added
    )
    {
        var known = before.GetMembers().DistinctBy(KeyOf).ToDictionary(KeyOf);
        foreach (var member in after.GetMembers())
        {
            // A body can also add a hidden member, such as the field of a captured constructor parameter. No such
            // member can be inserted.
            if (!known.Remove(KeyOf(member), out var old))
            {
                if (member is not IMethodSymbol { AssociatedSymbol: not null } && !Insert(member, tree, added))
                    return false;
            }
            else if (member is INamedTypeSymbol nested)
            {
                if (!AddType((INamedTypeSymbol)old, nested, tree, hasUserLines, added))
                    return false;
            }
            else if (
                WithBody(member)
                    is IMethodSymbol { IsAbstract: false, IsExtern: false, IsPartialDefinition: false } method
                && NeedsCompiling(old, method, tree, hasUserLines)
            )
            {
                edits[method] = new SemanticEdit(SemanticEditKind.Update, WithBody(old), method);
            }
        }

        return known.Count == 0;
    }

    // Constructors hold the initializers, wherever those are written.
    private static bool NeedsCompiling(ISymbol old, IMethodSymbol method, SyntaxTree tree, bool hasUserLines)
    {
        if (method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor)
            return method is not { IsImplicitlyDeclared: true, IsStatic: false, ContainingType.IsValueType: true };

        var isInTree = method.DeclaringSyntaxReferences.Any(reference => reference.SyntaxTree == tree);
        if (method.IsImplicitlyDeclared || !isInTree)
            return false;

        return hasUserLines || !IsSameCode(WithBody(old), method);
    }

    private bool Insert(ISymbol symbol, SyntaxTree tree, List<SyntaxNode> added)
    {
        var declarations = symbol.DeclaringSyntaxReferences;
        var canInsert = symbol switch
        {
            INamedTypeSymbol type => declarations.All(reference => IsGenerated(reference.SyntaxTree))
                || (!type.IsStatic && !IsMentioned(type.Name)),
            IPropertySymbol { IsVirtual: false, IsOverride: false } => declarations is [var reference]
                && IsGenerated(reference.SyntaxTree),
            IMethodSymbol
            {
                MethodKind: MethodKind.Ordinary,
                IsImplicitlyDeclared: false,
                IsPartialDefinition: false
            } method => declarations is [var reference] && (IsGenerated(reference.SyntaxTree) || IsNewAction(method)),
            _ => false,
        };
        if (!canInsert)
            return false;

        edits[symbol] = new SemanticEdit(SemanticEditKind.Insert, null, symbol);
        if (symbol is IPropertySymbol { GetMethod: { } getter })
            edits[getter] = new SemanticEdit(SemanticEditKind.Insert, null, getter);
        added.AddRange(
            declarations.Where(reference => reference.SyntaxTree == tree).Select(reference => reference.GetSyntax())
        );
        return true;
    }

    private bool IsMentioned(string name) =>
        current
            .SyntaxTrees.Where(IsUnchanged)
            .Any(tree => Mentions(tree, name.Replace("Attribute", "", StringComparison.Ordinal)));

    // Only Ludo calls a controller, so a method that overloads and overrides nothing there changes no other call.
    private static bool IsNewAction(IMethodSymbol method) =>
        method is { IsStatic: false, ContainingType: var type }
        && IsLeafController(type)
        && BaseTypes(type).Prepend(type).Sum(declaring => declaring.GetMembers(method.Name).Length) == 1;
}
