using System.Net;
using System.Text.RegularExpressions;

namespace Ludo.Controls.Tests;

/// <summary>The markup of the tags, and the binding that goes with it.</summary>
public sealed class TagTests(TagTests.Fixture fixture) : IClassFixture<TagTests.Fixture>
{
    private RunningApp App => fixture.App;

    [Theory]
    [InlineData(
        """<label for="title">Heading</label><input type="text" value="" required minlength="3" maxlength="80" """
    )]
    [InlineData("""<input type="number" value="" min="1" max="10" step="1" id="stars" name="stars">""")]
    [InlineData("""<input type="file" multiple accept=".png,.jpg" id="photos" name="photos">""")]
    [InlineData("""name="size"><option value="" selected></option><option value="S">S</option><option value="M">M<""")]
    [InlineData("""<option value="InReview">Being read</option><option value="Published">Out now</option>""")]
    [InlineData("""action="/sent/all" enctype="multipart/form-data">""")]
    public async Task A_control_follows_its_members_type_and_attributes(string expected) =>
        (await App.Get("/empty/all")).Is(200, expected);

    [Fact]
    public async Task Any_attribute_can_be_added_replaced_or_left_out() =>
        Assert.Equal(
            """<div class="field"><label for="t">Name</label><p class="hint" id="t-hint">&lt;Short&gt;</p>"""
                + """<input type="text" value="" id="t" name="title" class="wide" aria-describedby="t-hint" maxlength="9" """
                + """readonly spellcheck="false" onclick="go()" data-who="&quot;attributes"></div>""",
            (await App.Get("/empty/attributes")).Body.Trim()
        );

    [Fact]
    public async Task An_applications_own_tag_wins() => (await App.Get("/empty/own")).Is(200, "own title");

    [Fact]
    public async Task Two_forms_with_the_same_fields_have_different_ids_and_one_script()
    {
        var page = (await App.Get("/empty/twice")).Body;

        Assert.Equal(["title", "form2_title"], Regex.Matches(page, "for=\"(.*?)\"").Select(id => id.Groups[1].Value));
        Assert.Single(Regex.Matches(page, "<script"));
    }

    [Fact]
    public async Task A_computed_name_that_the_form_lacks_fails_with_a_suggestion() =>
        (await App.Get("/empty/computed")).Is(500, "Post has no field 'titel'. Did you mean 'title'?");

    [Theory]
    [InlineData(
        """<select name="stage" id="stage"><option value="Draft">Draft</option><option value="InReview" selected>Being"""
    )]
    [InlineData("""id="days" multiple><option value="Mon" selected>Mon</option><option value="Wed" selected>Wed<""")]
    [InlineData("""<option value="S">S</option><option value="XL" selected>XL</option></select>""")]
    [InlineData("""<input type="password" id="password" name="password">""")]
    [InlineData("""<input type="hidden" name="password" value="">""")]
    public async Task A_filled_form_shows_every_choice_that_it_has_and_no_password(string expected) =>
        (await App.Get("/filled")).Is(200, expected);

    [Theory]
    [InlineData("days=Mon&days=Wed", "Mon, Wed")]
    [InlineData("days=Mon,Wed", "Mon, Wed")]
    [InlineData("days[]=Wed&days[]=", "Wed")]
    [InlineData("", "None")]
    public async Task Flags_are_read_from_any_number_of_values(string sent, string expected)
    {
        Assert.Equal(expected, (await App.Get("/flags?" + sent)).Body);
        Assert.Equal(expected, (await App.Post("/flags", sent)).Body);
    }

    [Fact]
    public async Task A_flag_that_the_enum_lacks_is_one_error() =>
        Assert.Equal(
            ["days: 'days' must be one of None, Mon, Wed."],
            (await App.Get("/flags?days=Mon&days=Fri&days=Sat", "Accept: application/json")).Errors()
        );

