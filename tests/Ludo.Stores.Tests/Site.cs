namespace Ludo.Stores.Tests;

/// <summary>Pages that each show a new number whenever they are really made.</summary>
internal static class Site
{
    public static AppFiles Files =>
        new()
        {
            ["conf/application.conf"] = "application.langs=en,es",
            ["conf/messages"] = "heading=Menu",
            ["conf/messages.es"] = "heading=Carta",
            ["conf/routes"] = """
                *    /menu           Pages.menu
                GET  /forecast       Forecasts.show
                GET  /{action}       Pages.{action}
                GET  /open/{action}  Open.{action}
                """,
            ["app/views/Pages/menu.html"] = "#{params int day, int n /}<h1>&{'heading'} ${day}</h1>${n}",
            ["app/views/Pages/menu.txt"] = "#{params int day, int n /}plain ${n}",
            ["app/views/Pages/greeting.html"] = "#{params int n /}${session.user ?? \"stranger\"}${flash.note} ${n}",
            ["app/views/Pages/form.html"] = "#{params int n /}${n} #{authenticityToken /}",
            ["app/views/Open/parts.html"] = """
                #{params int n /}#{cache 'menu', for:'5mn'}<a href="@{Pages.form()}">&{'heading'} ${n}</a>#{/cache}
                #{cache 'user'}${session.user} ${n}#{/cache}
                #{cache 'outer'}#{token /}#{/cache}
                <a title="#{cache 'title'}<b>${n}</b>#{/cache}">
                """.ReplaceLineEndings("|"),
            ["app/views/tags/token.html"] = "#{cache 'inner'}#{authenticityToken /}#{/cache}",
            ["app/Pages.cs"] = """
                public sealed class Count : Module
                {
                    private int count;
                    public int Next => Interlocked.Increment(ref count);
                    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) => [Bind<Count>().To(this)];
                }

                public sealed class Open(Count count, IStreams streams) : Controller
                {
                    public IResult SignIn(string name) { Session["user"] = name; return Ok(); }
                    public IResult News() => Events(streams.Get<string>("news").Subscribe());
                    public IResult Note() { Flash["note"] = "!"; return Ok(); }
                    public IResult Parts() => Views.Open.Parts(count.Next);
                }

                public sealed class Forecasts(ICache cache) : Controller
                {
                    public async Task<IResult> Show(string town) => Text(await cache.GetOrCreate($"forecast {town}", () => Ask(town), "10mn"));
                    private static Task<string> Ask(string town) => Task.FromResult($"{town} {Guid.NewGuid()}");
                }

                [CacheFor]
                public sealed class Pages(Count count) : Controller
                {
                    private string? owner;

                    [Before(Only = [nameof(Account)])] public void Identify() => owner = Request.Headers["X-Api-Key"];
                    [After] public void Stamp() => Response.Headers["X-After"] = $"{count.Next}";

                    [CacheFor("10mn", Id = "menus")]
                    public IResult Menu(int day = 0) { Response.Headers["X-Action"] = "set"; return Views.Pages.Menu(day, count.Next); }
                    public IResult Greeting() => Views.Pages.Greeting(count.Next);
                    public IResult Form() => Views.Pages.Form(count.Next);
                    public IResult Account() => Text($"{owner} {count.Next}");
                    public IResult Theme() => Text($"{Request.Cookies["theme"]} {count.Next}");
                    public IResult Tracked() { Response.Cookies.Append("id", $"{count.Next}"); return Text("tracked"); }
                    public IResult Flashing() { Flash["note"] = "!"; return Text($"{count.Next}"); }
                    public IResult Private() { Response.Headers.CacheControl = "private"; return Text($"{count.Next}"); }
                    public IResult Teapot() => Text($"{count.Next}").WithStatus(418);
                    public IResult Gone() { Response.StatusCode = 410; return Text($"{count.Next}"); }
                    public IResult Pieces() => Chunked([$"{count.Next}"]);
                    public IResult Huge() => Text(new string('x', 1_500_000) + count.Next);
                    public IResult Either() => Text($"{Request.Format} {count.Next}");
                    public IResult Data() => Json(new { n = count.Next });
                    public IResult File() => Binary(new MemoryStream(System.Text.Encoding.ASCII.GetBytes($"file {count.Next}")), "a.txt");
                }
                """,
        };
}
