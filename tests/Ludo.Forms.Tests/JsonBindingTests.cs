using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;

namespace Ludo.Forms.Tests;

public sealed class JsonBindingTests
{
    [Theory]
    [InlineData("default")]
    [InlineData("snake")]
    [InlineData("sparse")]
    [InlineData("converters")]
    public async Task What_Json_writes_binds_back_to_an_equal_value(string options)
    {
        await using var app = await JsonApp.Start(options);

        await Gen.Int.Holds(150, async seed =>
        {
            var written = await app.Get($"/sample?seed={seed}");
            var echo = await app.PostJson("/echo", written.Body);
            Assert.True(written.Status == 200 && echo.Body == written.Body, $"{written}\n{echo}");
        });
    }

    [Theory]
    [InlineData("snake", "/issue", """{"TITLE":"a","stage":"inprogress","storyPoints":"2"}""", "\"story_points\":2")]
    [InlineData("snake", "/issue", """{"title":"a","stage":1,"story_points":2}""", "\"stage\":\"in-progress\"")]
    [InlineData("snake", "/simple", """{"page_size":5,"stage":"in-progress"}""", "5 InProgress")]
    [InlineData("converters", "/issue", """{"title":"a","stage":0,"storyPoints":1,"dueDate":"0001-01-03"}""", "day 2")]
    [InlineData("default", "/places/Rome", """{"latitude":41}""", "Rome@41")]
    public async Task What_the_serializer_would_not_write_is_still_understood(
        string options,
        string path,
        string body,
        string expected
    )
    {
        await using var app = await JsonApp.Start(options);

        var method = path.StartsWith("/places", StringComparison.Ordinal) ? "PUT" : "POST";
        (await app.Send(method, path, Requests.Body(body, "application/json"))).Is(200, expected);
    }

