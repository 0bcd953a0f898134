namespace Ludo.Samples.Tests;

public sealed class ScriptTests(Browser browser)
{
    [Fact]
    public async Task Routes_and_messages_mean_the_same_in_a_browser_as_on_the_server()
    {
        await using var app = await new AppFiles
        {
            ["conf/application.conf"] = "http.path=/app\napplication.langs=fr",
            ["conf/messages"] = """
                a=l'%2$s </script> %.2f%% &{b}
                b=%s
                c={0,plural,one{# objet} other{# objets}} {1,choice,0#non|0<{1}} {2}
                """,
            ["conf/routes"] = "GET / Pages.index\nPUT /items/{id}/{idx}/*rest Pages.item\nGET /find Pages.find",
            ["app/views/index.html"] = """
                #{params int? page /}#{i18n /}
                <script>
                const item = #{jsRoute @Pages.item(':id', ':idx', ':rest', tags:':tags') /};
                const find = #{jsAction @Pages.find(':q', page) /}, far = #{jsAction @@Pages.find('</script>') /};
                const send = (url, method, body) => fetch(url, { method, body }).then(reply => reply.text());
                </script>
                <button onclick="this.textContent = #{jsAction @Pages.find(':q') /}({ q: 1 })">a</button>
                """,
            ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Index() => Views.Index(2);
                    public IResult Item(long id, string idx, string rest, string[] tags, int size = 1) =>
                        Text($"{id}|{idx}|{rest}|{string.Join('|', tags)}|{size}");
                    public IResult Find(string q, int page = 1) => Text($"{q}|{page}|{Messages["a", 1.5, "eau"]}|{Messages["c", 0, 2.5]}");
                }
                """,
        }.Start();
        var page = await browser.NewPage();
        await page.GotoAsync(new Uri(app.Address, "/app/").AbsoluteUri);

        Assert.Equal(
            "0|a/b #?|c d/é|x&y|+|3",
            await page.EvaluateAsync<string>(
                "send(item.url({ id: 0, idx: 'a/b #?', rest: 'c d/é', tags: ['x&y', '+'] }), item.method, new URLSearchParams({ size: 3 }))"
            )
        );
        Assert.Equal(
            "c++ & =|2|l'eau </script> 1,50% eau|0 objet 2,5 {2}",
            await page.EvaluateAsync<string>("send(find({ q: 'c++ & =' }))")
        );
        Assert.Equal(
            "l'eau </script> 1,50% eau|0 objet 2,5 {2}|d",
            await page.EvaluateAsync<string>("[i18n('a', 1.5, 'eau'), i18n('c', 0, 2.5), i18n('d')].join('|')")
        );
        Assert.Equal(
            $"/app/find?q=&page=2 {app.Address}app/find?q=%3C%2Fscript%3E",
            await page.EvaluateAsync<string>("find() + ' ' + far()")
        );
        await page.ClickAsync("button");
        Assert.Equal("/app/find?q=1", await page.TextContentAsync("button"));
    }
}
