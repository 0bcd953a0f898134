using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Architecture.Tests;

/// <summary>A file of one folder names a type of another, or a member of that type.</summary>
internal sealed record Use(string From, string To, string Type, string File);

/// <summary>What the core's folders use of each other. They share a namespace, so only the compiler can tell.</summary>
internal static class CoreUses
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Net.Http;
        global using System.Threading; global using System.Threading.Tasks; global using Microsoft.AspNetCore.Http;
        """;

    public static List<Use> In(IEnumerable<(string Path, string Text)> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)).ToList();
        var frameworks = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !path.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("Ludo", [.. trees, CSharpSyntaxTree.ParseText(Usings)], frameworks);
        return
        [
            .. trees.AsParallel().AsOrdered().SelectMany(tree => In(compilation.GetSemanticModel(tree))).Distinct(),
        ];
    }

    public static string FolderOf(string path) => path.Split('/') is [_, "Ludo", var folder, _, ..] ? folder : "Shared";

    private static IEnumerable<Use> In(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where
            symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol
            && !symbol.DeclaringSyntaxReferences.IsEmpty
        let file = model.SyntaxTree.FilePath
        let use = new Use(
            FolderOf(file),
            FolderOf(HomeOf(symbol)),
            (symbol as INamedTypeSymbol ?? symbol.ContainingType).Name,
            Path.GetFileName(file)
        )
        where use.From != use.To && use.Type != ""
        select use;

    // A partial class is at home in the file with the shortest name: Controller.cs, not Controller.Waiting.cs.
    private static string HomeOf(ISymbol symbol) =>
        symbol
            .DeclaringSyntaxReferences.Select(part => part.SyntaxTree.FilePath)
            .MinBy(path => Path.GetFileName(path).Length)!;
}
