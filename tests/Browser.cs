using Microsoft.Playwright;

namespace Ludo.TestKit;

/// <summary>
/// The machine's Chromium, shared by tests as a fixture. A project that sets <c>UsesBrowser</c> has it.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    private readonly string? program = ChildProcess.Find("chromium", "chromium-browser", "google-chrome");
    private readonly Lock gate = new();
    private Task? launch;
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>A page with its own cookies, as a new visitor has. Without Chromium the test is skipped.</summary>
    public async Task<IPage> NewPage(BrowserNewPageOptions? options = null)
    {
        Assert.SkipWhen(program is null, "Chromium is not installed.");
        lock (gate)
            launch ??= Task.Run(Launch);
        await launch;
        return await browser!.NewPageAsync(options);
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }

    private async Task Launch()
    {
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        Assertions.SetDefaultExpectTimeout(30_000);
    }
}
