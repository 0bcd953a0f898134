using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ludo.Controls.Tests;

/// <summary>From a form to a row and back, on each database.</summary>
public abstract class SavingTests(TrackerSite site)
{
    [Fact]
    public async Task A_new_row_is_saved_with_its_reference_its_links_and_its_nested_rows()
    {
        var team = await Join();

        var id = await team.Create(
            $"&tagIds={team.Id(0)}&tagIds={team.Id(2)}&steps[0].text=one&steps[1].text=two&steps[1].done=true"
        );

        Assert.Equal("Tea Site [bug urgent] [one two!] v0", await team.Read(id));
    }

    [Fact]
    public async Task Nested_rows_are_added_changed_moved_and_removed_and_links_are_replaced()
    {
        var team = await Join();
        var id = await team.Create(
            $"&tagIds={team.Id(0)}&tagIds={team.Id(1)}&steps[0].text=one&steps[1].text=two&steps[2].text=three"
        );
        var steps = await team.StepIds(id);

        var reply = await team.Update(
            id,
            $"&tagIds={team.Id(1)}&tagIds={team.Id(2)}&steps[0].id={steps[2]}&steps[0].text=third"
                + $"&steps[1].text=new&steps[2].id={steps[0]}&steps[2].text=one",
            project: 1
        );

        Assert.Equal(302, reply.Status);
        Assert.Equal("Tea App [idea urgent] [third new one] v1", await team.Read(id));
        Assert.Equal([steps[2], steps[0]], (await team.StepIds(id)).Intersect(steps));
    }

    [Fact]
    public async Task Saving_an_untouched_form_keeps_the_version_and_changing_only_a_nested_row_advances_it()
    {
        var team = await Join();
        var id = await team.Create("&steps[0].text=one");
        var step = $"&steps[0].id={(await team.StepIds(id))[0]}&steps[0].text=one";

        await team.Update(id, step);
        var untouched = await team.Read(id);
        await team.Update(id, step + "&steps[0].done=true");

        Assert.Equal(("Tea Site [] [one] v0", "Tea Site [] [one!] v1"), (untouched, await team.Read(id)));
    }

    [Fact]
    public async Task A_patch_saves_what_it_names_and_keeps_the_rest()
    {
        var team = await Join();
        var id = await team.Create($"&tagIds={team.Id(0)}&steps[0].text=one");

        var reply = await team.Patch(id, """{"title":"Coffee"}""");

        Assert.Equal((200, "Coffee Site [bug] [one] v1"), (reply.Status, await team.Read(id)));
    }

    [Fact]
    public async Task A_nested_row_of_another_parent_is_refused()
    {
        var team = await Join();
        var mine = await team.Create();
        var other = await team.Create("&steps[0].text=theirs", reference: "B");

        var reply = await team.Update(mine, $"&steps[0].id={(await team.StepIds(other))[0]}&steps[0].text=taken");

        Assert.Equal(["This row is no longer there. Remove it."], ErrorsOf(reply));
        Assert.Equal("Tea Site [] [theirs] v0", await team.Read(other));
    }

    [Fact]
    public async Task Hidden_rows_a_taken_value_and_a_missing_one_are_all_reported_in_one_round()
    {
        var strangers = await Join();
        var team = await Join();
        await team.Create(reference: "B");
        var id = await team.Create();

        var reply = await team.Post(
            $"/tickets/{id}?x-http-method-override=PUT",
            $"title=&reference=B&status=Open&projectId={strangers.Id(0)}&tagIds={team.Id(0)}&tagIds={strangers.Id(0)}"
        );

        Assert.Equal(
            [
                "Title is required.",
                "Reference is already taken.",
                "The choice for Project is not available.",
                "The choice for Tags is not available.",
            ],
            ErrorsOf(reply)
        );
        Assert.Equal("Tea Site [] [] v0", await team.Read(id));
    }

    [Fact]
    public async Task A_value_that_is_unique_within_a_team_is_refused_there_and_free_in_another()
    {
        var team = await Join();
        await team.Create();

        var again = await team.Post("/tickets", team.Fields());
        var elsewhere = await (await Join()).Create();

        Assert.Equal(["Reference is already taken."], ErrorsOf(again));
        Assert.True(elsewhere > 0);
    }

