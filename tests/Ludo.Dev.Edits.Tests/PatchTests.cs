namespace Ludo.Dev.Edits.Tests;

public sealed class PatchTests
{
    private const string Code = "app/Pages.cs";
    private const string Page = "app/views/page.html";

    [Fact]
    public async Task In_a_large_application_each_kind_of_body_is_patched_and_runs_as_if_built_whole()
    {
        using var run = new DevRun { Files = { ["conf/routes"] = "GET / Pages.index", [Page] = "#{params string text /}[${text}]" } };
        run.AddFiller();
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
            (Code, "return \"c\"", "return string.Concat(new[] { new { N = 1 } }.Select(x => own[0] + $\"{x.N}\"))", "[ABdevB1de0]"),
            (Code, "yield return \"d\";", "foreach (var n in new[] { 7, 8, 9 }.Where(n => n > 7)) yield return $\"{n}\";", "[ABdevB189e0]"),
            (Code, "=> First;", "=> First + First;", "[ABdevB189ee0]"),
            (Code, "await Task.Yield();", "var kept = 5; await Task.Yield(); await Task.Yield(); if (kept != 5) return Ok();", "[ABdevB189ee0]"),
            (Page, "[${text}]", "é ${text.Length}", "é 12"),
        ];
        foreach (var (file, from, to, expected) in edits)
        {
            run.Edit(file, from, to);
            Assert.Equal("200 " + expected, $"{await run.Get("/")}");
        }

        // The program on the disk is written when a worker starts, and the cache holds the image that runs.
        var whole = File.ReadAllBytes(run.Files.PathOf("bin/Debug/net10.0/App.dll"));
        Assert.True(File.ReadAllBytes(run.Files.PathOf("obj/ludo-run/image.bin")).AsSpan().IndexOf(whole) >= 0, "Some edit was compiled whole.");

        run.Edit(Page, "${text.Length}", "\n\n${text[99]}");
        Assert.Contains(">    3 | ${text[99]}", (await run.Get("/")).Body, StringComparison.Ordinal);
        run.Edit(Code, "var kept = 5;", "\nvar kept = int.Parse(own);");
        Assert.Contains("app/Pages.cs(10,1)", (await run.Get("/")).Body, StringComparison.Ordinal);

        // Capturing a parameter adds a field, which no patch of bodies has.
        run.Edit(Code, "var kept = int.Parse(own);", "var kept = 5; if (kept == 5) return Text(environment.Id);");
        Assert.Equal("200 dev", $"{await run.Get("/")}");
    }
}
