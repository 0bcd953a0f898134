using System.Text;
using Ludo.Compiler;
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
        Assert.Equal(
            [IncrementalStepRunReason.Cached],
            Reasons(result.TrackedOutputSteps.SelectMany(steps => steps.Value))
        );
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
        Assert.StartsWith(
            "app/Pages.cs(15,36): error LUDO4001",
            CompiledApp.Describe(Assert.Single(result.Diagnostics)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_comment_or_a_blank_in_the_routes_file_regenerates_nothing()
    {
        const string Routes = """
            GET {token}.example.com/ Pages.index
            GET /first Pages.show(id: 1)
            GET /{<[0-9]+>id} Pages.show
            GET /public/ staticDir:public
            """;

        var result = EditRoutes(Routes, "# The pages\n" + Routes.Replace("GET ", "GET   ", StringComparison.Ordinal));

        Assert.Empty(result.Diagnostics);
        Assert.Equal([IncrementalStepRunReason.Modified], Reasons(result.TrackedSteps["Routes"]));
        Assert.Equal(
            [IncrementalStepRunReason.Cached],
            Reasons(result.TrackedOutputSteps.SelectMany(steps => steps.Value))
        );
    }

    [Fact]
    public void A_changed_path_regenerates_the_routes()
    {
        var result = EditRoutes("GET /{id} Pages.show", "GET /pages/{id} Pages.show");

        Assert.Equal([IncrementalStepRunReason.Modified], Reasons(result.TrackedSteps[RoutesPipeline.EmitStep]));
    }

    [Fact]
    public void A_warning_about_a_route_follows_it_to_its_new_line()
    {
        const string Routes = "GET /{id} Pages.show\nGET /{id} Pages.show";

        var warning = Assert.Single(EditRoutes(Routes, "# The pages\n" + Routes).Diagnostics);

        Assert.StartsWith(
            "conf/routes(3,1): warning LUDO1014",
            CompiledApp.Describe(warning),
            StringComparison.Ordinal
        );
    }

    private GeneratorRunResult EditRoutes(string before, string after)
    {
        files["conf/routes"] = before;
        var compilation = files.CreateCompilation();
        var texts = files.AdditionalFiles();
        var old = texts.Single(file => file.Path.EndsWith("conf/routes", StringComparison.Ordinal));
        var driver = files.CreateDriver().ReplaceAdditionalTexts([.. texts]).RunGenerators(compilation);
        driver = driver.ReplaceAdditionalText(old, new MemoryFile(old.Path, Encoding.UTF8.GetBytes(after)));
        return driver.RunGenerators(compilation).GetRunResult().Results[0];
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
