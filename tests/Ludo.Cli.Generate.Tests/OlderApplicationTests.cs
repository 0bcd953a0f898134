namespace Ludo.Cli.Tests.Generate;

[Collection(nameof(Shop))]
public sealed class OlderApplicationTests(Shop shop)
{
    [Theory]
    [InlineData("app/models/Product.cs", "namespace Acme.Shop.Models;")]
    [InlineData("app/controllers/Products.cs", "using Acme.Shop.Models;\n\nnamespace Acme.Shop.Controllers;")]
    [InlineData("app/Data.cs", "\t\tpublic DbSet<Acme.Shop.Models.Product> Products")]
    [InlineData("app/views/Products/index.html", "flash.success")]
    [InlineData("test/TestData.cs", "return new($\"Name {n:D4}\") { Code = $\"{n}\" };")]
    public void A_scaffold_fits_in(string file, string expected) => Assert.Contains(expected, shop.Files[file]);

    [Fact]
    public async Task A_missing_package_is_named()
    {
        var call = await shop.Generate("job Sweep");

        Assert.Contains("Run 'ludo add jobs'.", call.Errors);
    }
}