    [Theory]
    [InlineData("lines[0].text=a&lines[0].count=1&lines[2].text=b&lines[2].count=x")]
    [InlineData("lines[0].text=&lines[7].count=x&lines[7].text=b&lines[3].text=a&lines[3].count=1")]
    public async Task Rows_with_gaps_are_shown_again_with_their_texts_and_errors(string sent) =>
        (await App.Post("/sent/lines", sent)).Is(200, "(a::)(b:Second:Count must be a whole number.)(::)");

    [Fact]
    public async Task A_rows_button_saves_nothing_through_an_action_that_takes_no_form() =>
        (await App.Post("/plain", "title=Tea&stage=Draft&lines._ludo=add")).Is(400, "must take it as a Form");

    [Fact]
    public async Task A_form_is_filled_from_a_type_that_no_action_takes() =>
        Assert.Equal("Tea", (await App.Get("/memo")).Body);

    [Fact]
    public async Task A_type_that_holds_itself_gets_a_form_that_ends() =>
        Assert.Equal(2, Regex.Count((await App.Get("/outline")).Body, "type=\"text\""));

    [Fact]
    public async Task An_unticked_item_of_a_list_is_sent_as_false() =>
        (await App.Get("/outline")).Is(200, """<input type="hidden" name="ticks[2000000000]" value="false">""");

    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(1, 3, "Previous [1] 2 3 Next")]
    [InlineData(5, 9, "Previous 1 2 3 4 [5] 6 7 8 9 Next")]
    [InlineData(50, 99, "Previous 1 … 48 49 [50] 51 52 … 99 Next")]
    [InlineData(int.MaxValue, 7, "Previous 1 … 5 6 7 Next")]
    public async Task A_pager_links_the_ends_and_the_pages_nearby(int page, int pages, string expected)
    {
        var reply = await App.Get($"/pager?page={page}&pages={pages}");

        var items = Regex
            .Matches(reply.Body, "<li><([^>]*)>([^<]*)")
            .Select(item =>
                item.Groups[1].Value.Contains("aria-current") ? $"[{item.Groups[2]}]" : $"{item.Groups[2]}"
            );
        Assert.Equal(expected, string.Join(' ', items));
    }

    [Fact]
    public async Task A_pagers_links_keep_the_rest_of_the_query_as_text()
    {
        var reply = await App.Get("/pager?q=\"%3Cb&Page=2&tag=a&tag=b&pages=3");

        var links = Regex
            .Matches(reply.Body, "href=\"([^\"]*)\" rel")
            .Select(link => WebUtility.HtmlDecode(link.Groups[1].Value));
        Assert.Equal(["/pager?q=\"%3Cb&tag=a&tag=b&pages=3", "/pager?q=\"%3Cb&tag=a&tag=b&pages=3&page=3"], links);
    }

    [Fact]
    public Task No_notes_make_a_request_fail()
    {
        var names = Seeded.Pick(
            "title",
            "days",
            "lines",
            "lines[0]",
            "lines[2]",
            "lines[0].text",
            "lines[x]",
            "lines[2147483647]",
            "a[",
            "a.",
            ""
        );
        var notes = Seeded.Pick(
            "row",
            "add",
            "remove",
            "up",
            "down",
            "present",
            "lf",
            "errors",
            "was:",
            "was:a=",
            "was:a=b,%,",
            "was:=x"
        );
        var field = CsCheck.Gen.Select(names, notes, CsCheck.Gen.Bool, (name, note, isNote) =>
            isNote ? $"{name}._ludo={Uri.EscapeDataString(note)}&" : $"{name}=a&"
        );

        return field
            .Joined(1, 8)
            .Holds(300, async body =>
            {
                var reply = await App.Post("/sent/all", body);
                Assert.True(reply.Status is 200 or 400, reply.ToString());
            });
    }

    [Fact]
    public async Task A_note_cannot_stand_for_more_fields_than_a_request_may_have() =>
        (await App.Post("/sent/all", "title=a&title._ludo=was:a=" + new string(',', 200_000))).Is(413, "fields");

    public sealed class Fixture() : AppFixture(AppFolder.Read("tests/Ludo.Controls.Tests/Apps/Tags"));
}
