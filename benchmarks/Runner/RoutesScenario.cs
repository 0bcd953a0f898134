using Ludo.TestKit;

namespace Benchmarks;

/// <summary>
/// A request for the last of 1,000 routes, beside one for the first of 10, in applications that the command makes.
/// </summary>
internal static class RoutesScenario
{
    public static async Task Run(Options options)
    {
        using var scratch = new ScratchFolder();
        var ludo = Path.Combine(Repository.Root, "ludo");
        await ChildProcess.Run(scratch.Root, [ludo, "new", "app"]);
        scratch["app/app/controllers/Pages.cs"] = """
            public sealed class Pages : Controller
            {
                public IResult Show(long id) => Text("Hello, World!");
                public IResult Usage() => Json(new { AllocatedBytes = GC.GetTotalAllocatedBytes(precise: true) });
            }
            """;
        var routes = scratch["app/conf/routes"] + "GET /usage Pages.usage\n";
        foreach (var count in (int[])[10, 1000])
        {
            scratch["app/conf/routes"] =
                string.Concat(Enumerable.Range(0, count).Select(n => $"GET /shelf{n:000}/{{id}} Pages.show\n"))
                + routes;
            await ChildProcess.Run(scratch.Root, [ludo, "dist", "app", "--out", $"{count}"]);
        }

        using var few = await Server.StartProgram(scratch.PathOf("10/App"), "first of 10");
        using var many = await Server.StartProgram(scratch.PathOf("1000/App"), "last of 1,000");
        Load.Header();
        await Load.Compare(
            "routes",
            [(few, Load.Get("/shelf000/7")), (many, Load.Get("/shelf999/7"))],
            pipelined: 16,
            options
        );
    }
}
