using Microsoft.CodeAnalysis;

namespace Ludo.Routing.Tests;

public sealed class IncrementalTests
{
    private const string Pages = """
        public sealed class Pages(IConfiguration config) : Controller
        {
            public IResult Index()
            {
                return Text(config["a"] ?? "");
            }

            [Before]
            public void Guard(string? token) { }

            public IResult Show(int id, Search search) => Text($"{id}");

            public IResult Unrouted(Stream body) => Text("");
        }

        public sealed record Search(string? Words);
        """;

    private readonly AppFiles files = new()
    {
        ["conf/routes"] = "GET / Pages.index\nGET /{id} Pages.show",
        ["app/views/Pages/index.html"] = "@{Pages.show(1)}",
        ["app/Pages.cs"] = Pages,
    };

    [Theory]
    [InlineData("config[\"a\"]", "config[\"b\"]")]
    [InlineData("        return", "        var longer = 1;\n\n        return")]
    public void An_edit_to_the_body_of_an_action_regenerates_nothing(string from, string to)
    {
        var result = Edit(from, to);

        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result.TrackedSteps["Routes"]));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result.TrackedOutputSteps.SelectMany(steps => steps.Value)));
    }

    [Fact]
    public void An_edit_to_a_parameter_regenerates_the_routes() =>
        Assert.Equal([IncrementalStepRunReason.Modified], Reasons(Edit("int id", "long id").TrackedSteps["Routes"]));

    [Fact]
    public void An_error_about_a_parameter_follows_it_to_its_new_line()
    {
        files["conf/routes"] += "\nPOST / Pages.unrouted";

        var result = Edit("        return", "\n\n        return");

        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result.TrackedSteps["Routes"]));
        Assert.StartsWith("app/Pages.cs(15,36): error LUDO4001", CompiledApp.Describe(Assert.Single(result.Diagnostics)), StringComparison.Ordinal);
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(IEnumerable<IncrementalGeneratorRunStep> steps) =>
        steps.SelectMany(step => step.Outputs).Select(output => output.Reason).Distinct();

    private GeneratorRunResult Edit(string from, string to)
    {
        Assert.Contains(from, Pages, StringComparison.Ordinal);
        var driver = files.CreateDriver().RunGenerators(files.CreateCompilation());
        files["app/Pages.cs"] = Pages.Replace(from, to, StringComparison.Ordinal);
        return driver.RunGenerators(files.CreateCompilation()).GetRunResult().Results[0];
    }
}