    [Fact]
    public async Task A_text_longer_than_its_column_is_an_error_at_its_field()
    {
        var team = await Join();

        var reply = await team.Post("/tickets", team.Fields(reference: new string('x', 21)));

        Assert.Equal(["Reference must have at most 20 characters."], ErrorsOf(reply));
    }

    [Fact]
    public async Task A_stale_edit_keeps_what_was_typed_says_what_is_saved_and_goes_through_when_sent_again()
    {
        var team = await Join();
        var id = await team.Create();
        await team.Post(
            $"/tickets/{id}?x-http-method-override=PUT",
            team.Fields(title: "Theirs").Replace("Open", "InProgress")
        );

        var stale = await team.Update(id, "&version=0");
        var again = await team.Update(
            id,
            "&version=" + Regex.Match(stale.Body, @"name=""version"" value=""(\d+)").Groups[1]
        );

        stale.Is(409, "value=\"Tea\"");
        Assert.Equal(
            [
                "Someone else changed this while you were editing. Check it, and save again to keep yours.",
                "Title is now saved as “Theirs”.",
                "Status is now saved as “Under way”.",
            ],
            ErrorsOf(stale)
        );
        Assert.Equal((302, "Tea Site [] [] v2"), (again.Status, await team.Read(id)));
    }

    [Fact]
    public async Task Adding_a_row_to_a_stale_form_saves_nothing_and_keeps_its_old_version()
    {
        var team = await Join();
        var id = await team.Create();
        await team.Post($"/tickets/{id}?x-http-method-override=PUT", team.Fields(title: "Theirs"));

        var reply = await team.Update(id, "&version=0&steps._ludo=add");

        reply.Is(422, "name=\"version\" value=\"0\"");
        Assert.Equal("Theirs Site [] [] v1", await team.Read(id));
    }

    [Theory]
    [InlineData("takes", "reference: Reference is already taken.")]
    [InlineData("edits", ": Someone else changed this while you were editing. Check it, and save again to keep yours.")]
    [InlineData("deletes", "projectId: The choice for Project is not available.")]
    public async Task A_race_that_is_lost_is_an_error_of_the_form_and_leaves_no_change_behind(
        string rival,
        string error
    )
    {
        var team = await Join();
        var id = await team.Create();

        var reply = await team.Post(
            $"/race/{id}?rival={rival}",
            team.Fields(title: "New", reference: "B", project: 1) + $"&tagIds={team.Id(0)}&steps[0].text=one"
        );

        Assert.Equal($"{error} Tea 0", reply.Body);
    }

    [Theory]
    [InlineData("edits")]
    [InlineData("deletes")]
    public async Task A_row_is_deleted_whatever_another_request_has_just_done_to_it(string rival)
    {
        var team = await Join();
        var id = await team.Create("&steps[0].text=one");

        Assert.Equal("True 0", (await team.Post($"/remove/{id}?rival={rival}", "")).Body);
    }

    [Theory]
    [InlineData("", "b,c,a")]
    [InlineData("?sort=title", "a,b,c")]
    [InlineData("?sort=-Title", "c,b,a")]
    [InlineData("?sort=project.name", "c,b,a")]
    [InlineData("?sort=teamId;drop", "b,c,a")]
    public async Task A_list_is_sorted_by_the_columns_that_it_names_and_by_no_other(string query, string expected)
    {
        var team = await Join();
        foreach (var title in "bca")
            await team.Post("/tickets", team.Fields($"{title}", $"{title}", project: title == 'c' ? 1 : 0));

        var page = await team.Get("/tickets" + query);

        Assert.Equal(expected, string.Join(',', Regex.Matches(page, "<tr><td>(.)<").Select(row => row.Groups[1])));
    }

