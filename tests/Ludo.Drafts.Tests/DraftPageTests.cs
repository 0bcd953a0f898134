using System.Net;
using System.Text.RegularExpressions;

namespace Ludo.Data.Tests;

/// <summary>The page at <c>/@evolutions</c>, which offers the draft in dev.</summary>
public sealed class DraftPageTests() : DraftSite(null)
{
    private const string Page = "/@evolutions";

    [Fact]
    public async Task It_asks_about_a_rename_writes_the_draft_and_then_offers_to_apply_it()
    {
        await StartWithBook();
        UseBooks(title: "Name");
        await using var app = await Start(LudoMode.Dev);

        var question = await app.Get(Page);
        var draft = await app.Get(Address(question, "href=\"([^\"]*)\">It was renamed to Name"));
        await app.Send("POST", WriteAction(draft));
        await Press(app, "Apply");

        Assert.Contains("RENAME COLUMN", draft.Body);
        Assert.Equal("Emma", Query("SELECT Name FROM Books"));
        Assert.Contains("The scripts cover the model", (await app.Get(Page)).Body);
    }

    [Fact]
    public async Task What_is_kept_is_not_asked_about_again()
    {
        await StartWithBook();
        UseBooks(title: "Name");
        await using var app = await Start(LudoMode.Dev);

        var draft = await app.Get(Address(await app.Get(Page), "href=\"([^\"]*)\">Keep it"));
        await app.Send("POST", WriteAction(draft));

        Assert.DoesNotContain("Title", await Succeeds("new"));
    }

    [Fact]
    public async Task Nothing_is_written_if_the_draft_is_no_longer_the_one_that_was_shown()
    {
        await StartWithBook();
        UseBooks(books => books.Property<int?>("Year"));
        await using var app = await Start(LudoMode.Dev);
        var action = WriteAction(await app.Get(Page));
        UseBooks(books => books.Property<int?>("Pages"));

        Assert.Equal(409, (await app.Send("POST", action)).Status);

        Assert.Empty(Directory.GetFiles(Files.PathOf("db/evolutions"), "2.*"));
    }

    [Fact]
    public async Task The_page_of_a_pending_draft_says_that_it_loses_data()
    {
        await StartWithBook();
        UseModel(model => Entity(model, "Books"));
        await Succeeds("new", "--drop", "Books.Title");

        await using var app = await Start(LudoMode.Dev);

        Assert.Contains("This loses data", (await app.Get("/")).Body);
    }

    [Fact]
    public async Task Other_requests_are_served_while_the_model_is_ahead()
    {
        await StartWithBook();
        UseBooks(books => books.Property<int?>("Year"));

        await using var app = await Start(LudoMode.Dev);

        Assert.Equal(404, (await app.Get("/absent")).Status);
    }

    private static string WriteAction(Reply page) => Address(page, "action=\"([^\"]*)\"><p><button>Write this script");

    private static string Address(Reply page, string pattern)
    {
        var match = Regex.Match(page.Body, pattern);
        Assert.True(match.Success, page.Body);
        return WebUtility.HtmlDecode(match.Groups[1].Value);
    }
}
