using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Ludo.Controls.Tests;

/// <summary>The manual's ticket form, as people use it in a browser.</summary>
public sealed class TicketFormTests(Browser browser, TrackerSite.Sqlite site)
    : IClassFixture<Browser>,
        IClassFixture<TrackerSite.Sqlite>
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Rows_are_added_moved_and_removed_with_their_texts(bool hasScripts)
    {
        var page = await NewTicket(hasScripts);
        foreach (var text in (string[])["one", "two", "three"])
        {
            await Edit(page, hasScripts, "Add a row");
            await page.GetByLabel("What to do").Last.FillAsync(text);
        }

        await page.GetByLabel("Done").Last.CheckAsync();
        await Edit(page, hasScripts, "Move up", 2);
        await Edit(page, hasScripts, "Move down", 0);
        await Edit(page, hasScripts, "Remove", 2);
        await Assertions
            .Expect(page.GetByRole(AriaRole.Group, new() { Name = "Steps, row 2" }).GetByLabel("What to do"))
            .ToHaveValueAsync("one");
        await page.Press("Save");

        Assert.Equal("Tea Site [] [three! one] v0", await Saved(page));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_row_keeps_its_error_when_it_moves(bool hasScripts)
    {
        var page = await NewTicket(hasScripts);
        await Edit(page, hasScripts, "Add a row");
        await page.GetByLabel("What to do").FillAsync("good");
        await Edit(page, hasScripts, "Add a row");
        await page.GetByLabel("What to do").Last.FillAsync(" ");
        await page.GetByLabel("Done").Last.CheckAsync();
        await page.Press("Save");

        await Edit(page, hasScripts, "Move up", 1);

        var first = page.GetByRole(AriaRole.Group, new() { Name = "Steps, row 1" });
        await Assertions.Expect(first.Locator(".error")).ToHaveTextAsync("What to do is required.");
        await Assertions.Expect(first.GetByLabel("Done")).ToBeCheckedAsync();
        await Assertions.Expect(page.Locator(".error")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task Adding_a_row_with_no_script_shows_no_errors_before_the_form_is_sent()
    {
        var page = await NewTicket(hasScripts: false);
        await page.GetByLabel("Title").ClearAsync();

        await page.Press("Add a row");

        await Assertions.Expect(page.GetByLabel("What to do")).ToBeVisibleAsync();
        await Assertions.Expect(page.Locator(".error, .error-summary")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Enter_saves_the_form_and_presses_no_button_of_a_row(bool hasScripts)
    {
        var page = await NewTicket(hasScripts);
        await Edit(page, hasScripts, "Add a row");
        await page.GetByLabel("What to do").FillAsync("one");

        await page.GetByLabel("What to do").PressAsync("Enter");

        Assert.Equal("Tea Site [] [one] v0", await Saved(page));
    }

    [Fact]
    public async Task Two_clicks_send_the_form_once()
    {
        var page = await NewTicket(hasScripts: true);
        var release = new TaskCompletionSource();
        await page.RouteAsync("**/tickets", async route =>
        {
            await release.Task;
            await route.ContinueAsync();
        });

        var sent = await page.EvaluateAsync<bool[]>(
            """
            async () => {
              const sent = [];
              addEventListener("submit", event => sent.push(!event.defaultPrevented));
              const save = [...document.querySelectorAll("button")].at(-1);
              save.click();
              await new Promise(done => setTimeout(done, 150));
              save.click();
              return sent;
            }
            """
        );
        release.SetResult();

        Assert.Equal([true, false], sent);
        Assert.Equal("Tea Site [] [] v0", await Saved(page));
    }

    [Fact]
    public async Task The_second_of_two_tabs_is_told_of_the_first_and_can_still_save()
    {
        var first = await NewTicket(hasScripts: true);
        await first.Press("Save");
        var editUrl = first.Url;
        var second = await browser.NewPage(new() { StorageState = await first.Context.StorageStateAsync() });
        await second.GotoAsync(editUrl);
        await first.GetByLabel("urgent").CheckAsync();
        await first.Press("Save");

        await second.GetByLabel("Title").FillAsync("Mine");
        await second.Press("Save");
        await Assertions
            .Expect(second.Locator(".error"))
            .ToHaveTextAsync(["Title is now saved as “Tea”.", "Something else is now saved for Tags."]);
        await second.GetByLabel("urgent").CheckAsync();
        await second.Press("Save");

        await second.GotoAsync(editUrl);
        Assert.Equal("Mine Site [urgent] [] v2", await Saved(second));
    }

    [Fact]
    public async Task A_header_sorts_the_list_and_turns_its_order_round_and_keeps_the_search()
    {
        var page = await NewTicket(hasScripts: true);
        await page.Press("Save");
        await page.GotoAsync(new Uri(new Uri(page.Url), "/tickets?q=t%C3%A9&page=3").AbsoluteUri);
        Assert.Empty((await page.RunAxe()).Violations.Select(rule => rule.Id));

        await page.GetByText("Title").ClickAsync();
        await Assertions.Expect(page.Locator("th[aria-sort=ascending]")).ToHaveTextAsync("Title");
        await page.GetByText("Title").ClickAsync();

        await Assertions.Expect(page.Locator("th[aria-sort=descending]")).ToHaveTextAsync("Title");
        Assert.EndsWith("/tickets?q=t%C3%A9&sort=-title", page.Url);
    }

    [Fact]
    public async Task A_password_control_that_would_empty_a_stored_value_is_refused() =>
        (await (await site.Running()).Get("/masked")).Is(500, "so saving would empty it");

    private static Task Edit(IPage page, bool hasScripts, string button, int index = 0) =>
        hasScripts ? page.GetByText(button).Nth(index).ClickAsync() : page.Press(button, index);

    private static async Task<string> Saved(IPage page)
    {
        await page.WaitForURLAsync("**/edit");
        await page.GotoAsync(page.Url.Replace("/edit", ""));
        return await page.InnerTextAsync("pre");
    }

    private async Task<IPage> NewTicket(bool hasScripts)
    {
        var app = await site.Running();
        var page = await browser.NewPage(new() { JavaScriptEnabled = hasScripts });
        await page.GotoAsync($"{app.Address}join/{site.NewTeam()}");
        await page.GotoAsync($"{app.Address}tickets/new");
        await page.GetByLabel("Title").FillAsync("Tea");
        await page.GetByLabel("Reference").FillAsync("A");
        await page.GetByLabel("Open").CheckAsync();
        await page.GetByLabel("Project").SelectOptionAsync(new SelectOptionValue { Label = "Site" });
        return page;
    }
}
