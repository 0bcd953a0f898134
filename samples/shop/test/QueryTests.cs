namespace Shop.Tests;

public sealed class QueryTests
{
    [Fact]
    public async Task The_catalogue_takes_one_query_however_many_products_it_has()
    {
        await using var app = await TestApp.Start<ShopModule>();

        var page = await app.Client.Get(Routes.Products.Index());

        Assert.Single(page.Queries);
    }
}
