using System.Globalization;
using Microsoft.AspNetCore.Builder;

namespace Ludo.Controllers.Tests;

public sealed class ParameterTests(ParameterTests.Fixture fixture) : IClassFixture<ParameterTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("/search", """[1,null,null,null,false,[]]""")]
    [InlineData("/search?page=&since=&inStock=&colour=", """[1,null,null,null,false,[]]""")]
    [InlineData(
        "/search?PAGE=2&since=2027-05-01&instock=on&colour=blue&gift=YES",
        """[2,"2027-05-01",true,1,true,[]]"""
    )]
    [InlineData("/search?page=2&page=3", """[2,null,null,null,false,[]]""")]
    [InlineData("/search?gift=false&gift=true", """[1,null,null,null,true,[]]""")]
    [InlineData("/search?gift=true&gift=false", """[1,null,null,null,true,[]]""")]
    [InlineData("/search?ids=3&ids%5B%5D=1&ids[]=2", """[1,null,null,null,false,[3,1,2]]""")]
    [InlineData("/weigh?weight=2.75", "2.75")]
    [InlineData("/at?at=2027-05-01T22:15:00Z", "\"2027-05-01T22:15:00Z\"")]
    [InlineData("/at?at=2027-05-02T07:15:00%2B09:00", "\"2027-05-01T22:15:00Z\"")]
    [InlineData("/at?at=2027-05-01T22:15", "\"2027-05-01T22:15:00\"")]
    [InlineData("/peer/10.0.0.1?note=a+b%2B", "10.0.0.1 a b+")]
    [InlineData("/Invoices/7?id=8&x=1&x=2", "7 7 1,2")]
    public async Task Values_bind_by_name_from_the_path_and_the_query(string path, string expected) =>
        Assert.Equal($"200 {expected}", $"{await app.Get(path)}");

    [Theory]
    [InlineData("/weigh", "'weight' is required.")]
    [InlineData("/weigh?weight=", "'weight' is required.")]
    [InlineData("/weigh?weight=2,75", "'weight' must be a number such as 1234.5.")]
    [InlineData("/search?page=1.9", "'page' must be a whole number.")]
    [InlineData("/search?page=99999999999", "'page' must be a whole number")]
    [InlineData("/search?gift=maybe", "'gift' must be true or false.")]
    [InlineData("/search?colour=7", "'colour' must be one of Red, Blue.")]
    [InlineData("/search?colour=Red,Blue", "'colour' must be one of Red, Blue.")]
    [InlineData(
        "/search?since=2027-02-30&ids=1&ids=x",
        "'since' must be a date such as 2031-04-25. 'ids' must be a whole number"
    )]
    [InlineData("/peer/nowhere", "'address' must be a valid IPAddress.")]
    public async Task A_value_that_is_missing_or_wrong_gets_400_naming_it(string path, string expected)
    {
        var reply = await app.Get(path);

        Assert.Equal(400, reply.Status);
        Assert.Contains(expected, reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    public async Task Nothing_depends_on_the_culture_of_the_compiler_or_the_server(string name)
    {
        var culture = CultureInfo.CurrentCulture = new CultureInfo(name);
        await using var other = await app.Compiled.Files.Start(
            new()
            {
                OwnMain = host =>
                {
                    host.Use(
                        (http, next) =>
                        {
                            CultureInfo.CurrentCulture = culture;
                            return next(http);
                        }
                    );
                    host.UseLudo();
                },
            }
        );

        Assert.Equal("7 7 ", (await other.Get("/Invoices/7")).Body);
        Assert.Equal("/weigh?weight=2.75", (await other.Get("/link"))["Location"]);
        Assert.Equal("2.75", (await other.Get("/weigh?WEIGHT=2.75")).Body);
    }

    [Fact]
    public void A_parameter_that_no_request_can_fill_is_an_error_on_that_parameter()
    {
        var compiled = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index\nGET /again Pages.index",
            ["app/Pages.cs"] =
                "public sealed class Pages : Controller { public IResult Index(IDisposable service) => Ok(); }",
        }.Compile();

        Assert.StartsWith(
            "app/Pages.cs(1,75): error LUDO4001: 'service' of Pages.Index",
            Assert.Single(compiled.Diagnostics),
            StringComparison.Ordinal
        );
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                GET /search          Invoices.search
                GET /weigh           Invoices.weigh
                GET /link            Invoices.link
                GET /at              Invoices.at
                GET /peer/{address}  Invoices.peer
                GET /Invoices/{ID}   INVOICES.index
                """,
                ["app/Invoices.cs"] = """
                public enum Colour { Red, Blue }

                public sealed class Invoices : Controller
                {
                    public IResult Search(DateOnly? since, bool? inStock, Colour? colour, bool gift, IReadOnlyList<int> ids, int page = 1) =>
                        Json<object?[]>([page, since, inStock, colour, gift, ids]);
                    public static IResult Weigh(decimal weight) => Json(weight);
                    public IResult Link() => Redirect(Routes.Invoices.Weigh(2.75m));
                    public ValueTask<IResult> At(DateTime at, CancellationToken cancellation) => new(Json(at));
                    public Task<IResult> Peer(System.Net.IPAddress address, string? note) => Task.FromResult(Text($"{address} {note}"));
                    public IResult Index(int id) => Text($"{id} {Params["Id"]} {string.Join(',', Params.GetAll("x"))}");
                }
                """,
            }
        );
}
