using Ludo.Compiler;

namespace Ludo.Routing.Tests;

public sealed class RouteMistakeTests
{
    private const string Controllers = """
        public enum Colour { Red, Blue }
        public sealed class Orders : Controller
        {
            public IResult Index(int page = 1, Colour colour = Colour.Red) => Redirect(Routes.Orders.Index(2));
            public IResult Show(long id) => Redirect(Routes.Orders.Show(id));
            public IResult Many(long[] ids) => Ok();
            public IResult Twice() => Ok();
            public IResult Twice(int n) => Ok();
            public string Name() => "";
            internal IResult Hidden() => Ok();
            [Before] public void Guard() { }
        }
        public abstract class Base : Controller { public IResult Index() => Ok(); }
        public sealed class HomeController : Controller { public IResult Index() => Ok(); }
        namespace A { public sealed class Same : Controller { public IResult Index() => Ok(); } }
        namespace B { public sealed class Same : Controller { public IResult Index() => Ok(); } }
        """;

    [Theory]
    [InlineData("GET /orders", "(1,1): error LUDO1001: A route is a method, a path and an action.")]
    [InlineData("GET /a Orders", "(1,8): error LUDO1001: 'Orders' is not an action.")]
    [InlineData("GET /a 99", "(1,8): error LUDO1001: 99 is not a status.")]
    [InlineData(
        "GET /a/ staticDri:public",
        "(1,9): error LUDO1001: 'staticDri:' is not a kind of route. Did you mean 'staticDir:'?"
    )]
    [InlineData("GTE /a Orders.index", "(1,1): error LUDO1002: 'GTE' is not a method. Did you mean 'GET'?")]
    [InlineData("GET /a/{id} Orders.shwo", "(1,20): error LUDO1003: Orders has no action 'shwo'. Did you mean 'Show'?")]
    [InlineData(
        "GET /a Orders.basket",
        "(1,15): error LUDO1003: Orders has no action 'basket'. Add 'public IResult Basket()' to it."
    )]
    [InlineData(
        "\n  GET /a Ordrs.index",
        "(2,10): error LUDO1003: There is no controller 'Ordrs'. Did you mean 'Orders'?"
    )]
    [InlineData(
        "GET /a Home.index",
        "(1,8): error LUDO1003: There is no controller 'Home'. Did you mean 'HomeController'?"
    )]
    [InlineData(
        "GET /a/{idd} Orders.show",
        "(1,9): error LUDO1004: Orders.Show has no parameter 'idd'. Did you mean 'id'?"
    )]
    [InlineData(
        "GET /a Orders.index(sort:'up')",
        "(1,21): error LUDO1004: Orders.Index has no parameter 'sort'. Add it"
    )]
    [InlineData("GET /a {controller}.index", "(1,8): error LUDO1004: The path has no '{controller}'.")]
    [InlineData(
        "GET /a/:id Orders.show(id: String)",
        "(1,28): error LUDO1005: The route says that 'id' is String, but Orders.Show takes long."
    )]
    [InlineData(
        "GET /a Orders.index(page: Option[Int])",
        "(1,27): error LUDO1005: The route says that 'page' is Option[Int]"
    )]
    [InlineData(
        "GET /a Orders.index(page:'x')",
        "(1,26): error LUDO1005: 'x' is not a value for 'page', which is int."
    )]
    [InlineData(
        "GET /a Orders.index(page ?= 3000000000)",
        "(1,29): error LUDO1005: 3000000000 is not a value for 'page'"
    )]
    [InlineData(
        "GET /a Orders.index(colour:'Bleu')",
        "(1,28): error LUDO1005: 'Bleu' is not a value for 'colour', which is Colour. Did you mean 'Blue'?"
    )]
    [InlineData("GET /a/{ids} Orders.many", "(1,9): error LUDO1005: A path holds one value, but 'ids' is a long[].")]
    [InlineData(
        "GET /a/{<[0-9+>id} Orders.show",
        "(1,10): error LUDO1006: '[0-9+' is not a regular expression: Unterminated [] set."
    )]
    [InlineData("GET /a/{id Orders.show", "(1,8): error LUDO1007: This brace is not part of a value.")]
    [InlineData("GET /a/{ id } Orders.show", "(1,8): error LUDO1007: This brace is not part of a value.")]
    [InlineData(
        "GET orders/{id} Orders.show",
        "(1,5): error LUDO1007: The path 'orders/{id}' does not start with a slash"
    )]
    [InlineData("GET /cal/?{id}?/all Orders.show", "(1,10): error LUDO1007: Only a last slash can be optional")]
    [InlineData("GET /{id}/{ID} Orders.show", "(1,12): error LUDO1007: The path has 'ID' twice.")]
    [InlineData("GET /a/* Orders.index", "(1,8): error LUDO1007: A wildcard needs a name.")]
    [InlineData("GET /a Orders.index(page", "(1,20): error LUDO1008: The arguments do not end with the line.")]
    [InlineData("GET /a Orders.index(page 2)", "(1,21): error LUDO1008: 'page 2' is not an argument.")]
    [InlineData("GET /a/:id Orders.show(id ?= 1)", "(1,30): error LUDO1008: 'id' comes from the path")]
    [InlineData(
        "%{\n p = '/v2'\n}%\n#{if x}\nGET ${p}/a Orders.index\n#{/if}",
        "(1,1): error LUDO1009: A routes file is compiled, so it cannot hold script."
    )]
    [InlineData("-> /a apo.Routes", "(1,7): error LUDO1010: There are no routes called 'apo'. Did you mean 'api'?")]
    [InlineData(
        "* /a module:crud",
        "(1,13): error LUDO1010: There are no routes called 'crud'. Create conf/crud.routes."
    )]
    [InlineData("POST /p/ staticDir:public", "(1,1): error LUDO1011: Static files cannot answer POST.")]
    [InlineData("GET /p/ staticDir:../other", "(1,19): error LUDO1011: ../other would serve more than static files.")]
    [InlineData("GET /p/ staticDir:.", "(1,19): error LUDO1011: . would serve more than static files.")]
    [InlineData("GET /a Orders.name", "(1,15): error LUDO1012: Orders.Name returns string. Return IResult")]
    [InlineData("GET /a Orders.hidden", "(1,15): error LUDO1012: Orders.Hidden is not public.")]
    [InlineData("GET /a Orders.guard", "(1,15): error LUDO1012: Orders.Guard is an interceptor.")]
    [InlineData("GET /a Base.index", "(1,8): error LUDO1012: Base is abstract.")]
    [InlineData("WS /a Orders.index", "(1,7): error LUDO1012: A WS route needs a WebSocketController")]
    [InlineData("GET /a Orders.twice", "(1,15): error LUDO1013: Orders has 2 actions called 'twice'.")]
    [InlineData("GET /a Same.index", "(1,8): error LUDO1013: 'Same' could be A.Same or B.Same.")]
    public void An_error_is_one_error_where_it_was_written(string routes, string expected)
    {
        var app = new AppFiles
        {
            ["conf/routes"] = routes,
            ["conf/api.routes"] = "",
            ["app/Orders.cs"] = Controllers,
        }.Compile();

        Assert.StartsWith("conf/routes" + expected, Assert.Single(app.Diagnostics), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "GET /a/{id} Orders.show\nGET /a/new Orders.index",
        "(2,1): warning LUDO1014: This route is never reached: 'GET /a/{id}' on line 1"
    )]
    [InlineData("* /a Orders.index\nPOST /a Orders.index", "(2,1): warning LUDO1014")]
    [InlineData("GET /a Orders.index\nHEAD /a Orders.index", "(2,1): warning LUDO1014")]
    [InlineData("GET /a/:id Orders.show\nGET /a/{<[0-9]+>id} Orders.show", "(2,1): warning LUDO1014")]
    [InlineData("GET / staticDir:public\nGET /a/{id} Orders.show", "(2,1): warning LUDO1014")]
    [InlineData(
        "+ nocsfr\nPOST /a Orders.index",
        "(1,3): warning LUDO1015: The modifier 'nocsfr' has no effect in Ludo. Did you mean 'nocsrf'?"
    )]
    [InlineData("+ nocsrf\n\nPOST /a Orders.index", "(1,3): warning LUDO1015: No route follows the modifier 'nocsrf'.")]
    public void A_line_with_no_effect_is_a_warning(string routes, string expected) =>
        Assert.StartsWith(
            "conf/routes" + expected,
            Assert.Single(GeneratorDiagnostics(routes)),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("GET /a/{<[0-9]+>id} Orders.show\nGET /a/new Orders.index\nGET /a/{id} Orders.show")]
    [InlineData("GET /a Orders.index\n* /a Orders.index\nPOST /a/? Orders.index")]
    [InlineData("GET(xml) /a Orders.index\nGET a.example.org/a Orders.index\nGET /a Orders.index")]
    public void A_line_that_some_request_reaches_is_no_warning(string routes) =>
        Assert.Empty(GeneratorDiagnostics(routes));

