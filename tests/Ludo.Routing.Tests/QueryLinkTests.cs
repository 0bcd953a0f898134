using CsCheck;

namespace Ludo.Routing.Tests;

public sealed class QueryLinkTests(QueryLinkTests.Site site) : IClassFixture<QueryLinkTests.Site>
{
    [Theory]
    [InlineData("Plain", "/tickets")]
    [InlineData("Defaults", "/tickets")]
    [InlineData("Filled", "/tickets?text=a%26b&tags=x&tags=y&mine=true&page=3")]
    [InlineData("InPath", "/projects/7/board?page=2")]
    [InlineData("NotInPath", "/board?page=2")]
    [InlineData("OnlyTheCapture", "/projects/7/board")]
    [InlineData("OfForm", "/search?text=a")]
    [InlineData("SharedName", "/both?query.page=2&page=5")]
    [InlineData("NullForASimpleParameter", "/sorted")]
    public void A_link_has_only_what_differs_from_the_defaults(string link, string url) =>
        Assert.Equal(url, site.App.Compiled.Invoke<Call>("Links", link).Url);

    [Fact]
    public async Task An_action_links_to_the_next_page_of_its_own_query() =>
        Assert.Equal("/tickets?text=printer&page=2", (await site.App.Get("/tickets?text=printer"))["Location"]);

    [Fact]
    public async Task A_template_links_with_a_record() =>
        Assert.Equal("/projects/7/board?page=2", (await site.App.Get("/projects/7/board?page=2")).Body);

    [Fact]
    public async Task A_template_links_with_a_record_whose_one_route_has_an_id() =>
        Assert.Equal("/only/7?page=2", (await site.App.Get("/only/7?page=2")).Body);

    [Fact]
    public Task A_link_binds_back_to_an_equal_value() => Gen.Int.Holds(400, async seed =>
        {
            var (url, json) = site.App.Compiled.Invoke<(string, string)>("Links", "Random", seed);
            Assert.Equal($"{url} 200 {json}", $"{url} {await site.App.Get(url)}");
        });

    public sealed class Site()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                GET /tickets Tickets.index
                GET /projects/{projectId}/board Tickets.board
                GET /board Tickets.board
                GET /only/{projectId} Tickets.only
                GET /search Tickets.search
                GET /both Tickets.both
                GET /sorted Tickets.sorted
                GET /wide/{slug} Tickets.wide
                GET /wide Tickets.wide
                """,
                ["app/views/Tickets/board.html"] = "#{params BoardQuery query /}@{Tickets.board(query)}",
                ["app/views/Tickets/only.html"] = "#{params BoardQuery query /}@{Tickets.only(query)}",
                ["app/Tickets.cs"] = """
                using System.Text.Json;

                public sealed record TicketQuery(string? Text, List<string> Tags, bool Mine, int Page = 1);
                public sealed record BoardQuery(long? ProjectId, int Page = 1);
                [Flags] public enum Days { None = 0, Mon = 1, Tue = 2, Wed = 4 }
                public sealed record Span(int Min = 0, int? Max = 10);
                public readonly record struct Point(int X = 0, int Y = 0);
                public sealed record Middle(Inner Inner);
                public sealed record Inner(Span Span);
                [System.Text.Json.Serialization.JsonDerivedType(typeof(Dot), "dot")]
                public abstract record Mark;
                public sealed record Dot(int Size = 1) : Mark;
                public sealed record Wide(
                    string? Slug, Days Days, DayOfWeek? Day, DateOnly? Due, DateTimeOffset? At, TimeOnly? Time,
                    decimal Price, List<int?> Numbers, [As(",")] long[] Ids, Span Range, Span? Other, Point? Point,
                    List<Span> Rows, Dictionary<string, int> Counts, Middle Middle,
                    [As("dd.MM.yyyy")] DateOnly? German, Mark? Mark,
                    bool Open = true, string Sort = "name", int? Size = 20)
                {
                    public List<int> Levels { get; init; } = [1, 2];
                    public Span Window { get; init; } = new(5, 6);
                }

                public class Tickets : Controller
                {
                    public IResult Index(TicketQuery query) => Redirect(Routes.Tickets.Index(query with { Page = 2 }));
                    public IResult Board(BoardQuery query) => Views.Tickets.Board(query);
                    public IResult Only(BoardQuery query) => Views.Tickets.Only(query);
                    public IResult Search(Form<TicketQuery> form) => Ok();
                    public IResult Both(TicketQuery query, int page) => Ok();
                    public IResult Sorted(TicketQuery query, string? sort) => Ok();
                    public IResult Wide(Wide query) => Text(JsonSerializer.Serialize(query));
                }

                public static class Links
                {
                    private static readonly TicketQuery Any = new(null, [], false);

                    public static Call Plain() => Routes.Tickets.Index();
                    public static Call Defaults() => Routes.Tickets.Index(Any);
                    public static Call Filled() => Routes.Tickets.Index(new("a&b", ["x", "y"], true, 3));
                    public static Call InPath() => Routes.Tickets.Board(new BoardQuery(7, 2));
                    public static Call NotInPath() => Routes.Tickets.Board(new BoardQuery(null, 2));
                    public static Call OnlyTheCapture() => Routes.Tickets.Board(7);
                    public static Call OfForm() => Routes.Tickets.Search(Any with { Text = "a" });
                    public static Call SharedName() => Routes.Tickets.Both(Any with { Page = 2 }, 5);
                    public static Call NullForASimpleParameter() => Routes.Tickets.Sorted(null);

                    public static (string, string) Random(int seed)
                    {
                        var random = new Random(seed);
                        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
                        List<T> Some<T>(Func<T> make) => [.. Enumerable.Range(0, random.Next(3)).Select(_ => make())];
                        Span NewSpan() => new(Pick(0, 5, -1), Pick<int?>(10, 6, null));
                        var moment = new DateTimeOffset(random.NextInt64(1L << 58, 1L << 60), TimeSpan.FromHours(2));
                        var date = DateOnly.FromDateTime(moment.Date);
                        var value = new Wide(
                            Pick(null, "a/b c", "..", "é&=+%"), (Days)random.Next(8), Pick<DayOfWeek?>(null, 0),
                            Pick<DateOnly?>(null, date), Pick<DateTimeOffset?>(null, moment),
                            Pick<TimeOnly?>(null, TimeOnly.FromDateTime(moment.DateTime)), Pick(0m, -1.50m),
                            Some(() => Pick<int?>(null, 3)), [.. Some(random.NextInt64)], NewSpan(),
                            Pick(null, NewSpan()), Pick<Point?>(null, new Point(0, 0), new Point(1, 0)), Some(NewSpan),
                            Some(() => Pick("a.b", "A.B", "c d")).Distinct().ToDictionary(key => key, _ => Pick(0, 1)),
                            new(new(NewSpan())), Pick<DateOnly?>(null, date), Pick(null, new Dot(Pick(1, 2))),
                            Pick(true, false), Pick("name", "", "x"), Pick<int?>(20, null, 0))
                        {
                            Levels = Some(() => Pick(1, 2)),
                            Window = NewSpan(),
                        };
                        return (Routes.Tickets.Wide(value).Url, JsonSerializer.Serialize(value));
                    }
                }
                """,
            }
        );
}
