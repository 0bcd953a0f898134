using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ludo.Dev.Edits.Tests;

public sealed partial class OwnMainTests(OwnMainTests.TwoRuns runs) : IClassFixture<OwnMainTests.TwoRuns>
{
    [Fact]
    public void Other_source_generators_run() => Assert.Equal("200 12", runs.GeneratedMatch);

    [Fact]
    public void An_edit_to_main_is_reloaded() =>
        Assert.Equal(("200 one", "200 two"), (runs.BeforeEdit, runs.AfterEdit));

    [Fact]
    public void Requests_from_before_a_reload_are_listed() =>
        Assert.Matches("(?s)GET /own .*GET /own .*GET / ", runs.Requests);

    [Fact]
    public void The_worker_ends_with_its_run() => Assert.True(runs.FirstWorkerEnded);

    [Fact]
    public void A_second_run_has_the_edit() => Assert.Equal("200 two", runs.InSecondRun);

    [Fact]
    public void A_second_run_needs_no_msbuild() =>
        Assert.DoesNotContain("Preparing", runs.SecondRunErrors, StringComparison.Ordinal);

    [GeneratedRegex(@"(?<=process )\d+")]
    private static partial Regex WorkerId();

    /// <summary>Runs an application that has its own Main, edits it, and runs it again.</summary>
    public sealed class TwoRuns : IAsyncLifetime
    {
        public string GeneratedMatch { get; private set; } = "";
        public string BeforeEdit { get; private set; } = "";
        public string AfterEdit { get; private set; } = "";
        public string Requests { get; private set; } = "";
        public bool FirstWorkerEnded { get; private set; }
        public string InSecondRun { get; private set; } = "";
        public string SecondRunErrors { get; private set; } = "";

        public async ValueTask InitializeAsync()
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
                    [System.Text.RegularExpressions.GeneratedRegex("[0-9]+")]
                    private static partial System.Text.RegularExpressions.Regex Digits();
                }
                """;
            await run.Start();
            GeneratedMatch = $"{await run.Get("/")}";
            BeforeEdit = $"{await run.Get("/own")}";

            run.Edit("Program.cs", "one", "two");
            AfterEdit = $"{await run.Get("/own")}";
            Requests = (await run.Get("/@requests")).Body;
            var workerId = WorkerId().Match(await run.Process.Line("Reloaded")).Value;
            using var worker = Process.GetProcessById(int.Parse(workerId, CultureInfo.InvariantCulture));

            await run.Start();
            FirstWorkerEnded = worker.HasExited;
            InSecondRun = $"{await run.Get("/own")}";
            SecondRunErrors = run.Process.Errors;
        }

        public ValueTask DisposeAsync() => default;
    }
}
