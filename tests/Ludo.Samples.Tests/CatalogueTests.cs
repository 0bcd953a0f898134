using static Microsoft.Playwright.Assertions;

namespace Ludo.Samples.Tests;

public sealed class CatalogueTests(Browser browser)
{
    [Fact]
    public async Task A_visitor_on_a_phone_goes_from_the_catalogue_to_a_product_and_every_file_loads()
    {
        await using var shop = await TestApp.Start<ShopModule>(new() { RealPort = true, RealTime = true });
        var page = await browser.NewPage(
            new()
            {
                ViewportSize = new() { Width = 340, Height = 640 },
            }
        );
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
    public async Task A_change_of_stock_reaches_a_page_that_is_waiting_for_one()
    {
        await using var shop = await TestApp.Start<ShopModule>(new() { RealPort = true, RealTime = true });
        var (watching, changing) = (await browser.NewPage(), await browser.NewPage());
        await watching.GotoAsync(shop.Url("/stock"));
        await changing.GotoAsync(shop.Url("/stock"));

        await changing.GetByText("Add six").First.ClickAsync();

        await Expect(watching.Locator(".level").First).ToHaveTextAsync("38");
    }
}
