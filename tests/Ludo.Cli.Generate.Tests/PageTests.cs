using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Cli.Tests.Generate;

/// <summary>The generated pages in Chromium, under <c>ludo run</c>.</summary>
[Collection(Desk.Rebuilding)]
public sealed class PageTests(Desk desk, Browser browser) : IClassFixture<Browser>
{
    [Theory]
    [InlineData(1200, ColorScheme.Light)]
    [InlineData(320, ColorScheme.Dark)]
    public async Task Each_kind_of_page_is_accessible_and_fits(int width, ColorScheme colors)
    {
        var page = await Open(
            "/",
            new()
            {
                ViewportSize = new() { Width = width, Height = 700 },
                ColorScheme = colors,
            }
        );
        await AssertFinished(page);
        await Go(page, "/projects/999");
        await AssertFinished(page);
        await Go(page, "/optionals/new");
        await page.GetByLabel("A", new() { Exact = true }).FillAsync(new string('W', 150) + width);
        await Save(page);
        await AssertFinished(page);
        await Go(page, "/optionals?sort=a");
        await AssertFinished(page);
        await Go(page, "/tickets/new");
        await page.EvaluateAsync("document.forms[0].noValidate = true");
        await Save(page);
        await Expect(page.Locator(".error-summary")).ToBeVisibleAsync();
        await AssertFinished(page);
    }

    [Fact]
    public async Task A_row_is_deleted_after_a_question()
    {
        var page = await Open("/desks/new");
        await page.GetByLabel("Room").FillAsync("Attic");
        await Save(page);

        var question = await Delete(page);

        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("The desk was deleted.");
        Assert.StartsWith("Delete this desk?", question);
    }

    [Fact]
    public async Task A_row_that_another_needs_is_not_deleted()
    {
        var page = await Open("/categories/new");
        await page.GetByLabel("Title").FillAsync("Tea");
        await Save(page);
        await Go(page, "/categories/new");
        await page.GetByLabel("Title").FillAsync("Green");
        await page.GetByLabel("Category parent").SelectOptionAsync(new SelectOptionValue { Label = "Tea" });
        await Save(page);
        await page.GetByRole(AriaRole.Link, new() { Name = "Tea" }).ClickAsync();

        await Delete(page);

        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("cannot be deleted");
    }

    [Fact]
    public async Task The_open_page_shows_a_new_scaffold()
    {
        var page = await Open("/");

        var call = await desk.Generate("scaffold Mouse name:string");

        Assert.Equal(0, call.Status);
        await page.GetByRole(AriaRole.Button, new() { Name = "Apply" }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Mice" }).ClickAsync();
        await Expect(page.Locator(".empty")).ToHaveTextAsync("No mice yet.");
    }

    private static async Task AssertFinished(IPage page)
    {
        var violations = (await page.RunAxe()).Violations;
        Assert.Empty(violations.Select(each => $"{page.Url}: {each.Id} at {each.Nodes[0].Html}"));
        Assert.InRange(
            await page.EvaluateAsync<int>("document.documentElement.scrollWidth"),
            1,
            page.ViewportSize!.Width
        );
    }

    private static Task Save(IPage page) => page.GetByRole(AriaRole.Button, new() { Name = "Save" }).ClickAsync();

    private static async Task<string> Delete(IPage page)
    {
        var asked = new TaskCompletionSource<IDialog>();
        page.Dialog += (_, dialog) => asked.TrySetResult(dialog);
        await page.WaitForLoadStateAsync();
        var clicked = page.GetByText("Delete", new() { Exact = true }).ClickAsync();
        var dialog = await asked.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await dialog.AcceptAsync();
        await clicked;
        return dialog.Message;
    }

    private Task<IResponse?> Go(IPage page, string path) =>
        page.GotoAsync(new Uri(desk.Run.Client.BaseAddress!, path).ToString());

    private async Task<IPage> Open(string path, BrowserNewPageOptions? options = null)
    {
        var page = await browser.NewPage(options);

        // A request may wait for a build.
        page.SetDefaultTimeout(300_000);
        if (desk.Run.Process is null)
            await desk.Run.Start();
        await Go(page, path);
        return page;
    }
}
