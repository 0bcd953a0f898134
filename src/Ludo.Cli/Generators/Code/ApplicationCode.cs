using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>What an application's C# declares and imports, before anything is generated.</summary>
internal sealed class ApplicationCode
{
    private readonly Application application;
    private readonly Compilation compilation;

    public ApplicationCode(Application application, Compilation compilation)
    {
        this.application = application;
        this.compilation = compilation;
        Types = [.. compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).OfType<INamedTypeSymbol>()];
        Types.RemoveAll(type => type.ContainingType is not null);
        GlobalUsings =
        [
            .. compilation
                .SyntaxTrees.SelectMany(tree => ((CompilationUnitSyntax)tree.GetRoot()).Usings)
                .Where(each => each is { GlobalKeyword.RawKind: not 0, Alias: null })
                .Select(each => each.NamespaceOrType.ToString().Replace("global::", "")),
        ];
    }

    /// <summary>Its own types, but for nested ones.</summary>
    public List<INamedTypeSymbol> Types { get; }

    public HashSet<string> GlobalUsings { get; }

    public static string NamespaceOf(ISymbol type) =>
        type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString();

    /// <summary>The first file that declares one of its types, from the application's folder.</summary>
    public string? FileOf(ISymbol type) =>
        type.Locations[0].SourceTree is { } tree ? application.Relative(tree.FilePath) : null;

    /// <summary>A namespace of the application or of what it refers to. The empty name is the global one.</summary>
    public INamespaceSymbol? FindNamespace(string name)
    {
        var found = compilation.GlobalNamespace;
        foreach (var part in name.Split('.', StringSplitOptions.RemoveEmptyEntries))
            found = found?.GetMembers(part).OfType<INamespaceSymbol>().FirstOrDefault();
        return found;
    }

    /// <param name="package">Its name for <c>ludo add</c>.</param>
    /// <param name="type">The newest of its types that generated code needs.</param>
    /// <exception cref="LudoException">The application lacks the package, or has too old a version.</exception>
    public void Require(string package, string type)
    {
        if (compilation.GetTypeByMetadataName(type) is not null)
            return;

        var id = $"Ludo.{Name.Of(package).Pascal}";
        var description = compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == id)
            ? $"{application.Name} has an older {id} than this needs. Run 'ludo upgrade'."
            : $"{application.Name} does not refer to {id}. Run 'ludo add {package}'.";
        throw new LudoException(CliDiagnostics.NoApplication, description);
    }
}
