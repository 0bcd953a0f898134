namespace Ludo.Testing.Tests;

/// <summary>The application that these tests test. It has no folder, so its conf is all in the options.</summary>
internal static class Site
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] =
                "GET /echo/{text} Pages.echo\nWS /socket Sockets.talk\n* /store/{action} Store.{action}\n* /{action} Pages.{action}",
            ["app/views/form.html"] = """
                <a href="@{Pages.who()}">Who   am I?</a>
                <form action="@{Pages.fields()}"><input name="q" value="old"><button>Search</button></form>
                #{form @Pages.fields(), enctype:'multipart/form-data'}
                  <input name="name" value="Ada &amp; co" required> <input name="locked" value="x" disabled> <input type="file" name="photo">
                  <input type="hidden" name="gift" value="false"> <input type="checkbox" name="gift" value="true">
                  <input type="checkbox" name="news" checked>
                  <input type="radio" name="size" value="s"> <input type="radio" name="size" value="m" checked>
                  <select name="way"><option>By post</option><option value="van">Van</option></select>
                  <select name="tags" multiple><option selected>a</option><option>b</option><option selected>c</option></select>
                  <textarea name="note">one
                two</textarea>
                  <button type="button">Help</button> <button name="step" value="save">Save</button> <button name="step" value="send">Send it</button>
                #{/form}
                <form method="post" action="@{Pages.fields()}"><button>No token</button></form>
                """,
            ["app/Pages.cs"] = """
                public sealed class SiteModule() : SimpleModule(Bind<Version>().To(new Version(1, 0)));

                public sealed class Pages(Version version, IConfiguration config, TimeProvider time) : Controller
                {
                    public IResult Echo(string text) => Text($"{Request.Scheme} {Request.Host} {Request.PathBase} {text}");
                    public IResult Wired() => Text($"{version} {config["greeting"]} {time.GetUtcNow():u}");
                    public IResult Form() => Views.Form();
                    public IResult SignIn(string name) { Session["user"] = name; Flash["success"] = "Welcome"; return Redirect(Routes.Pages.Who()); }
                    public IResult Who() => Text($"{Request.Method} {Session["user"]} {Flash["success"]}");
                    public IResult Again() => Results.Redirect("/who", permanent: false, preserveMethod: true);
                    public IResult Away() => Redirect("https://example.org/");
                    public IResult Loop() => Redirect(Routes.Pages.Loop());
                    public IResult Fail() => throw new FormatException("broken");
                    public IResult Sum(int a, int b) => Json(new[] { a + b });
                    public async Task<IResult> Slow() { await Delay("1h"); return Text("late"); }
                    public IResult Twice() => IsNew ? Suspend("10s") : Text("again");
                    public IResult Ticks() => Events(Count());
                    public async Task<IResult> Fields()
                    {
                        if (Request.Method == "GET") return Text(Request.QueryString.Value!);
                        var form = await Request.ReadFormAsync();
                        return Text(string.Join(' ', form.Where(pair => pair.Key != "authenticityToken").Select(pair => $"{pair.Key}={pair.Value}")
                            .Concat(form.Files.Select(file => $"{file.Name}:{file.FileName}:{file.ContentType}:{file.Length}")).Order()));
                    }

                    private async IAsyncEnumerable<int> Count() { for (var n = 1; ; n++) { yield return n; await Delay("1s"); } }
                }

                // It reports queries as a library for another kind of database would.
                public sealed class Store(Ludo.Extensibility.IQueryObserver observer) : Controller
                {
                    public async Task<IResult> Read(string name, int times = 1)
                    {
                        for (var n = 0; n < times; n++) { await Task.Yield(); Query($"read {name}"); }
                        return Text(string.Join(' ', Request.Headers.Keys));
                    }

                    public IResult Write() { Query("write"); return Redirect(Routes.Store.Read("written")); }

                    [Finally]
                    public async Task Audit(bool audited = false) { if (audited) { await Delay("1s"); Query("audit"); } }

                    private void Query(string sql) => observer.Record(new(sql, TimeSpan.Zero));
                }

                public sealed class Sockets : WebSocketController
                {
                    public async Task Talk()
                    {
                        await Outbound.Send($"Hello {Session["user"]}");
                        await foreach (var next in Inbound)
                        {
                            if (next is BinaryFrame(var bytes)) await Outbound.Send(bytes);
                            if (next is TextFrame("quit")) return;
                        }
                    }
                }
                """,
        }.Compile()
    );

    public static Task<TestApp> Start(TestOptions? options = null)
    {
        (options ??= new()).Settings["application.secret"] = new string('s', 32);
        var start = typeof(TestApp).GetMethod(nameof(TestApp.Start), 1, [typeof(TestOptions)])!;
        return (Task<TestApp>)
            start.MakeGenericMethod(Compiled.Value.Assembly.GetType("SiteModule")!).Invoke(null, [options])!;
    }
}
