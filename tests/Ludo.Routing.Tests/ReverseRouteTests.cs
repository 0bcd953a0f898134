using System.Text.Json;
using CsCheck;

namespace Ludo.Routing.Tests;

public sealed class ReverseRouteTests(ReverseRouteTests.Fixture fixture) : IClassFixture<ReverseRouteTests.Fixture>
{
    // Mostly what gives routes trouble.
    private static readonly Gen<string> Awkward = Gen.OneOf(
            Seeded.Pick(
                "/",
                "-",
                ".",
                "..",
                "%",
                "%2F",
                "+",
                " ",
                "?",
                "#",
                "&",
                "=",
                ":",
                ";",
                "\\",
                "new",
                "edit",
                "png",
                "é",
                "茶",
                "🍵",
                "\n"
            ),
            Gen.Char.AlphaNumeric.Select(c => c.ToString())
        )
        .Joined(1, 5)
        .Where(text => text is not ("." or ".."));

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("Tea", "GET /tags/green%20tea")]
    [InlineData("Marks", "GET /tags/c%2B%2B%20%231%3F")]
    [InlineData("Mail", "GET /tags/a@b:c")]
    [InlineData("Shadowed", "GET /tags/%6Eew")]
    [InlineData("Folders", "GET /files/a/b%20c")]
    [InlineData("Defaults", "GET /search")]
    [InlineData("Query", "GET /search?q=a%26b&page=2&tags=x&tags=y&exact=true&colour=Blue")]
    [InlineData("Fixed", "GET /faq")]
    [InlineData("NotFixed", "GET /pages/other")]
    [InlineData("Digits", "GET /codes/12")]
    [InlineData("NotDigits", "GET /codes?code=ab")]
    [InlineData("Form", "POST /orders/7")]
    [InlineData("Slash", "GET /chat")]
    [InlineData("Feed", "GET /feed")]
    [InlineData("Atom", "GET /atom")]
    [InlineData("CatchAll", "GET /auto/links/unlisted?id=3")]
    [InlineData("Nested", "GET /admin/books")]
    [InlineData("Fragment", "GET /tags/a#top%20part")]
    [InlineData("RouteDefault", "GET /list")]
    [InlineData("Blank", "GET /list?size=")]
    public void A_reverse_route_gives_the_method_and_the_encoded_url(string link, string expected)
    {
        var call = app.Compiled.Invoke<Call>("Examples", link);

        Assert.Equal(expected, $"{call.Method} {call.Url}");
    }

    [Theory]
    [InlineData("")]
    [InlineData("..")]
    public void A_value_that_no_url_can_carry_is_refused_by_name(string name)
    {
        var error = Assert.Throws<ArgumentException>(() => app.Compiled.Invoke<Call>("Examples", "Tag", name));

        Assert.StartsWith(
            $"No link to Links.Tag can be made: '{name}' does not fit where its route has 'name'.",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Tag")]
    [InlineData("File")]
    [InlineData("Picture")]
    [InlineData("Wiki")]
    [InlineData("Page")]
    [InlineData("Root")]
    public Task Every_link_with_one_value_leads_back_to_its_action_and_value(string action) =>
        Awkward.Holds(150, async value => Assert.Equal([action, value], await Follow(action, value)));

    [Theory]
    [InlineData("Pair")]
    [InlineData("Both")]
    public Task Every_link_with_two_values_keeps_them_apart(string action) =>
        Gen.Select(Awkward, Awkward)
            .Holds(150, async pair =>
                Assert.Equal([action, pair.Item1, pair.Item2], await Follow(action, pair.Item1, pair.Item2))
            );

    [Fact]
    public Task Every_typed_value_comes_back_equal() =>
        Gen.Select(Gen.Long, Gen.Decimal, Gen.Double.Where(double.IsFinite), Gen.Guid, Gen.DateTimeOffset, Gen.DateTime)
            .Holds(150, async values =>
            {
                var (whole, money, real, id, instant, time) = values;
                object[] sent =
                [
                    whole,
                    money,
                    real,
                    id,
                    instant,
                    time,
                    DateOnly.FromDateTime(time),
                    TimeOnly.FromDateTime(time),
                ];
                Assert.Equal(
                    JsonSerializer.Serialize(sent),
                    await app.Client.GetStringAsync(app.Compiled.Invoke<Call>("Examples", "Typed", sent).Url)
                );
            });

    [Theory]
    [InlineData("", "/absolute", "http://a.test:81/tags/x https://a.test/tags/x http://tea.example.org:81/cart")]
    [InlineData(
        "--http.path=/shop/",
        "/shop/absolute",
        "http://a.test:81/shop/tags/x https://a.test/shop/tags/x http://tea.example.org:81/shop/cart"
    )]
    [InlineData(
        "--application.baseUrl=https://b.test",
        "/absolute",
        "https://b.test/tags/x https://b.test/tags/x https://tea.example.org/cart"
    )]
    public async Task An_absolute_url_uses_the_base_url_else_the_request(string setting, string path, string expected)
    {
        await using var other = await app.Compiled.Start(new() { Args = setting.Length == 0 ? [] : [setting] });

        Assert.Equal(expected, (await other.Get(path, "Host: a.test:81")).Body);
    }

    [Fact]
    public async Task Under_a_path_prefix_redirects_follow_it_and_nothing_is_served_outside_it()
    {
        await using var other = await app.Compiled.Start(new() { Args = ["--http.path=/shop"] });

        Assert.Equal("/shop/tags/x", (await other.Get("/shop/away"))["Location"]);
        Assert.Equal("""["Tag","3%2F4"]""", (await other.Get("/shop/tags/3%252F4")).Body);
        Assert.Equal(404, (await other.Get("/tags/x")).Status);
    }

    private async Task<string[]> Follow(string action, params string[] values)
    {
        var url = app.Compiled.Invoke<Call>("Examples", action, values).Url;
        Assert.False(url.StartsWith("//", StringComparison.Ordinal), url);
        Assert.DoesNotContain(url.Split('?')[0].Split('/'), segment => Uri.UnescapeDataString(segment) is "." or "..");
        return JsonSerializer.Deserialize<string[]>((await app.Get(url)).Body)!;
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                GET   /tags/new              Chat.other
                GET   /tags/{name}           Links.tag
                GET   /files/*path           Links.file(path)
                GET   /pic/:name.png         Links.picture(name)
                GET   /wiki/{<.+>page}/edit  Chat.edit
                GET   /wiki/{<.+>page}       Links.wiki
                GET   /pair/{a}-{b}          Links.pair
                GET   /both/{a}              Links.both
                GET   /typed/{whole}/{money}/{day}  Links.typed
                GET   /search                Links.search
                GET   /faq                   Links.page(id:'faq')
                GET   /pages/{id}            Links.page
                GET   /codes/{<[0-9]+>code}  Links.code
                GET   /codes                 Links.code
                POST  /orders/{id}           Links.save
                *     /chat/?                Chat.chat
                GET   /atom                  Links.feed(format:'xml')
                GET   /feed                  Links.feed
                GET   /list                  Links.list(page: Int ?= 3, size: Option[Int] ?= Some(20))
                GET   {shop}.example.org/cart  Links.cart
                GET   /absolute              Links.absolute
                GET   /away                  Links.away
                GET   /admin/books           admin.Books.index
                GET   /auto/{controller}/{<un.+>action}  {controller}.{action}
                GET   /*path                 Links.root(path)
                """,
                ["app/controllers/Links.cs"] = """
                public enum Colour { Red, Blue }

                public sealed class Links : Controller
                {
                    public IResult Tag(string name) => Json(new[] { "Tag", name });
                    public IResult File(string path) => Json(new[] { "File", path });
                    public IResult Root(string path) => Json(new[] { "Root", path });
                    public IResult Picture(string name) => Json(new[] { "Picture", name });
                    public IResult Wiki(string page) => Json(new[] { "Wiki", page });
                    public IResult Page(string id) => Json(new[] { "Page", id });
                    public IResult Pair(string a, string b) => Json(new[] { "Pair", a, b });
                    public IResult Both(string a, string b) => Json(new[] { "Both", a, b });
                    public IResult Typed(long whole, decimal money, double real, Guid id, DateTimeOffset instant, DateTime time, DateOnly day, TimeOnly hour) =>
                        Text(System.Text.Json.JsonSerializer.Serialize(new object[] { whole, money, real, id, instant, time, day, hour }));
                    public IResult Search(string? q, int page = 1, string[]? tags = null, bool exact = false, Colour? colour = null) => Ok();
                    public IResult Code(string code) => Ok();
                    public IResult Save(long id, string title, int count) => Ok();
                    public IResult Feed() => Ok();
                    public IResult List(int page, int? size) => Ok();
                    public IResult Cart(string shop) => Ok();
                    public IResult Unlisted(int id) => Ok();
                    public IResult Away() => Redirect(Routes.Links.Tag("x"));
                    public IResult Absolute() => Text(string.Join(' ',
                        new[] { Routes.Links.Tag("x"), Routes.Links.Tag("x").Secure(), Routes.Links.Cart("tea") }.Select(call => call.Absolute(Request))));
                }

                public static class Examples
                {
                    public static Call Tag(string name) => Routes.Links.Tag(name);
                    public static Call File(string path) => Routes.Links.File(path);
                    public static Call Root(string path) => Routes.Links.Root(path);
                    public static Call Picture(string name) => Routes.Links.Picture(name);
                    public static Call Wiki(string page) => Routes.Links.Wiki(page);
                    public static Call Page(string id) => Routes.Links.Page(id);
                    public static Call Pair(string a, string b) => Routes.Links.Pair(a, b);
                    public static Call Both(string a, string b) => Routes.Links.Both(a, b);
                    public static Call Typed(long a, decimal b, double c, Guid d, DateTimeOffset e, DateTime f, DateOnly g, TimeOnly h) =>
                        Routes.Links.Typed(a, b, c, d, e, f, g, h);
                    public static Call Tea() => Tag("green tea");
                    public static Call Marks() => Tag("c++ #1?");
                    public static Call Mail() => Tag("a@b:c");
                    public static Call Shadowed() => Tag("new");
                    public static Call Folders() => File("a/b c");
                    public static Call Defaults() => Routes.Links.Search();
                    public static Call Query() => Routes.Links.Search("a&b", 2, ["x", "y"], true, Colour.Blue);
                    public static Call Fixed() => Page("faq");
                    public static Call NotFixed() => Page("other");
                    public static Call Digits() => Routes.Links.Code("12");
                    public static Call NotDigits() => Routes.Links.Code("ab");
                    public static Call Form() => Routes.Links.Save(7);
                    public static Call Slash() => Routes.Chat.Chat();
                    public static Call Feed() => Routes.Links.Feed();
                    public static Call Atom() => Routes.Links.Feed(format: "xml");
                    public static Call CatchAll() => Routes.Links.Unlisted(3);
                    public static Call Nested() => Routes.Admin.Books.Index();
                    public static Call Fragment() => Tag("a").AddRef("top part");
                    public static Call RouteDefault() => Routes.Links.List(3);
                    public static Call Blank() => Routes.Links.List(size: null);
                }

                namespace Controllers.Admin
                {
                    public sealed class Books : Controller { public IResult Index() => Ok(); }
                }
                """,
                ["app/controllers/Chat.cs"] = """
                public class Talk : Controller { public IResult Chat() => Ok(); }

                public sealed class Chat : Talk
                {
                    public IResult Other() => Json(new[] { "Other" });
                    public IResult Edit(string page) => Json(new[] { "Edit", page });
                }
                """,
            }
        );
}