    [Fact]
    public async Task Records_owned_types_and_a_reference_with_no_id_go_to_the_row_and_back()
    {
        var app = await site.Running();
        var id = await NewDog(
            app,
            "Rex",
            "breedId=pug&home.phone=1&size.height=30&tricks=sit"
                + "&meals[0].food=a&meals[1].food=b&visits[0].day=2031-01-01"
        );
        var shown = JsonNode.Parse((await app.Get($"/dogs/{id}")).Body)!;

        var reply = await app.Post(
            $"/dogs/{id}",
            $"name=Max&stamp={shown["stamp"]}&size.height=31&tricks=roll&tricks=sit"
                + "&meals[0].food=b&visits[0].day=2031-02-02"
        );

        Assert.Equal("200", $"{reply.Status}{reply.Body}");
        Assert.Equal(
            """{"name":"Rex","breedId":"pug","home":{"phone":"1"},"size":{"height":30},"tricks":["sit"],"meals":"""
                + """[{"food":"a"},{"food":"b"}],"visits":[{"id":G,"day":"2031-01-01"}],"stamp":G,"agrees":false}""",
            WithoutGuids(shown.ToJsonString())
        );
        Assert.Equal(
            """{"name":"Max","breedId":null,"home":null,"size":{"height":31},"tricks":["roll","sit"],"meals":"""
                + """[{"food":"b"}],"visits":[{"id":G,"day":"2031-02-02"}],"stamp":G,"agrees":false}""",
            WithoutGuids((await app.Get($"/dogs/{id}")).Body)
        );
    }

    [Theory]
    [InlineData("Ace", "name=Ace", "name: Name is already taken.")]
    [InlineData("Bo", "name=X&home.phone=Bo", "home.phone: Phone is already taken.")]
    [InlineData("Cy", "name=X&breedId=cat", "breedId: The choice for Breed id is not available.")]
    [InlineData(
        "Di",
        "name=X&visits[0].day=2031-01-01&visits[5].day=2031-01-01",
        "visits[5].day: Day is already taken."
    )]
    public async Task A_broken_rule_of_any_kind_is_an_error_at_its_field(string first, string second, string error)
    {
        var app = await site.Running();
        await NewDog(app, first, "home.phone=" + first);

        var reply = await app.Post("/dogs", $"{second}&stamp={Guid.Empty}", "Accept: application/json");

        Assert.Equal([error], reply.Errors());
    }

    [Fact]
    public async Task Shared_and_converted_objects_and_rows_with_keys_of_any_kind_are_saved_and_a_password_is_kept()
    {
        var app = await site.Running();
        var created = await PostShow(
            $"/shows?club={site.NewTeam()}",
            "secret=key&fee.amount=5&ribbons[0].name=a&ribbons[1].name=b&judges[0].name=Al&judges[1].name=Bo"
                + "&quotas[0].age=1&quotas[0].places=10&quotas[1].age=2&quotas[1].places=20"
        );
        var show = "/shows/" + created.Body;
        var before = await app.Get(show);

        var reply = await PostShow(
            show,
            "secret=&fee.amount=6&colour.name=blue&ribbons[0].name=b&judges[0].name=Bo&judges[1].name=Cy"
                + "&quotas[0].age=3&quotas[0].places=30&quotas[1].age=2&quotas[1].places=21"
        );

        Assert.Equal("key 5/0 red [a b] [Al Bo] [1:10 2:20]", before.Body);
        Assert.Equal("200", $"{reply.Status}{reply.Body}");
        Assert.Equal("key 6/0 blue [b] [Bo Cy] [2:21 3:30]", (await app.Get(show)).Body);
    }

    [Theory]
    [InlineData("name=First", "name: Name is already taken.")]
    [InlineData("judges[0].name=Al&judges[1].name=Al", "judges[1].name: Name is already taken.")]
    [InlineData(
        "quotas[0].age=1&quotas[0].places=1&quotas[1].age=1&quotas[1].places=2",
        "quotas[1].age: Age is already taken."
    )]
    [InlineData("fee.amount=999.995", "fee.amount: Amount is out of range.")]
    [InlineData("town=", "town: Town is required.")]
    public async Task What_only_the_model_or_the_action_can_tell_is_an_error_at_its_field(string fields, string error)
    {
        var shows = $"/shows?club={site.NewTeam()}";
        await PostShow(shows, "name=First");

        var reply = await PostShow(shows, fields);

        Assert.Equal([error], reply.Errors());
    }

