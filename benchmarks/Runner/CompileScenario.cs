using System.Diagnostics;
using Ludo.CompilerServices;
using Ludo.TestKit;

namespace Benchmarks;

/// <summary>Applications of growing size, with four routes and a template to each controller.</summary>
internal static class CompileScenario
{
    public static Task Run(Options options)
    {
        int[] sizes = options.IsQuick ? [3, 125, 250] : [3, 125, 250, 500];
        for (var warmUp = 0; warmUp < 3; warmUp++)
            Application(125).Compile();

        Report.Header(
            "routes",
            "templates",
            "generator s",
            "whole compile s",
            "ms a route",
            "first route ns",
            "last route ns"
        );
        foreach (var size in sizes)
        {
            var files = Application(size);
            var generator = Seconds(() => files.CreateDriver().RunGenerators(files.CreateCompilation()));
            var whole = Seconds(() => files.Compile());
            var router = (
                (ApplicationManifest)
                    Activator.CreateInstance(files.Compile().Assembly.GetType("LudoGenerated.Application")!)!
            ).Router;
            Report.Row(
                $"{size * 4}",
                $"{size}",
                $"{generator:0.00}",
                $"{whole:0.00}",
                $"{whole * 1000 / (size * 4):0.00}",
                $"{Match(router, "/shelf0/7/edit", 1):0}",
                $"{Match(router, $"/shelf{size - 1}/7/edit", (size * 4) - 3):0}"
            );
        }

        return Task.CompletedTask;
    }

    private static double Seconds(Action work) =>
        Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            })
            .Median();

    private static double Match(Router router, string path, int expected)
    {
        const int Times = 20_000_000;
        return 1e9
            / Times
            * Seconds(() =>
            {
                for (var i = 0; i < Times; i++)
                {
                    var match = new RouteMatch(Methods.Get, null, null);
                    router.Match(ref match, path);
                    if (match.Best != expected)
                        throw new InvalidOperationException($"{path} matched route {match.Best}.");
                }
            });
    }

    private static AppFiles Application(int controllers)
    {
        var files = new AppFiles
        {
            ["app/views/main.html"] = "<title>#{get 'title' /}</title>#{doLayout /}",
            ["conf/routes"] = string.Concat(
                Enumerable
                    .Range(0, controllers)
                    .Select(n =>
                        $$"""
                            GET  /shelf{{n}}                 Shelf{{n}}.index
                            GET  /shelf{{n}}/{id}/edit       Shelf{{n}}.edit
                            GET  /shelf{{n}}/{<[0-9]+>id}    Shelf{{n}}.show
                            POST /shelf{{n}}/{id}            Shelf{{n}}.save

                            """
                    )
            ),
        };
        for (var n = 0; n < controllers; n++)
        {
            files[$"app/controllers/Shelf{n}.cs"] = $$"""
                public sealed class Shelf{{n}} : Controller
                {
                    public IResult Index(int page = 1) => Views.Shelf{{n}}.Index([page]);
                    public IResult Edit(long id) => Text("edit");
                    public IResult Show(long id) => Json(id);
                    public IResult Save(long id, string name) => Redirect(Routes.Shelf{{n}}.Show(id));
                }
                """;
            files[$"app/views/Shelf{n}/index.html"] = """
                #{params IReadOnlyList<long> ids /}#{extends 'main.html' /}#{set title:'Shelf' /}
                #{list items:ids, as:'id'}<a href="@{show(id)}">${id}</a>#{/list}#{else}None#{/else}
                """;
        }

        return files;
    }
}
