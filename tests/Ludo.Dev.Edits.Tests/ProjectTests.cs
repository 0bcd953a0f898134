using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Dev.Edits.Tests;

public sealed partial class ProjectTests
{
    [Fact]
    public async Task A_project_that_is_broken_at_start_recovers_and_a_referenced_projects_source_is_followed()
    {
        using var library = new ScratchFolder();
        library["Words.csproj"] =
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>""";
        library["Words.cs"] = """public static class Words { public static string First => "one"; }""";
        using var run = new DevRun { Files = { ["App.csproj"] = "<Project", ["conf/routes"] = "GET / Pages.index" } };
        run.Files["app/Pages.cs"] =
            "public sealed class Pages : Controller { public IResult Index() => Text(Words.First); }";
        await run.Start();
        Assert.Contains("App.csproj(1,", (await run.Get("/")).Body, StringComparison.Ordinal);

        run.Files["App.csproj"] = DevRun.Project(
            $"""<ProjectReference Include="{library.PathOf("Words.csproj")}" />"""
        );
        Assert.Equal("200 one", $"{await run.Get("/")}");

        library["Words.cs"] = library["Words.cs"].Replace("one", "three", StringComparison.Ordinal);
        Assert.Equal("200 three", $"{await run.Get("/")}");
    }

    [Fact]
    public async Task An_application_with_its_own_main_and_other_generators_reloads_and_a_second_run_needs_no_msbuild()
    {
        using var run = new DevRun { Files = { ["conf/routes"] = "GET / Pages.index" } };
        run.Files["Program.cs"] = """
            var app = WebApplication.CreateSlimBuilder(args).AddLudo().Build().UseLudo();
            app.MapGet("/own", () => "one");
            app.Run();
            """;
        run.Files["app/Pages.cs"] = """
            public sealed partial class Pages : Controller
            {
                public IResult Index() => Text(Digits().Match("a12").Value);
                [System.Text.RegularExpressions.GeneratedRegex("[0-9]+")] private static partial System.Text.RegularExpressions.Regex Digits();
            }
            """;
        await run.Start();
        Assert.Equal(("200 12", "200 one"), ($"{await run.Get("/")}", $"{await run.Get("/own")}"));

        run.Edit("Program.cs", "one", "two");
        Assert.Equal("200 two", $"{await run.Get("/own")}");

        var worker = Process.GetProcessById(
            int.Parse(WorkerId().Match(await run.Process.Line("Reloaded")).Value, CultureInfo.InvariantCulture)
        );
        await run.Start();
        Assert.True(worker.HasExited);
        Assert.Equal("200 two", $"{await run.Get("/own")}");
        Assert.DoesNotContain("Preparing", run.Process.Errors, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"(?<=process )\d+")]
    private static partial Regex WorkerId();
}
