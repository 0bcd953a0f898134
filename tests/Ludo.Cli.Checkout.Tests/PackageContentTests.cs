using System.IO.Compression;
using System.Reflection.PortableExecutable;

namespace Ludo.Cli.Checkout.Tests;

public sealed class PackageContentTests(NewApplication application)
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");

    [Theory]
    [InlineData("Ludo")]
    [InlineData("Ludo.Testing")]
    public void A_package_has_a_readme(string id)
    {
        using var shop = Unpack(id);

        Assert.Contains("<readme>README.md</readme>", shop[$"package/{id}.nuspec"]);
        Assert.Contains($"| `{id}` |", shop["package/README.md"]);
    }

    [Theory]
    [InlineData("Ludo")]
    [InlineData("Ludo.Testing")]
    public void A_package_has_doc_comments(string id)
    {
        using var shop = Unpack(id);

        Assert.Contains("<summary>", shop[$"package/lib/net10.0/{id}.xml"]);
    }

    [Theory]
    [InlineData("Ludo")]
    [InlineData("Ludo.Testing")]
    public void The_symbols_hold_every_source_under_a_path_that_names_no_machine(string id)
    {
        using var shop = Unpack(id);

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

    private ScratchFolder Unpack(string id)
    {
        var shop = application.Copy();
        var file = Directory
            .GetFiles(shop.PathOf("lib"), id + ".*")
            .Single(path => char.IsAsciiDigit(Path.GetFileName(path)[id.Length + 1]));
        ZipFile.ExtractToDirectory(file, shop.PathOf("package"));
        return shop;
    }
}