    [Fact]
    public async Task A_unique_index_over_a_reference_with_no_id_is_checked_with_the_new_choice()
    {
        await NewDog(await site.Running(), "Ed", "");
        await PostShow($"/shows?club={site.NewTeam()}", "breedId=pug&slot=1");
        var show = "/shows/" + (await PostShow($"/shows?club={site.NewTeam()}", "breedId=pug&slot=2")).Body;

        var free = await PostShow(show, "breedId=lab&slot=1");
        var taken = await PostShow(show, "breedId=pug&slot=1");

        Assert.Equal(200, free.Status);
        Assert.Equal(["breedId: Breed id is already taken."], taken.Errors());
    }

    [Fact]
    public async Task Unticking_a_row_that_must_have_a_parent_is_refused_and_does_not_delete_it()
    {
        var id = (await PostShow($"/shows?club={site.NewTeam()}", "judges[0].name=Al")).Body;

        var reply = await PostShow("/panels/" + id, "");

        Assert.Contains("cannot be removed", Assert.Single(reply.Errors()));
        (await (await site.Running()).Get("/shows/" + id)).Is(200, "[Al]");
    }

    private static async Task<string> NewDog(RunningApp app, string name, string fields)
    {
        var reply = await app.Post("/dogs", $"name={name}&stamp={Guid.Empty}&{fields}");
        reply.Is(200, "-");
        return reply.Body;
    }

    private static string WithoutGuids(string json) => Regex.Replace(json, "\"[0-9a-f-]{36}\"", "G");

    private static IEnumerable<string> ErrorsOf(Reply reply)
    {
        var summary = Regex.Match(reply.Body, "error-summary.*?</ul>", RegexOptions.Singleline).Value;
        Assert.True(summary.Length > 0, reply.ToString());
        return Regex.Matches(summary, "<li><[^>]*>([^<]*)").Select(item => WebUtility.HtmlDecode(item.Groups[1].Value));
    }

    private async Task<Reply> PostShow(string target, string fields)
    {
        string[] usual = ["name=Cup", "fee.amount=1", "colour.name=red", "town=Ely"];
        var lacking = usual.Where(field => !$"&{fields}".Contains($"&{field.Split('=')[0]}="));
        var app = await site.Running();
        return await app.Post(target, string.Join('&', lacking.Append(fields)), "Accept: application/json");
    }

    private async Task<Team> Join()
    {
        var app = await site.Running();
        var number = site.NewTeam();
        return new Team(app, number, (await app.Get($"/join/{number}")).Cookies());
    }

    private sealed class Team(RunningApp app, int number, string cookie)
    {
        /// <summary>The id of one of the team's projects or tags.</summary>
        public int Id(int index) => (number * 10) + index;

        public string Fields(string title = "Tea", string reference = "A", int project = 0) =>
            $"title={title}&reference={reference}&status=Open&projectId={Id(project)}";

        public Task<Reply> Post(string target, string body) =>
            app.Post(target, body, cookie, "Sec-Fetch-Site: same-origin");

        public async Task<string> Get(string target) => (await app.Get(target, cookie)).Body;

        public Task<string> Read(int id) => Get($"/tickets/{id}");

        public async Task<int> Create(string more = "", string reference = "A")
        {
            var reply = await Post("/tickets", Fields(reference: reference) + more);
            reply.Is(302, "");
            return int.Parse(reply["Location"]!.Split('/')[2], null);
        }

        public Task<Reply> Update(int id, string more, int project = 0) =>
            Post($"/tickets/{id}?x-http-method-override=PUT", Fields(project: project) + more);

        public Task<Reply> Patch(int id, string json) =>
            app.PostJson($"/tickets/{id}?x-http-method-override=PATCH", json, cookie, "Sec-Fetch-Site: same-origin");

        public async Task<List<string>> StepIds(int id) =>
            [
                .. Regex
                    .Matches(await Get($"/tickets/{id}/edit"), @"\]\.id"" value=""(\d+)")
                    .Select(step => step.Groups[1].Value),
            ];
    }
}

public sealed class SqliteSavingTests(TrackerSite.Sqlite site) : SavingTests(site), IClassFixture<TrackerSite.Sqlite>;

public sealed class PostgresSavingTests(TrackerSite.Postgres site)
    : SavingTests(site),
        IClassFixture<TrackerSite.Postgres>;

public sealed class MariaDbSavingTests(TrackerSite.MariaDb site)
    : SavingTests(site),
        IClassFixture<TrackerSite.MariaDb>;
