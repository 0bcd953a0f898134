namespace Ludo.Dev.Edits.Tests;

public sealed class ProjectTests(ProjectTests.RepairedProject project) : IClassFixture<ProjectTests.RepairedProject>
{
    [Fact]
    public void A_project_that_is_broken_at_start_shows_its_error() =>
        Assert.Contains("App.csproj(1,", project.PageWhileBroken, StringComparison.Ordinal);

    [Fact]
    public void A_project_that_was_broken_at_start_recovers() => Assert.Equal("200 one", project.PageOnceRepaired);

    [Fact]
    public async Task The_source_of_a_referenced_project_is_followed()
    {
        project.Library["Words.cs"] = project.Library["Words.cs"].Replace("one", "three", StringComparison.Ordinal);

        Assert.Equal("200 three", $"{await project.Run.Get("/")}");
    }

    /// <summary>An application that starts with a broken project file, which then gains a project reference.</summary>
    public sealed class RepairedProject : IAsyncLifetime
    {
        public ScratchFolder Library { get; } = new();
        public DevRun Run { get; } =
            new() { Files = { ["App.csproj"] = "<Project", ["conf/routes"] = "GET / Pages.index" } };
        public string PageWhileBroken { get; private set; } = "";
        public string PageOnceRepaired { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            Library["Words.csproj"] = """
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                </Project>
                """;
            Library["Words.cs"] = """public static class Words { public static string First => "one"; }""";
            Run.Files["app/Pages.cs"] =
                "public sealed class Pages : Controller { public IResult Index() => Text(Words.First); }";
            await Run.Start();
            PageWhileBroken = (await Run.Get("/")).Body;

            Run.Files["App.csproj"] = DevRun.Project(
                $"""<ProjectReference Include="{Library.PathOf("Words.csproj")}" />"""
            );
            PageOnceRepaired = $"{await Run.Get("/")}";
        }

        public ValueTask DisposeAsync()
        {
            Run.Dispose();
            Library.Dispose();
            return default;
        }
    }
}