    [Theory]
    [InlineData("/issue", """{"title":"a","stage":0}""", "story_points: 'story_points' is required.")]
    [InlineData("/issue", """{"title":"a","stage":0,"storyPoints":0}""", "storyPoints: 'storyPoints' must be between")]
    [InlineData(
        "/issue",
        """{"title":"a","stage":7,"story_points":1}""",
        "stage: 'stage' must be one of OPEN, in-progress."
    )]
    [InlineData("/refuse", """{"title":"a","stage":0,"story_points":1}""", "story_points: Too many.")]
    [InlineData("/refuse", """{"title":"a","stage":0}""", "story_points: Story points is required.")]
    [InlineData("/loose", """{"price":1e47}""", "price: 'price' is out of range.")]
    [InlineData("/loose", """{"ratio":-1e400}""", "ratio: 'ratio' is out of range.")]
    [InlineData("/loose", """{"ratio":"NaN"}""", "ratio: 'ratio' must be a number")]
    [InlineData("/loose", """{"even":{"number":3}}""", "even: 'even' is not valid.")]
    [InlineData("/loose", """{"places":["a@1","b@91"]}""", "places[1].latitude: 'places[1].latitude' must be between")]
    [InlineData("/loose", """{"places":["nowhere"]}""", "places[0]: 'places[0]' is not valid.")]
    [InlineData(
        "/loose",
        """{"payment":{"$type":"cash"}}""",
        "payment.$type: 'payment.$type' must be one of card, invoice."
    )]
    [InlineData("/pay", "{}", "$type: '$type' is required.")]
    [InlineData("/pay", """{"last_digits":"1","$type":"card"}""", "last_digits: 'last_digits' must have at least 4")]
    [InlineData("/login", """{"password":"a"}""", "password: 'password' is required.")]
    public async Task An_error_names_its_field_as_the_JSON_does(string path, string body, string expected)
    {
        await using var app = await JsonApp.Start("snake");

        Assert.StartsWith(expected, (await app.PostJson(path, body)).Errors()[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_member_that_JSON_ignores_is_not_taken_from_it()
    {
        await using var app = await JsonApp.Start();

        (await app.PostJson("/account", """{"name":"a","isAdmin":true}""")).Is(200, "IsAdmin = False");
    }

    [Fact]
    public async Task The_path_wins_over_what_a_converter_read()
    {
        await using var app = await JsonApp.Start();

        (await app.Send("PUT", "/places/Rome", Requests.Body("\"Oslo@59\"", "application/json"))).Is(200, "Rome@59");
    }

    [Fact]
    public async Task A_form_chooses_a_derived_type_too()
    {
        await using var app = await JsonApp.Start();

        (await app.Post("/pay", "$type=invoice&days=3")).Is(200, """{"$type":"invoice","days":3}""");
    }

    [Theory]
    [InlineData("""{"note":" "}""", 200, "\"note\":null")]
    [InlineData("""{"other":{"a":1,"a":2}}""", 200, "\"note\":null")]
    [InlineData("""{"other":1,"\u006fther":2}""", 400, "the key 'other' twice")]
    [InlineData("""{"counts":{"a":1,"a":2}}""", 400, "the key 'a' twice")]
    [InlineData("""{"extra":[{"a":1,"a":2}]}""", 400, "the key 'a' twice")]
    [InlineData("""{"NOTE":"b","note":"a"}""", 200, "\"note\":\"a\"")]
    [InlineData("""{"note":"a",}""", 400, "not valid JSON")]
    [InlineData("""{"other":"\ud83c\udf75 \udf75"}""", 400, "half of a surrogate pair")]
    public async Task Blank_texts_and_repeated_keys_follow_the_manual(string body, int status, string expected)
    {
        await using var app = await JsonApp.Start();

        (await app.PostJson("/loose", body)).Is(status, expected);
    }

    [Theory]
    [InlineData("ids", 10_000, 200)]
    [InlineData("ids", 10_001, 400)]
    [InlineData("extra", 10_001, 400)]
    [InlineData("other", 10_001, 200)]
    public async Task An_array_that_is_bound_has_at_most_the_limit_of_items(string member, int count, int status)
    {
        await using var app = await JsonApp.Start();

        var reply = await app.PostJson("/loose", $$"""{"{{member}}":[{{string.Join(',', new int[count])}}]}""");

        Assert.Equal(status, reply.Status);
    }

    [Theory]
    [InlineData("rows", 413)]
    [InlineData("extra", 413)]
    [InlineData("other", 200)]
    public async Task Only_the_values_that_are_bound_count_against_their_limit(string member, int status)
    {
        await using var app = await JsonApp.Start(args: "--http.maxJsonValues=100");
        var rows = JsonSerializer.Serialize(Enumerable.Repeat(new int[10], 10));

        (await app.PostJson("/loose", $$"""{"{{member}}":{{rows}}}""")).Is(
            status,
            status == 200 ? "" : "http.maxJsonValues"
        );
    }

    [Fact]
    public async Task Any_JSON_is_split_into_the_values_that_it_has()
    {
        await using var app = await JsonApp.Start("sparse");
        var gap = Seeded.Pick("", " ", "\r\n\t", "/* ]\" */", "/**/", "// }\"\n").Joined(0, 2);
        var text = Seeded.Pick("a", "é", "\\\"", "\\\\", "\\ud83c\\udf75", "]", "}", ",", "/*", "//").Joined(0, 4);
        var simple = Gen.OneOf(Seeded.Pick("0", "-1.5e3", "true", "null", "[]", "{}"), text.Select(t => $"\"{t}\""));
        var values = Gen.Recursive<string>(
            (depth, inner) =>
            {
                if (depth == 3)
                    return simple;
                var items = Gen.Select(gap, inner, gap, (before, item, after) => before + item + after).Array[1, 3];
                var arrays = items.Select(all => $"[{string.Join(',', all)},]");
                var objects = items.Select(all =>
                    $"{{{string.Join(',', all.Select((item, i) => $"\"k{i}\" :{item}"))}}}"
                );
                return Gen.OneOf(simple, arrays, objects);
            }
        );
        var lenient = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };

        await Gen.Select(gap, values, values, text)
            .Holds(300, async parts =>
            {
                var (blank, skipped, kept, note) = parts;
                var body =
                    $$"""{{blank}}{"other":{{skipped}}{{blank}},"extra":[{{kept}}],"note":"a{{note}}"}{{blank}}""";
                var sent = JsonNode.Parse(body, documentOptions: lenient)!;
                var bound = JsonNode.Parse((await app.PostJson("/loose", body)).Body)!;
                Assert.True(JsonNode.DeepEquals(sent["extra"], bound["Extra"]));
                Assert.Equal((string?)sent["note"], (string?)bound["Note"]);
            });
    }
}
