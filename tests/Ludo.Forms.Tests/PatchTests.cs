using System.Text.Json.Nodes;

namespace Ludo.Forms.Tests;

public sealed class PatchTests
{
    [Fact]
    public async Task An_empty_patch_keeps_every_member_exactly()
    {
        await using var app = await JsonApp.Start();

        var kept = (await Send(app, "{}")).Body;

        string[] expected = ["20.0000001", "\"owner\":\"Ada\",\"note\":\" \",\"priority\":1", "\"views\":5", "blue"];
        Assert.All(expected, part => Assert.Contains(part, kept, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("""{"title":"Scanner"}""", "title", "\"Scanner\"")]
    [InlineData("""{"due":null}""", "due", "null")]
    [InlineData("""{"priority":null}""", "priority", "3")]
    [InlineData("""{"colour":null}""", "colour", "\"red\"")]
    [InlineData("""{"address":null}""", "address", "null")]
    [InlineData("""{"address":{"city":"Rome"}}""", "address", """{"city":"Rome","zipCode":"0150"}""")]
    [InlineData("""{"stops":[{"city":"Rome"}]}""", "stops", """[{"city":"Rome","zipCode":null}]""")]
    [InlineData("""{"stops":null}""", "stops", "[]")]
    [InlineData("""{"counts":{"a":null,"c":3,"d":null}}""", "counts", """{"b":2,"c":3}""")]
    [InlineData("""{"counts":null}""", "counts", "{}")]
    [InlineData("""{"payment":{"lastDigits":"9999"}}""", "payment", """{"$type":"card","lastDigits":"9999"}""")]
    [InlineData("""{"payment":{"$type":"invoice","days":3}}""", "payment", """{"$type":"invoice","days":3}""")]
    [InlineData("""{"id":8,"owner":"Eve","views":9}""", "id", "7")]
    public async Task A_patch_changes_only_what_it_names(string patch, string member, string value)
    {
        await using var app = await JsonApp.Start();
        var expected = JsonNode.Parse((await Send(app, "{}")).Body)!;
        expected[member] = JsonNode.Parse(value);

        var reply = await Send(app, patch);

        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(reply.Body)), reply.Body);
    }

    [Theory]
    [InlineData("""{"title":null}""", "title: Title is required.")]
    [InlineData("""{"title":"Far too long"}""", "title: Title must have at most 9 characters.")]
    [InlineData("""{"is_open":false}""", "due: A closed ticket is not due.")]
    [InlineData("""{"address":{"zip_code":"123456"}}""", "address.zip_code: Zip code must have at most 5 characters.")]
    [InlineData("""{"stops":[{}]}""", "stops[0].city: City is required.")]
    public async Task The_patched_value_is_validated_as_a_whole(string patch, string error)
    {
        await using var app = await JsonApp.Start("snake");

        Assert.Equal([error], (await Send(app, patch)).Errors());
    }

    [Theory]
    [InlineData("due", true)]
    [InlineData("title", false)]
    [InlineData("address.zipCode", true)]
    [InlineData("address.city", false)]
    [InlineData("IsOpen", true)]
    public async Task A_patch_tells_a_null_member_from_an_absent_one(string field, bool has)
    {
        await using var app = await JsonApp.Start("snake");
        const string Patch = """{"due":null,"address":{"zip_code":"1"},"isOpen":true}""";

        Assert.Equal($"{has}", (await app.PostJson("/tickets/has", Patch, $"Field: {field}")).Body);
    }

    [Theory]
    [InlineData("[]", "application/merge-patch+json", 400)]
    [InlineData("{", "application/merge-patch+json", 400)]
    [InlineData("{}", "text/plain", 415)]
    public async Task A_body_that_is_no_patch_is_refused_before_the_action(string body, string type, int status)
    {
        await using var app = await JsonApp.Start();

        Assert.Equal(status, (await app.Send("POST", "/tickets/has", Requests.Body(body, type), "Field: due")).Status);
    }

    [Theory]
    [InlineData("public sealed class Memo(string text) { public int Length => text.Length; }", "'text'")]
    [InlineData("public sealed record Memo(string Text) { public int Reads { get; private set; } }", "'Reads'")]
    public void A_type_with_a_member_that_could_not_be_kept_is_a_compile_error(string type, string member)
    {
        var files = new AppFiles
        {
            ["conf/routes"] = "PATCH / Memos.change",
            ["app/Memos.cs"] =
                type
                + " public class Memos : Controller { public IResult Change(Ludo.Forms.Patch<Memo> patch) => Ok(); }",
        };

        Assert.Matches($"error LUDO4043: .*{member}", Assert.Single(files.Compile().Diagnostics));
    }

    private static Task<Reply> Send(RunningApp app, string patch) =>
        app.Send("PATCH", "/tickets/7", Requests.Body(patch, "application/merge-patch+json"));
}
