using Microsoft.Playwright;

namespace Ludo.Cli.Checkout.Tests;

public sealed class WelcomePageTests(WelcomePageTests.RunningShop shop) : IClassFixture<WelcomePageTests.RunningShop>
{
    [Fact]
    public async Task The_page_fits_a_phone()
    {
        var page = await shop.Page();

        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, 320);
    }

    [Fact]
    public async Task The_logo_loads()
    {
        var page = await shop.Page();

        Assert.True(await page.EvaluateAsync<bool>("document.images[0].naturalWidth > 0"));
    }

    [Fact]
    public async Task The_steps_name_files_that_exist()
    {
        var page = await shop.Page();

        var files = await page.Locator(".steps code").AllTextContentsAsync();

        Assert.Equal(3, files.Count(name => File.Exists(shop.Files.PathOf(name))));
    }

    [Fact]
    public async Task The_page_follows_the_colour_scheme()
    {
        const string Background = "getComputedStyle(document.body).backgroundColor";
        var page = await shop.Page();

        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
        var light = await page.EvaluateAsync<string>(Background);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });

        Assert.NotEqual(light, await page.EvaluateAsync<string>(Background));
    }

    /// <summary>A new application under <c>ludo run</c>, open in a browser of a phone's size.</summary>
    public sealed class RunningShop(NewApplication application) : IAsyncDisposable
    {
        private ChildProcess? ludo;
        private IPlaywright? playwright;
        private IBrowser? browser;
        private Task<IPage>? page;

        public ScratchFolder Files { get; } = application.Copy();

        public Task<IPage> Page() => page ??= Open();

        public async ValueTask DisposeAsync()
        {
            if (browser is not null)
                await browser.DisposeAsync();
            playwright?.Dispose();
            ludo?.Dispose();
            Files.Dispose();
        }

        private async Task<IPage> Open()
        {
            var chromium = ChildProcess.Find("chromium", "chromium-browser", "google-chrome");
            Assert.SkipWhen(chromium is null, "Chromium is not installed.");
            ludo = NewApplication.Ludo(Files, "run", "--http.port=0");
            using var client = await ludo.Client();

            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
            var phone = new ViewportSize { Width = 320, Height = 640 };
            var opened = await browser.NewPageAsync(new() { ViewportSize = phone });

            // The first request waits for a build, which the other tests' builds can slow past the browser's 30 s.
            await opened.GotoAsync(client.BaseAddress!.ToString(), new() { Timeout = 300_000 });
            return opened;
        }
    }
}
