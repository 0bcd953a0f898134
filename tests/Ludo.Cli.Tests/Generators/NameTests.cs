using Ludo.Cli.Generators;
using Microsoft.CodeAnalysis.CSharp;

namespace Ludo.Cli.Tests.Generators;

public sealed class NameTests
{
    [Theory]
    [InlineData("order_line", "OrderLine", "order-lines")]
    [InlineData("OrderLine", "OrderLine", "order-lines")]
    [InlineData("order-lines", "OrderLine", "order-lines")]
    [InlineData("ORDER_LINES", "OrderLine", "order-lines")]
    [InlineData("people", "Person", "people")]
    [InlineData("SalesPerson", "SalesPerson", "sales-people")]
    [InlineData("categories", "Category", "categories")]
    [InlineData("Status", "Status", "statuses")]
    [InlineData("Address", "Address", "addresses")]
    [InlineData("sheep", "Sheep", "sheep")]
    [InlineData("APIKey", "ApiKey", "api-keys")]
    [InlineData("ShortURLs", "ShortUrl", "short-urls")]
    [InlineData("Café", "Café", "cafés")]
    public void A_model_is_named_as_people_type_it(string typed, string type, string path)
    {
        var name = Name.Parse(typed, "a model").Singular();

        Assert.Equal((type, path), (name.Pascal, name.Plural().Kebab));
    }

    [Fact]
    public void Any_name_is_refused_or_makes_identifiers() =>
        Seeded
            .Pick("a", "S", "s", "É", "ß", "中", "2", "_", "-", " ", ".", "/", "\u0301", "\n", "Id", "URL")
            .Joined(0, 6)
            .Holds(3000, typed =>
            {
                try
                {
                    var name = Name.Parse(typed, "a model").Singular();
                    Assert.All([name.Pascal, name.Camel, name.Plural().Pascal], each =>
                        Assert.True(SyntaxFacts.IsValidIdentifier(each), each)
                    );
                }
                catch (LudoException error)
                {
                    Assert.Equal("LUDO5070", error.Id);
                }
            });
}
