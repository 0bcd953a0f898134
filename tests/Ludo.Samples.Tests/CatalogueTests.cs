using static Microsoft.Playwright.Assertions;

namespace Ludo.Samples.Tests;

public sealed class CatalogueTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task A_visitor_on_a_phone_goes_from_the_catalogue_to_a_product_and_every_file_loads()
    {
        using var shop = await SampleProcess.Start("Shop");
        var page = await browser.NewPage(new() { ViewportSize = new() { Width = 340, Height = 640 } });
        List<string> failed = [];
        page.Response += (_, response) => failed.AddRange(response.Status >= 400 ? [response.Url] : []);

        await page.GotoAsync(shop.Url("/"));
        await Expect(page.Locator(".card")).ToHaveCountAsync(8);
        await page.GetByText("Thé à la menthe").ClickAsync();

        await Expect(page).ToHaveURLAsync(shop.Url("/products/3/the-a-la-menthe"));
        await Expect(page.Locator(".product")).ToContainTextAsync("Only 4 left");
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, 340);
        Assert.Empty(failed);
    }

    [Fact]
    public async Task The_api_and_the_export_list_the_products()
    {
        using var shop = await SampleProcess.Start("Shop");

        Assert.StartsWith("""[{"id":4,"name":"Clay teapot",""", await shop.Client.GetStringAsync("/api/products?shelf=pots"), StringComparison.Ordinal);
        Assert.StartsWith("id,name,price,stock\n1,\"Sencha, first flush\",14.5", await shop.Client.GetStringAsync("/stock.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_change_of_stock_reaches_a_page_that_is_waiting_for_one()
    {
        using var shop = await SampleProcess.Start("Shop");
        var (watching, changing) = (await browser.NewPage(), await browser.NewPage());
        await watching.GotoAsync(shop.Url("/stock"));
        await changing.GotoAsync(shop.Url("/stock"));

        await changing.GetByText("Add six").First.ClickAsync();

        await Expect(watching.Locator(".level").First).ToHaveTextAsync("38");
    }
}
