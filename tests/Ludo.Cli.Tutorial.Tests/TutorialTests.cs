using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Cli.Tutorial.Tests;

/// <summary>Follows docs/tutorial.md, and after each section looks in a browser for what it promises.</summary>
public sealed class TutorialTests
{
    [Fact]
    public async Task The_tutorial_leads_from_a_new_application_to_a_published_one()
    {
        var chromium = ChildProcess.Find("chromium", "chromium-browser", "google-chrome");
        Assert.SkipWhen(
            chromium is null || OperatingSystem.IsWindows(),
            "The tutorial is followed with Chromium and a POSIX shell."
        );
        using var reader = new TutorialReader();
        await reader.Follow("Start");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        SetDefaultExpectTimeout(60_000);
        using var dev = await reader.Server.Client();
        Assert.Contains("Wall is running", await Get(dev, "/"));

        await reader.Follow("A page");
        Assert.Contains("<h1>The wall</h1>", await Get(dev, "/"));

        await reader.Follow("A table");
        Assert.Contains("<ul id=\"notes\">", await Get(dev, "/"));
        Assert.Contains("Notes", await Get(dev, "/@db"));

        await reader.Follow("A form");
        var page = await Open(browser, dev);
        await Post(page, "Ada", "Hi");
        await Expect(page.Locator("strong").Last).ToContainTextAsync("at least 3");
        await Expect(page.GetByLabel("Author")).ToHaveValueAsync("Ada");
        await Post(page, "Ada", "<b>Hello</b>");
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Your note is up.");
        await Expect(page.Locator("li")).ToHaveTextAsync(["Ada: <b>Hello</b>"]);
        await page.ReloadAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveCountAsync(0);
        await page.CloseAsync();

        await reader.Follow("A job");
        page = await Open(browser, dev);
        await Post(page, "Grace", "Good morning");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!(await Get(dev, "/")).Contains("The wall: Welcome, Grace!", StringComparison.Ordinal))
            await Task.Delay(50, patience.Token);
        await page.CloseAsync();

        await reader.Follow("A socket");
        await AssertSeenInAnotherWindow(
            browser,
            dev,
            "The wall: Welcome, Grace!",
            "Grace: Good morning",
            "Ada: <b>Hello</b>"
        );

        reader.StopServer();
        await reader.Follow("Publish");
        using var prod = await reader.Server.Client();
        await AssertSeenInAnotherWindow(browser, prod);
        Assert.DoesNotContain("warn", reader.Server.Output + reader.Server.Errors, StringComparison.OrdinalIgnoreCase);
        Assert.False(reader.HasStepsLeft);
    }

    private static async Task AssertSeenInAnotherWindow(IBrowser browser, HttpClient site, params string[] older)
    {
        var (watcher, writer) = (await Open(browser, site), await Open(browser, site));
        await Post(writer, "Zoë", "Is anyone there?");
        await Expect(watcher.Locator("li"))
            .ToHaveTextAsync(["The wall: Welcome, Zoë!", "Zoë: Is anyone there?", .. older]);
        await Task.WhenAll(watcher.CloseAsync(), writer.CloseAsync());
    }

    // A page that is not a success says why.
    private static async Task<string> Get(HttpClient site, string path)
    {
        using var response = await site.GetAsync(path);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text;
    }

    private static async Task<IPage> Open(IBrowser browser, HttpClient site)
    {
        await Get(site, "/");
        var page = await browser.NewPageAsync();
        await page.GotoAsync(site.BaseAddress!.ToString());
        return page;
    }

    private static async Task Post(IPage page, string name, string note)
    {
        await page.GetByLabel("Author").FillAsync(name);
        await page.GetByLabel("Text").FillAsync(note);
        await page.GetByRole(AriaRole.Button).ClickAsync();
    }
}
