namespace Ludo.Forms.Tests;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    private const string JQuery = "/usr/share/javascript/jquery/jquery.min.js";

    [Fact]
    public async Task JQuery_sends_nested_values_with_the_session_and_no_token_and_reads_the_errors()
    {
        Assert.SkipUnless(File.Exists(JQuery), "jQuery is not installed.");
        await using var app = await new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index\nPUT /orders/{id} Pages.save",
            ["app/views/index.html"] = "<script>const route = #{jsRoute @Pages.save(':id') /};</script>",
            ["app/Pages.cs"] = """
                public sealed record Line(string Name, int Count);
                public sealed class Pages : Controller
                {
                    public IResult Index() { Session["user"] = "Ada"; return Views.Index(); }
                    public IResult Save(string id, int[] tags, List<Line> lines) => Text($"{Session["user"]} {id} {tags.Sum()} {lines[1]}");
                }
                """,
        }.Start();
        var page = await browser.NewPage();
        await page.GotoAsync(app.Address.AbsoluteUri);
        await page.AddScriptTagAsync(new() { Path = JQuery });
        Task<string> Send(string count) =>
            page.EvaluateAsync<string>(
                $$"""
                Promise.resolve($.ajax({
                  url: route.url({ id: 'a/b' }), method: route.method,
                  data: { tags: [1, 2], lines: [{ name: 'x', count: 1 }, { name: 'thé & co', count: {{count}} }] },
                })).catch(failure => failure.status + ' ' + Object.keys(JSON.parse(failure.responseText).errors))
                """
            );

        Assert.Equal("Ada a/b 3 Line { Name = thé & co, Count = 2 }", await Send("2"));
        Assert.Equal("400 lines[1].count", await Send("'two'"));
    }

    [Fact]
    public async Task Plural_forms_are_those_of_the_browsers_CLDR_data()
    {
        var languages = """
            af am ar as be bg bn bs ca cs cy da de el en es et eu fa fi fil fr ga gd gu he hi hr hu hy id ig is it ja jv ka kk km kn ko lo lt lv mk ms mt my
            ak ars bho blo bm bo br ceb csw cv doi dsb dz ff guw gv hnj hsb ii iu jbo kab kde kea kok ksh kw lag lkt
            lld ln mg naq
            nqo nso osa pcm prg sah sat scn se ses sg sgs shi sma smi smj smn sms ti to tpi tzm vec wa wo
            nb nl pa pl pt pt-PT ro ru si sk sl sq sr su sv sw ta te th tr uk ur uz vi yo yue zh zu
            """.Split([' ', '\n']);
        double[] numbers =
        [
            .. Enumerable.Range(0, 230),
            1000,
            1001,
            21_000,
            40_000,
            100_000,
            2_000_000,
            -1,
            -22,
            0.001,
            0.01,
            0.011,
            0.1,
            0.11,
            0.112,
            0.5,
            1.0004,
            1.03,
            1.1,
            1.2,
            1.5,
            2.1,
            2.4,
            2.21,
            5.11,
            11.5,
        ];
        var page = await browser.NewPage();

        // A browser answers in its own language for one that it lacks.
        var known = await page.EvaluateAsync<string[]>(
            "languages => Intl.PluralRules.supportedLocalesOf(languages)",
            languages
        );
        Assert.InRange(known.Length, 50, languages.Length);
        foreach (var language in known)
        {
            var expected = await page.EvaluateAsync<string>(
                "([language, numbers]) => numbers.map(n => `${language} ${new Intl.PluralRules(language).select(n)}`).join()",
                new object[] { language, numbers }
            );
            Assert.Equal(
                expected,
                string.Join(',', numbers.Select(number => $"{language} {PluralRules.Category(language, number)}"))
            );
        }
    }
}
