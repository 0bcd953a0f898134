namespace Ludo.Dev.Edits.Tests;

public sealed class PatchTests
{
    private const string Code = "app/Pages.cs";
    private const string Page = "app/views/page.html";

    [Fact]
    public async Task In_a_large_application_bodies_and_additions_are_patched_and_run_as_if_built_whole()
    {
        using var run = new DevRun
        {
            Files =
            {
                ["conf/routes"] = "GET / Pages.index\nGET /pick Picks.pick",
                [Page] = "#{params string text /}[${text}]",
            },
        };
        run.AddFiller();
        run.Files["app/Choice.cs"] = """static class Choice { public static string Of(long n) => "long"; }""";
        run.Files["app/Picks.cs"] =
            "public sealed class Picks : Plain { public IResult Pick() => Text(Choice.Of(1) + Mark); }";
        run.Files["app/Bases.cs"] = """
            public abstract class Plain : Controller { protected string Mark => ""; }
            public abstract class Loud : Controller { private readonly string mark = "!"; protected string Mark => mark; }
            public abstract class Unfinished : Plain { protected abstract void Finish(); }
            """;
        run.Files[Code] = """
            public sealed class Pages(LudoEnvironment environment, TimeProvider time) : Controller
            {
                private static readonly string Shared = "a";
                private readonly string own = "b" + environment.Id;
                private string Property { get { return "c"; } }

                public async Task<IResult> Index()
                {
                    await Task.Yield();
                    return Views.Page(Shared + own + Property + string.Concat(Letters()) + new Pair("e").Text + time.GetTimestamp() * 0);
                }

                private static IEnumerable<string> Letters() { yield return "d"; }

                private readonly record struct Pair(string First) { public string Text => First; }
            }
            """;
        await run.Start();
        Assert.Equal("200 [abdevcde0]", $"{await run.Get("/")}");

        (string File, string From, string To, string Expected)[] edits =
        [
            (Code, "\"a\"", "\"A\"", "[Abdevcde0]"),
            (Code, "\"b\"", "\"B\"", "[ABdevcde0]"),
            (
                Code,
                "return \"c\"",
                "return string.Concat(new[] { new { N = 1 } }.Select(x => own[0] + $\"{x.N}\"))",
                "[ABdevB1de0]"
            ),
            (
                Code,
                "yield return \"d\";",
                "foreach (var n in new[] { 7, 8, 9 }.Where(n => n > 7)) yield return $\"{n}\";",
                "[ABdevB189e0]"
            ),
            (Code, "=> First;", "=> First + First;", "[ABdevB189ee0]"),
            (
                Code,
                "await Task.Yield();",
                "var kept = 5; await Task.Yield(); await Task.Yield(); if (kept != 5) return Ok();",
                "[ABdevB189ee0]"
            ),
            (Page, "[${text}]", "é ${text.Length}", "é 12"),
        ];
        foreach (var (file, from, to, expected) in edits)
        {
            run.Edit(file, from, to);
            Assert.Equal("200 " + expected, $"{await run.Get("/")}");
        }

        // A new action with its route and template, then a new controller, each above the routes that were there.
        run.Files["app/views/Pages/more.html"] = "#{params int n /}<a href=\"@{more(n + 1)}\">";
        run.Edit(
            Code,
            "    private static IEnumerable",
            "    public IResult More(int n) => Views.Pages.More(n);\n    private static IEnumerable"
        );
        run.Files["conf/routes"] = "GET /more/{<[0-9]+>n} Pages.more\n" + run.Files["conf/routes"];
        Assert.Equal("200 <a href=\"/more/8\">", $"{await run.Get("/more/7")}");
        run.Files["app/Baskets.cs"] =
            "public sealed class Baskets : Controller { public IResult Show() => Text(Routes.Baskets.Show().Url); }";
        run.Files["conf/routes"] = "GET /basket Baskets.show\n" + run.Files["conf/routes"];
        Assert.Equal(("200 /basket", "200 é 12"), ($"{await run.Get("/basket")}", $"{await run.Get("/")}"));

        run.Edit("app/Picks.cs", ": Plain", ": Loud");
        Assert.Equal("200 long!", $"{await run.Get("/pick")}");

        // The program on the disk is written when a worker starts, and the cache holds the image that runs.
        var whole = File.ReadAllBytes(run.Files.PathOf("obj/ludo-run/bin/App.dll"));
        Assert.True(
            File.ReadAllBytes(run.Files.PathOf("obj/ludo-run/image.bin")).AsSpan().IndexOf(whole) >= 0,
            "Some edit was compiled whole."
        );

        run.Edit("app/Picks.cs", ": Loud", ": Unfinished");
        Assert.Contains("CS0534", (await run.Get("/pick")).Body, StringComparison.Ordinal);
        run.Edit("app/Picks.cs", ": Unfinished", ": Plain");

        run.Edit(Page, "${text.Length}", "\n\n${text[99]}");
        Assert.Contains(">    3 | ${text[99]}", (await run.Get("/")).Body, StringComparison.Ordinal);
        run.Edit(Code, "var kept = 5;", "\nvar kept = int.Parse(own);");
        Assert.Contains("app/Pages.cs(10,1)", (await run.Get("/")).Body, StringComparison.Ordinal);

        // A new member that is wrong in itself, and an overload that an untouched file now calls.
        run.Edit(Code, "public IResult More(", "public IResult Pages() => Ok();\npublic IResult More(");
        Assert.Contains("CS0542", (await run.Get("/")).Body, StringComparison.Ordinal);
        run.Edit(Code, "public IResult Pages() => Ok();", "");
        Assert.Equal("200 long", $"{await run.Get("/pick")}");
        run.Edit("app/Choice.cs", "{ ", "{ public static string Of(int n) => \"int\"; ");
        Assert.Equal("200 int", $"{await run.Get("/pick")}");

        // Capturing a parameter adds a field, which no patch of bodies has.
        run.Edit(Code, "var kept = int.Parse(own);", "var kept = 5; if (kept == 5) return Text(environment.Id);");
        Assert.Equal("200 dev", $"{await run.Get("/")}");
    }
}
