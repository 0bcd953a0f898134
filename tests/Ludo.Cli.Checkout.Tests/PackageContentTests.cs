using System.IO.Compression;
using System.Reflection.PortableExecutable;

namespace Ludo.Cli.Checkout.Tests;

public sealed class PackageContentTests(NewApplication application)
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");

    [Theory]
    [InlineData("Ludo")]
    [InlineData("Ludo.Testing")]
    public void A_package_has_a_readme_doc_comments_and_symbols_with_every_source_and_no_path_of_this_machine(string id)
    {
        using var shop = application.Copy();
        var file = Directory
            .GetFiles(shop.PathOf("lib"), id + ".*")
            .Single(path => char.IsAsciiDigit(Path.GetFileName(path)[id.Length + 1]));
        ZipFile.ExtractToDirectory(file, shop.PathOf("package"));
        Assert.Contains("<readme>README.md</readme>", shop[$"package/{id}.nuspec"]);
        Assert.Contains($"| `{id}` |", shop["package/README.md"]);
        Assert.Contains("<summary>", shop[$"package/lib/net10.0/{id}.xml"]);

        using var assembly = new PEReader(File.OpenRead(shop.PathOf($"package/lib/net10.0/{id}.dll")));
        using var symbols = assembly.ReadEmbeddedPortablePdbDebugDirectoryData(
            Assert.Single(assembly.ReadDebugDirectory(), entry =>
                entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb
            )
        );
        var reader = symbols.GetMetadataReader();
        Assert.NotEmpty(reader.Documents);
        Assert.All(reader.Documents, document =>
        {
            Assert.StartsWith("/_", reader.GetString(reader.GetDocument(document).Name));
            var extras = reader.GetCustomDebugInformation(document).Select(reader.GetCustomDebugInformation);
            Assert.Contains(EmbeddedSource, extras.Select(extra => reader.GetGuid(extra.Kind)));
        });
    }
}
