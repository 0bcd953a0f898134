using System.Text;
using CsCheck;

namespace Ludo.Forms.Tests;

public sealed class BindingTests(BindingTests.Fixture fixture) : IClassFixture<BindingTests.Fixture>
{
    private const string Order =
        """{"name":"Tea","lines":[{"count":2,"gift":false},{"count":3,"gift":true}],"prices":{"a.b":1.5,"A.B":2},"to":null,"isAdmin":false}""";

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData(
        "/order",
        "name=Tea&lines[0].count=2&lines[1].count=3&lines[1].gift=on&prices[a.b]=1.5&prices[A.B]=2&isAdmin=true&to.city=",
        Order
    )]
    [InlineData(
        "/order",
        "order.NAME=Tea&order[lines][7][count]=3&order.lines.7.gift=1&order.lines[2].count=2&order.prices[a.b]=1.5&order.prices[A.B]=2",
        Order
    )]
    [InlineData("/search", "", "[null,null,null,null,false,[]]")]
    [InlineData("/search", "page=&since=&inStock=&colour=", "[null,null,null,null,false,[]]")]
    [InlineData("/search", "gift=on&colour=blue&since=2027-05-01", """[null,"2027-05-01",null,1,true,[]]""")]
    [InlineData("/search", "gift=false&gift=true&since=2027-W01", """[null,"2027-01-04",null,null,true,[]]""")]
    [InlineData("/search", "gift=true&gift=false&since=2027-05", """[null,"2027-05-01",null,null,true,[]]""")]
    [InlineData("/search", "ids=3&ids[]=1&ids=", "[null,null,null,null,false,[3,1]]")]
    [InlineData("/search", "ids[10]=1&ids[9]=2&since=1/5/2027", """[null,"2027-05-01",null,null,false,[2,1]]""")]
    [InlineData("/special", "day=01.05.2027&tags=a,+b&spot=3x4&sizes=1&sizes=1", """["2027-05-01",["a","b"],12,[1]]""")]
    [InlineData("/settings", "name=a&ratio=2.75", """{"name":"a","rows":20,"ratio":2.75,"owner":"nobody"}""")]
    [InlineData("/settings", "name=a&rows=5&owner=me", """{"name":"a","rows":5,"ratio":null,"owner":"nobody"}""")]
    [InlineData("/items/7", "id=8&item.id=9&item.name=a", """{"id":7,"name":"a"}""")]
    [InlineData("/untyped", "a=1&A=2&lines[0].count=3", "1 1,2 3")]
    public async Task The_same_fields_bind_alike_from_a_query_a_form_and_a_multipart_body(
        string path,
        string fields,
        string expected
    )
    {
        var parts = fields
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(field => field.Replace('+', ' ').Split('='));

        Assert.Equal($"200 {expected}", $"{await app.Get($"{path}?{fields}")}");
        Assert.Equal($"200 {expected}", $"{await app.Post(path, fields)}");
        Assert.Equal(
            $"200 {expected}",
            $"{await app.PostParts(path, [.. parts.Select(pair => Requests.TextPart(pair[0], pair[1]))])}"
        );
    }

    [Theory]
    [InlineData("/order", Order, Order)]
    [InlineData("/order", $$"""{"order":{{Order}}}""", Order)]
    [InlineData(
        "/search?page=2",
        """{"page":3,"since":null,"colour":1,"gift":true,"ids":[1,"2"]}""",
        "[2,null,null,1,true,[1,2]]"
    )]
    [InlineData("/lines", "\uFEFF[{\"count\":1}]", """[{"count":1,"gift":false}]""")]
    [InlineData("/items/7", """{"id":8,"item_name":"a"}""", """{"id":7,"name":"a"}""")]
    [InlineData("/untyped", """{"a":[1,2],"lines":[{"count":3}]}""", "1 1,2 3")]
    [InlineData("/signed", """{ "id": 7 }""", """7 { "id": 7 }""")]
    [InlineData("/raw", "{not json", "{not json")]
    public async Task Json_binds_by_the_same_names(string path, string body, string expected) =>
        Assert.Equal($"200 {expected}", $"{await app.PostJson(path, body)}");

    [Fact]
    public async Task An_instant_is_the_same_from_a_query_a_form_and_json_on_a_server_in_Tokyo()
    {
        Assert.True(OperatingSystem.IsWindows() || TimeZoneInfo.Local.BaseUtcOffset.Hours == 9);
        const string Fields = "at=2027-05-02T07:15:00%2B09:00&utc=2027-05-01T22:15:00Z&day=2027-05-01";
        Reply[] replies =
        [
            await app.Get($"/when?{Fields}"),
            await app.Post("/when", Fields),
            await app.PostJson(
                "/when",
                """{"at":"2027-05-02T07:15:00+0900","utc":"2027-05-01T22:15:00Z","day":"2027-05-01"}"""
            ),
        ];

        Assert.All(replies, reply =>
            Assert.Equal("""["2027-05-01T22:15:00Z","2027-05-01T22:15:00Z","2027-05-01"]""", reply.Body)
        );
    }

    [Theory]
    [InlineData(
        "/order",
        "name=+&lines[0].count=x&lines[4].gift=on",
        "name: 'name' is required.",
        "lines[0].count: 'lines[0].count' must be a whole number.",
        "lines[4].count: 'lines[4].count' is required."
    )]
    [InlineData(
        "/order",
        "order.name=Tea&order.prices.a=1,234",
        "order.prices[a]: 'order.prices[a]' must be a number such as 1234.5."
    )]
    [InlineData(
        "/order",
        "name=Tea&lines[x].count=1&to=Paris",
        "lines: 'lines' is not valid.",
        "to: 'to' is not valid."
    )]
    [InlineData("/search", "page=99999999999", "page: 'page' must be a whole number from -2147483648 to 2147483647.")]
    [InlineData(
        "/search",
        "since=30/2/2027&colour=1",
        "since: 'since' must be a date such as 25/04/2031.",
        "colour: 'colour' must be one of Red, Blue."
    )]
    [InlineData(
        "/special",
        "day=2027-05-01&spot=3",
        "day: 'day' must be a date such as 25.04.2031.",
        "spot: 'spot' is not valid."
    )]
    [InlineData("/paged", "page=0", "page: 'page' must be between 1 and 9.")]
    [InlineData("/guarded", "size=-1", ": The form is not valid.")]
    [InlineData("/tree", "", "left.left.left: 'left.left.left' is required.")]
    public async Task A_wrong_value_gets_problem_details_that_name_its_field(
        string path,
        string fields,
        params string[] expected
    )
    {
        Assert.Equal(expected, (await app.Post(path, fields)).Errors());
        Assert.Equal(expected, (await app.Get($"{path}?{fields}")).Errors());
    }

    [Theory]
    [InlineData("application/json", "{\n\"name\": }", 400, "not valid JSON at line 2, column 9")]
    [InlineData("application/json", """{"name":"\ud800"}""", 400, "not valid JSON")]
    [InlineData("application/json", """{"name":"a","name":"b"}""", 400, "not valid JSON")]
    [InlineData("application/json", "[1]", 400, "must be an object")]
    [InlineData(
        "application/json",
        """{"name":{"a":1},"lines":[null]}""",
        400,
        "'name' is not valid. 'lines[0].count' is required."
    )]
    [InlineData(
        "application/json",
        """{"name":"a","lines":[{"count":1e400}]}""",
        400,
        "'lines[0].count' must be a whole number"
    )]
    [InlineData("application/json; charset=klingon", "{}", 415, "klingon")]
    [InlineData("text/plain", """{"name":"a"}""", 415, "'text/plain' cannot be read")]
    [InlineData(null, """{"name":"a"}""", 415, "no Content-Type")]
    [InlineData(Requests.UrlEncoded, """{"name":"a"}""", 415, "looks like JSON")]
    [InlineData(Requests.UrlEncoded, "name=a&lines[2000000000].count=1", 400, "http.maxListIndex")]
    [InlineData(Requests.UrlEncoded, "name=a&lines[99999999999999999999].count=1", 400, "http.maxListIndex")]
    [InlineData("multipart/form-data", "x", 400, "no boundary")]
    [InlineData(
        Requests.MultipartType,
        "--B\r\nContent-Disposition: form-data; name=a\r\n\r\ncut",
        400,
        "ends before its closing boundary"
    )]
    [InlineData(Requests.MultipartType, "--B\r\nNonsense\r\n\r\na\r\n--B--", 400, "malformed")]
    [InlineData(Requests.MultipartType, "--B\r\nA: b\r\n\r\na\r\n--B--", 400, "no Content-Disposition")]
    public async Task A_body_that_cannot_be_read_gets_a_refusal_that_names_the_cause(
        string? type,
        string body,
        int status,
        string cause
    ) => (await app.Send("POST", "/order", Requests.Body(body, type))).Is(status, cause);

    [Fact]
    public async Task Each_limit_is_named_when_it_is_passed()
    {
        static string Ids(int count) => string.Join('&', Enumerable.Range(1, count).Select(id => $"ids[]={id}"));
        await using var small = await app.Compiled.Start(new() { Args = ["--http.maxBodySize=100"] });

        (await app.Post("/search", Ids(10_000))).Is(200, $"[{string.Join(',', Enumerable.Range(1, 10_000))}]");
        (await app.Post("/search", Ids(10_001))).Is(413, "more than 10000 fields, which is the limit (http.maxParams)");
        (await app.PostJson("/search", $$"""{"ids":[{{string.Join(',', new int[10_002])}}]}""")).Is(
            400,
            "http.maxListIndex"
        );
        (await app.Post("/search", string.Concat(Enumerable.Repeat("a.", 40)) + "a=1")).Is(400, "http.maxDepth");
        (await app.PostJson("/search", new string('[', 100_000))).Is(400, "http.maxDepth");
        (await small.Post("/search", Ids(100))).Is(413, "http.maxBodySize");
        (await small.PostJson("/search", $"[{Ids(100)}]", "Transfer-Encoding: chunked")).Is(413, "http.maxBodySize");
    }

    [Fact]
    public async Task A_form_is_read_in_the_charset_that_it_declares() =>
        (
            await app.Send(
                "POST",
                "/untyped",
                Requests.Body("a=cr%E8me+%80", Requests.UrlEncoded + "; charset=windows-1252")
            )
        ).Is(200, "crème €");

    [Fact]
    public async Task A_link_is_written_in_the_format_that_its_action_reads()
    {
        var links = (await app.Get("/links")).Body.Split(' ');

        Assert.Equal(["/special?day=01.05.2027&spot=2x1&tags=a", "/items/7"], links);
        Assert.Equal("""["2027-05-01",["a"],2,[]]""", (await app.Get(links[0])).Body);
    }

    [Fact]
    public async Task An_interceptor_binds_from_the_body_too() =>
        Assert.Equal(
            ("403", "200"),
            (
                $"{(await app.PostJson("/keyed", """{"key":"wrong"}""")).Status}",
                $"{await app.PostParts("/keyed", Requests.TextPart("key", "right"))}"
            )
        );

    [Fact]
    public async Task No_body_makes_the_server_fail()
    {
        var pieces = Seeded.Pick(
            "name",
            "lines",
            "prices",
            "to",
            "count",
            "order",
            "[",
            "]",
            "[]",
            ".",
            "0",
            "-1",
            "=",
            "=",
            "&",
            "%",
            "%FF",
            "{",
            "}",
            "\"",
            ":",
            ",",
            "null",
            "é",
            "{\"lines\":",
            "\r\n",
            "--B",
            "--B--",
            "--B\r\nContent-Disposition: form-data; name=lines",
            "; filename=",
            "\r\n\r\n"
        );
        await Gen.Select(
                pieces.Joined(0, 14),
                Seeded.Pick(Requests.UrlEncoded, Requests.MultipartType, "application/json")
            )
            .Holds(600, async input =>
                Assert.InRange(
                    (
                        await app.Send(
                            "POST",
                            "/order",
                            Requests.Body(Encoding.UTF8.GetBytes(input.Item1), input.Item2)
                        )
                    ).Status,
                    200,
                    499
                )
            );
    }

    [Theory]
    [InlineData("FromHeader] string user", "[FromHeader]. Remove 'user', and read Request.Headers.")]
    [InlineData("FromServices] TimeProvider time", "[FromServices]. Take 'time' through the constructor.")]
    [InlineData("FromQuery(Name = \"q\")] string text", "[FromQuery]. Remove it: 'text' is bound by its name")]
    public void An_attribute_of_mvc_that_names_a_source_is_an_error(string parameter, string expected)
    {
        var compiled = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.find",
            ["app/Pages.cs"] =
                $"public sealed class Pages : Controller {{ public IResult Find([Microsoft.AspNetCore.Mvc.{parameter}) => Ok(); }}",
        }.Compile();

        Assert.Contains(
            "error LUDO4041: Ludo does not read " + expected,
            Assert.Single(compiled.Diagnostics),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("record Order(Stream Body);", "(2,28): error LUDO4040: 'Body' of Order is a Stream")]
    [InlineData("record Order(IFormFile Photo);", "Use Upload.")]
    [InlineData("record Order([As(\"0.00\")] int Count);", "(2,38): error LUDO4041: [As(\"0.00\")] means nothing")]
    [InlineData(
        "record Order([As(\"dd.mm.yyyy\")] DateOnly Due);",
        "error LUDO4041: 'dd.mm.yyyy' is not a pattern for a DateOnly"
    )]
    [InlineData("record Order([As<Order>] int Count);", "error LUDO4041: Order cannot read 'Count'")]
    [InlineData("record Order(string Word, [property: Compare(\"Wrod\")] string Again);", "Did you mean 'Word'?")]
    public void A_member_that_cannot_be_bound_is_one_error_where_it_is_declared(string declaration, string expected)
    {
        var compiled = new AppFiles
        {
            ["conf/routes"] = "POST / Pages.save",
            ["app/Pages.cs"] =
                $"public sealed class Pages : Controller {{ public IResult Save(Form<Order> form) => Ok(); }}\npublic {declaration}",
        }.Compile();

        Assert.Contains(expected, Assert.Single(compiled.Diagnostics), StringComparison.Ordinal);
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "date.format=dd/MM/yyyy",
                ["conf/routes"] = "* /items/{id} Pages.item\n* /{action} Pages.{action}",
                ["app/Pages.cs"] = """
                public enum Colour { Red, Blue }
                public readonly record struct Line(int Count, bool Gift);
                public sealed record Address(string City);
                public sealed record Order(
                    string Name, IReadOnlyList<Line> Lines, Dictionary<string, decimal> Prices, Address? To, [NoBinding] bool IsAdmin = false);
                public sealed record Item(long Id, [property: System.Text.Json.Serialization.JsonPropertyName("item_name")] string Name);
                public sealed record Tree(Tree Left, bool IsRed);

                public sealed class Settings
                {
                    public required string Name { get; init; }
                    public int Rows { get; init; } = 20;
                    public double? Ratio { get; set; }
                    [NoBinding] public string Owner { get; set; } = "nobody";
                }

                public sealed class Guarded { public Guarded(int size) => ArgumentOutOfRangeException.ThrowIfNegative(size); }

                public sealed class Area : IBinder<System.Drawing.Point>
                {
                    public static bool TryRead(string text, out System.Drawing.Point value)
                    {
                        value = text.Split('x') is [var x, var y] ? new(int.Parse(x), int.Parse(y)) : default;
                        return !value.IsEmpty;
                    }

                    public static string Write(System.Drawing.Point value) => $"{value.X}x{value.Y}";
                }

                public sealed class Pages : Controller
                {
                    [Before(Only = [nameof(Keyed)])]
                    public IResult? RequireKey(string key) => key == "right" ? null : Forbidden();

                    public IResult Keyed() => Ok();
                    public IResult Order(Order order) => Json(order);
                    public IResult Lines(Line[] lines) => Json(lines);
                    public IResult Item(Item item) => Json(new { item.Id, item.Name });
                    public IResult Settings(Settings settings) => Json(settings);
                    public IResult Guarded(Guarded guarded) => Ok();
                    public IResult Tree(Tree tree) => Ok();
                    public IResult Paged([Range(1, 9)] int page = 1) => Ok();
                    public IResult When(DateTimeOffset at, DateTime utc, DateOnly day) => Json<object[]>([at.UtcDateTime, utc, day]);
                    public IResult Untyped() => Text($"{Params["a"]} {string.Join(',', Params.GetAll("a"))} {Params["lines[0].count"]}");
                    public async Task<IResult> Signed(int id) => Text($"{id} {await new StreamReader(Request.Body).ReadToEndAsync()}");
                    public async Task<IResult> Raw() => Text(await new StreamReader(Request.Body).ReadToEndAsync());
                    public IResult Links() => Text($"{Routes.Pages.Special(new DateOnly(2027, 5, 1), new(2, 1), ["a"])} {Routes.Pages.Item(7)}");

                    public IResult Search(int? page, DateOnly? since, bool? inStock, Colour? colour, bool gift, List<int> ids) =>
                        Json<object?[]>([page, since, inStock, colour, gift, ids]);

                    public IResult Special([As("dd.MM.yyyy")] DateOnly day, [As<Area>] System.Drawing.Point spot, [As(",")] string[] tags, ISet<int> sizes) =>
                        Json<object[]>([day, tags, spot.X * spot.Y, sizes]);
                }
                """,
            }
        );
}
