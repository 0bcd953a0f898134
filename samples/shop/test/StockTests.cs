namespace Shop.Tests;

public sealed class StockTests
{
    [Fact]
    public async Task The_api_and_the_export_list_the_products()
    {
        await using var app = await TestApp.Start<ShopModule>();

        Assert.StartsWith(
            """[{"id":4,"name":"Clay teapot",""",
            (await app.Client.Get("/api/products?shelf=pots")).Text
        );
        Assert.StartsWith(
            "id,name,price,stock\n1,\"Sencha, first flush\",14.5",
            (await app.Client.Get(Routes.Stock.Export())).Text
        );
    }

    [Fact]
    public async Task A_page_that_is_waiting_hears_of_a_change()
    {
        await using var app = await TestApp.Start<ShopModule>(new() { Fixtures = ["last-tin.yml"] });

        var waiting = app.Client.Get(Routes.Stock.Changes(seen: "1"));
        await app.Clock.Pass("1s");
        await app.Client.Post(Routes.Stock.Restock(1));
        await app.Until(() =>
        {
            app.Clock.Advance("1s");
            return waiting.IsCompleted;
        });

        Assert.Equal("7", (await waiting).Text);
    }

    [Fact]
    public async Task Each_delivery_brings_one_more_of_what_is_running_out()
    {
        await using var app = await TestApp.Start<ShopModule>(
            new() { Settings = { ["cron.deliveries"] = "1h" }, Fixtures = ["last-tin.yml"] }
        );

        await app.Clock.Pass("1h");
        await app.Clock.Pass("1h");

        await app.Until(() => app.Get<ShopDb>().Products.AnyAsync(product => product.Stock == 3));
    }
}
