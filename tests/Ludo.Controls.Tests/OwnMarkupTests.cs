using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Ludo.Controls.Tests;

/// <summary>The manual's templates for Bootstrap, in place of Ludo's markup.</summary>
public sealed class OwnMarkupTests(Browser browser, OwnMarkupTests.Fixture fixture)
    : IClassFixture<Browser>,
        IClassFixture<OwnMarkupTests.Fixture>
{
    [Fact]
    public async Task Every_part_has_the_applications_markup_and_the_value_still_comes_back_whole()
    {
        var page = await browser.NewPage(new() { BypassCSP = true });
        await page.GotoAsync(fixture.App.Address + "all/-1");

        await page.Press("Refuse");
        await page.GetByText("Add a row").Last.ClickAsync();

        await Assertions.Expect(page.Locator("#text")).ToHaveClassAsync("form-control is-invalid");
        await Assertions.Expect(page.Locator(".alert")).ToContainTextAsync("There are 7 problems.");
        await Assertions.Expect(page.Locator(".field, .rows, .rows-item, .error-summary")).ToHaveCountAsync(0);
        Assert.Empty((await page.RunAxe()).Violations.Select(rule => rule.Id));
        await page.Locator(".card .btn-sm[value=remove]").Last.ClickAsync();
        await page.Press("Send");
        Assert.Equal("changed:", await page.InnerTextAsync("pre"));
    }

    public sealed class Fixture()
        : AppFixture(
            AppFolder.Read("tests/Ludo.Controls.Tests/Apps/Everything", "tests/Ludo.Controls.Tests/Apps/Bootstrap")
        );
}
