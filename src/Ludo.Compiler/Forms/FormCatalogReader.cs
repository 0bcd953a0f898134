using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>
/// Finds the types in <c>Form.Of(value)</c>, <c>new Form&lt;T&gt;()</c>, templates' parameters and <c>[FormFor]</c>.
/// </summary>
internal sealed class FormCatalogReader(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<string, bool> isUsable = [];
    private readonly List<StructureModel> structures = [];
    private readonly List<MappingModel> mappings = [];
    private readonly List<DiagnosticInfo> diagnostics = [];
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private SyntaxTree? plainFile;

    /// <summary>Whether a piece of C# may name a form's type.</summary>
    public static bool IsMention(SyntaxNode node) =>
        node switch
        {
            InvocationExpressionSyntax { ArgumentList.Arguments.Count: 1 } call => call.Expression
                is MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Of", Expression: var owner }
                && owner.GetLastToken().ValueText == "Form",
            GenericNameSyntax { Identifier.ValueText: "Form", Arity: 1 } => true,
            GenericNameSyntax { Identifier.ValueText: "FormFor" or "FormForAttribute", Arity: 1 } => true,
            _ => false,
        };

    public FormCatalog Read(IEnumerable<SyntaxNode> mentions, IEnumerable<FormTypeName> templateNames)
    {
        var all = mentions.ToList();
        foreach (var name in all.OfType<GenericNameSyntax>())
            Add(TypeIn(name), reportsErrors: name.Identifier.ValueText != "Form");

        List<(FormTypeName, string)> names = [];
        foreach (var name in templateNames)
        {
            if (Resolve(name) is { } type && Add(type, reportsErrors: false))
                names.Add((name, type.ToCode()));
        }

        // A value of a derived class makes a form of the base that is named above, by C#'s own conversion.
        var named = isUsable.Where(pair => pair.Value).Select(pair => pair.Key).ToList();
        foreach (var call in all.OfType<InvocationExpressionSyntax>())
        {
            if (ArgumentOf(call) is { } type && !type.AndBases().Any(each => named.Contains(each.ToCode())))
                Add(type, reportsErrors: true);
        }

        var types = isUsable.Where(pair => pair.Value).Select(pair => pair.Key);
        return new FormCatalog(
            [.. types.OrderBy(type => type, StringComparer.Ordinal)],
            [.. structures.Distinct().OrderBy(structure => structure.Type, StringComparer.Ordinal)],
            [.. names],
            [.. mappings],
            [.. diagnostics.Distinct()]
        );
    }

    // A released application may name a type that cannot be bound, as long as nothing binds or fills it.
    private bool Add(ITypeSymbol? type, bool reportsErrors)
    {
        cancellation.ThrowIfCancellationRequested();
        if (type is not INamedTypeSymbol named || !IsClosed(named))
            return false;
        if (isUsable.TryGetValue(named.ToCode(), out var known) && (known || !reportsErrors))
            return known;

        var shapes = new ShapeReader();
        var isGood = shapes.ShapeOf(named) is { Kind: ShapeKind.Structure } && shapes.Error is null;
        isUsable[named.ToCode()] = isGood;
        if (shapes.Error is not null && reportsErrors)
            diagnostics.Add(shapes.Error);
        if (!isGood)
            return false;

        structures.AddRange(shapes.Structures);
        mappings.AddRange(new MappingReader(compilation, shapes.Structures, diagnostics).Read(named));
        return true;
    }

    private bool IsClosed(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => IsClosed(array.ElementType),
            INamedTypeSymbol { IsAnonymousType: false, TypeKind: not TypeKind.Error } named => compilation.CanName(
                named
            )
                && named.TypeArguments.All(IsClosed)
                && (named.ContainingType is null || IsClosed(named.ContainingType)),
            _ => false,
        };

    // Speculation binds the name alone, and not the method around it.
    private ITypeSymbol? TypeIn(GenericNameSyntax name)
    {
        var model = ModelOf(name.SyntaxTree);
        if (name.Identifier.ValueText != "Form")
        {
            var declaration = name.FirstAncestorOrSelf<TypeDeclarationSyntax>();
            return declaration is null ? null : model.GetDeclaredSymbol(declaration, cancellation);
        }

        var form = Speculate(
            model,
            name.SpanStart,
            name.Parent is QualifiedNameSyntax whole ? $"{whole.Left}.{name}" : $"{name}"
        );
        return form is INamedTypeSymbol { TypeArguments: [var argument] } && form.Is("Ludo.Form") ? argument : null;
    }

    // Null also if the application has a Form.Of of its own that takes the argument.
    private ITypeSymbol? ArgumentOf(InvocationExpressionSyntax call)
    {
        var model = ModelOf(call.SyntaxTree);
        var owner = ((MemberAccessExpressionSyntax)call.Expression).Expression;
        if (!Speculate(model, owner.SpanStart, owner.ToString()).Is("Ludo.Form"))
            return null;
        if (model.GetSymbolInfo(call, cancellation).Symbol is not null)
            return null;

        return model.GetTypeInfo(call.ArgumentList.Arguments[0].Expression, cancellation).Type;
    }

    // A template sees its own usings and the global ones, as the end of a file with no others and no namespace does.
    private ITypeSymbol? Resolve(FormTypeName name)
    {
        plainFile ??= compilation.SyntaxTrees.FirstOrDefault(IsPlain) ?? compilation.SyntaxTrees.FirstOrDefault();
        if (plainFile is null)
            return null;

        return name
            .Usings.Select(used => $"{used}.{name.Text}")
            .Append(name.Text)
            .Select(text => Speculate(ModelOf(plainFile), plainFile.Length, text))
            .FirstOrDefault(type => type is { TypeKind: not TypeKind.Error });
    }

    private bool IsPlain(SyntaxTree tree) =>
        tree.GetCompilationUnitRoot(cancellation) is { Members.Count: 0, Usings.Count: > 0 } root
        && root.Usings.All(used => used.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword));

    private static ITypeSymbol? Speculate(SemanticModel model, int position, string text)
    {
        var syntax = SyntaxFactory.ParseTypeName(text);
        return syntax.ContainsDiagnostics
            ? null
            : model.GetSpeculativeTypeInfo(position, syntax, SpeculativeBindingOption.BindAsTypeOrNamespace).Type;
    }

    private SemanticModel ModelOf(SyntaxTree tree) =>
        models.TryGetValue(tree, out var model) ? model : models[tree] = compilation.GetSemanticModel(tree);
}
