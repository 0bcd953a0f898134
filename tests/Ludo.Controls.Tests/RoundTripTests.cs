using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Ludo.Controls.Tests;

/// <summary>
/// A value that is put in a form comes back equal from a real browser, under a strict content policy.
/// </summary>
public sealed class RoundTripTests(Browser browser, RoundTripTests.Fixture fixture)
    : IClassFixture<Browser>,
        IClassFixture<RoundTripTests.Fixture>
{
    // What a visitor does to empty all the controls of one member.
    private const string EmptyMember = """
        member => {
          const isMine = name => name === member || name.startsWith(member + ".") || name.startsWith(member + "[");
          for (const control of [...document.forms[0].elements].filter(each => isMine(each.name ?? ""))) {
            if (control.value === "remove") control.click();
            else if (control.type === "checkbox") control.checked = false;
            else if (control.type === "radio") control.checked = control.value === "";
            else if (control.multiple) control.selectedIndex = -1;
            else if (control.type !== "hidden" && control.type !== "button") control.value = "";
          }
        }
        """;

    private static readonly (string Member, string Emptied)[] Members =
    [
        .. "Text Notes Email Site Link Count Large Price Ratio Weight Maybe Day Month Week Typed Time At AtDay Local"
            .Split(' ')
            .Concat("Instant Span Token Colour Shade ShelfId Place".Split(' '))
            .Select(member => (member, "null")),
        ("Urgent", "false"),
        ("Notify", "false"),
        ("Days", "0"),
        ("OtherDays", "0"),
        ("Colours", "[]"),
        ("ShelfIds", "[]"),
        ("Words", "[]"),
        ("Scores", "{}"),
        ("Lines", "[]"),
    ];

    [Theory]
    [InlineData("all", "en", 0)]
    [InlineData("all", "de", 100)]
    [InlineData("all", "ar", 200)]
    [InlineData("own", "en", 300)]
    [InlineData("own", "de", 400)]
    [InlineData("own", "ar", 500)]
    public async Task An_untouched_form_binds_the_same_value_also_after_a_refusal(string layout, string lang, int from)
    {
        var page = await browser.NewPage(new() { Locale = lang, TimezoneId = "Asia/Tokyo" });

        foreach (var seed in Enumerable.Range(from, 8))
        {
            await Open(page, $"{layout}/{seed}");
            if (seed % 2 == 1)
                await page.Press("Refuse");

            Assert.Equal($"{seed} changed:", $"{seed} {await Send(page)}");
        }
    }

    [Theory]
    [InlineData("en", 0)]
    [InlineData("de", 1)]
    [InlineData("ar", 2)]
    public async Task Emptying_a_control_empties_its_member_and_no_other(string lang, int share)
    {
        var page = await browser.NewPage(new() { Locale = lang });

        foreach (var (member, emptied) in Members.Where((_, index) => index % 3 == share))
        {
            await Open(page, $"all/{Fixture.FullSeed}");
            await page.EvaluateAsync(EmptyMember, char.ToLowerInvariant(member[0]) + member[1..]);

            Assert.Equal($"changed: {member}={emptied}", await Send(page));
        }
    }

    [Theory]
    [InlineData("all")]
    [InlineData("own")]
    public async Task A_round_time_is_accepted_where_a_finer_one_was_shown(string layout)
    {
        var page = await browser.NewPage();
        await Open(page, $"{layout}/{Fixture.FullSeed}");

        await page.FillAsync("[name=time]", "15:00");
        await page.FillAsync("[name=at]", "2031-04-25T15:00");
        await page.FillAsync("[name=month]", "2031-05");

        Assert.Equal(
            """changed: Month="2031-05-01" Time="15:00:00" At="2031-04-25T13:00:00Z" """.TrimEnd(),
            await Send(page)
        );
    }

    [Fact]
    public async Task A_new_form_shows_the_defaults_and_sends_line_breaks_as_line_feeds()
    {
        var page = await browser.NewPage();
        await Open(page, "blank/all");

        await page.FillAsync("[name=notes]", "one\ntwo");

        await Assertions.Expect(page.GetByLabel("Notify")).ToBeCheckedAsync();
        await Assertions.Expect(page.Locator("[name=days]:checked")).ToHaveValueAsync("Mon");
        Assert.Contains("Notes=\"one\\ntwo\"", await Send(page));
    }

    [Fact]
    public async Task Labels_and_the_words_of_an_enum_follow_the_language()
    {
        var page = await browser.NewPage(new() { Locale = "de" });
        await Open(page, "blank/all");

        await Assertions.Expect(page.GetByLabel("Beliebiger Text")).ToHaveAttributeAsync("name", "text");
        await Assertions.Expect(page.Locator("#colour option")).ToHaveTextAsync(["", "Red", "Dunkelgrün", "Blue"]);
    }

    [Fact]
    public async Task The_first_control_with_an_error_has_the_focus_and_is_described_by_its_hint_and_error()
    {
        var page = await browser.NewPage();
        await Open(page, "blank/all");

        await page.Press("Refuse");

        var text = Assertions.Expect(page.Locator("#text"));
        await text.ToBeFocusedAsync();
        await text.ToHaveAttributeAsync("aria-invalid", "true");
        await text.ToHaveAccessibleDescriptionAsync("Anything at all. Text is not valid.");
    }

    [Fact]
    public async Task Axe_finds_nothing_on_a_form_with_every_control_and_with_errors()
    {
        var page = await browser.NewPage(new() { BypassCSP = true });
        await Open(page, $"all/{Fixture.FullSeed}");
        await page.Press("Refuse");
        await page.GetByText("Add a row").Last.ClickAsync();

        var found = await page.RunAxe();
        var lost = await page.EvaluateAsync<string[]>(
            "[...document.links].map(link => link.hash).filter(id => !document.getElementById(id.slice(1)))"
        );

        Assert.Empty(found.Violations.SelectMany(rule => rule.Nodes.Select(node => $"{rule.Id}: {node.Html}")));
        Assert.Equal(6, await page.Locator(".error-summary a").CountAsync());
        Assert.Empty(lost);
    }

    private static async Task<string> Send(IPage page)
    {
        await page.Press("Send");
        return await page.Locator("pre, .error-summary").InnerTextAsync();
    }

    private Task<IResponse?> Open(IPage page, string path) => page.GotoAsync(fixture.App.Address + path);

    public sealed class Fixture() : AppFixture(AppFolder.Read("tests/Ludo.Controls.Tests/Apps/Everything"))
    {
        /// <summary>Its sample has a value in every member.</summary>
        public const int FullSeed = -1;
    }
}
