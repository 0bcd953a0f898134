using Microsoft.Playwright;

namespace Ludo.Cli.Checkout.Tests;

public sealed class WelcomePageTests(NewApplication application)
{
    [Fact]
    public async Task The_welcome_page_fits_a_phone_follows_the_colour_scheme_and_names_files_that_exist()
    {
        var chromium = ChildProcess.Find("chromium", "chromium-browser", "google-chrome");
        Assert.SkipWhen(chromium is null, "Chromium is not installed.");
        using var shop = application.Copy();
        using var ludo = NewApplication.Ludo(shop, "run", "--http.port=0");
        using var client = await ludo.Client();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 320, Height = 640 },
                ColorScheme = ColorScheme.Light,
            }
        );
        await page.GotoAsync(client.BaseAddress!.ToString());

        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, 320);
        Assert.True(await page.EvaluateAsync<bool>("document.images[0].naturalWidth > 0"));

        var files = await page.Locator(".steps code").AllTextContentsAsync();
        Assert.Equal(3, files.Count(name => File.Exists(shop.PathOf(name))));

        const string Background = "getComputedStyle(document.body).backgroundColor";
        var light = await page.EvaluateAsync<string>(Background);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.NotEqual(light, await page.EvaluateAsync<string>(Background));
    }
}
