using Ludo.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Controllers.Tests;

/// <summary>A library records the contract that its generated code was built for, and an application checks it.</summary>
public sealed class ContractTests
{
    private const string Newer = "[assembly: Ludo.CompilerServices.GeneratedCodeContract(2)]";

    [Fact]
    public void A_library_records_its_contract()
    {
        var library = Library("app/views/page.html", "text");

        var attribute = Attribute.GetCustomAttribute(library.Assembly, typeof(GeneratedCodeContractAttribute));

        Assert.Equal(1, Assert.IsType<GeneratedCodeContractAttribute>(attribute).Version);
        Assert.Empty(new AppFiles { References = { library } }.Compile().Diagnostics);
    }

    [Fact]
    public void A_library_with_a_newer_contract_is_an_error()
    {
        var error = Assert.Single(DiagnosticsWith(Library("app/views/page.html", "text"), Newer));

        Assert.Contains("LUDO4006: Acme.Board 0.0.0.0 was built with a newer Ludo", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("app/views/page.html", "text")]
    [InlineData("conf/routes", "GET /gone 404")]
    public void A_library_from_before_the_contract_is_an_error(string path, string text)
    {
        var error = Assert.Single(DiagnosticsWith(Library(path, text), stamp: ""));

        Assert.Contains("LUDO4007: Acme.Board 0.0.0.0 has routes or templates", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_library_with_only_services_needs_no_contract() =>
        Assert.Empty(DiagnosticsWith(Library("app/Board.cs", "public sealed class BoardModule : Module;"), stamp: ""));

    private static CompiledApp Library(string path, string text) =>
        new AppFiles { Name = "Acme.Board", IsLibrary = true, [path] = text }.Compile();

    // Compiles an application against the library as another release would have stamped it.
    private static IEnumerable<string> DiagnosticsWith(CompiledApp library, string stamp)
    {
        var old = library.Compilation.SyntaxTrees
            .Single(tree => tree.FilePath.EndsWith("Contract.g.cs", StringComparison.Ordinal));
        var restamped = library.Compilation.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(stamp, (CSharpParseOptions)old.Options));
        using var image = new MemoryStream();
        Assert.True(restamped.Emit(image).Success);

        var files = new AppFiles();
        var application = files.CreateCompilation().AddReferences(MetadataReference.CreateFromImage(image.ToArray()));
        return files.CreateDriver().RunGenerators(application).GetRunResult().Diagnostics.Select(CompiledApp.Describe);
    }
}