    [Fact]
    public void A_file_that_includes_itself_is_refused()
    {
        var listing = RoutesListing.ReadApplication([
            new("routes", "conf/routes", "-> /a a.Routes"),
            new("a", "conf/a.routes", "GET / 204\n-> /again a.Routes"),
        ]);

        Assert.Equal(
            "conf/a.routes would include itself. Remove this line.",
            Assert.Single(listing.Diagnostics).Message
        );
        Assert.Equal("/a/?", Assert.Single(listing.Routes).Path);
    }

    [Fact]
    public void Includes_that_multiply_are_refused_at_the_limit()
    {
        var files = Enumerable
            .Range(0, 30)
            .Select(i => new SourceFile($"{i}", $"conf/f{i}.routes", $"-> /a f{i + 1}.Routes\n-> /b f{i + 1}.Routes"));

        var listing = RoutesListing.ReadApplication([
            new("routes", "conf/routes", "-> / f0.Routes"),
            new("30", "conf/f30.routes", ""),
            .. files,
        ]);

        Assert.StartsWith(
            "The routes come to more than 100000 lines.",
            Assert.Single(listing.Diagnostics).Message,
            StringComparison.Ordinal
        );
    }

    private static IEnumerable<string> GeneratorDiagnostics(string routes)
    {
        var files = new AppFiles { ["conf/routes"] = routes, ["app/Orders.cs"] = Controllers };
        return files
            .CreateDriver()
            .RunGenerators(files.CreateCompilation())
            .GetRunResult()
            .Diagnostics.Select(CompiledApp.Describe);
    }
}
