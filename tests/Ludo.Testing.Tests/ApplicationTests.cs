namespace Ludo.Testing.Tests;

public sealed class ApplicationTests
{
    [Fact]
    public async Task Applications_that_run_at_once_each_have_their_own_settings_bindings_and_clock()
    {
        var answers = await Task.WhenAll(
            Enumerable
                .Range(1, 8)
                .Select(async n =>
                {
                    await using var app = await Site.Start(
                        new()
                        {
                            Settings = { ["greeting"] = $"hello={n}" },
                            Bindings = [Module.Bind<Version>().To(new Version(n, 5))],
                            Now = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero),
                        }
                    );
                    app.Clock.Advance(TimeSpan.FromDays(n));
                    return (await app.Client.Get("/wired")).Text;
                })
        );

        Assert.Equal(Enumerable.Range(1, 8).Select(n => $"{n}.5 hello={n} 2030-01-0{n + 1} 00:00:00Z"), answers);
    }

    [Fact]
    public async Task The_clock_drives_a_delay_a_suspension_and_a_stream()
    {
        await using var app = await Site.Start();
        var (slow, twice) = (app.Client.Get("/slow"), app.Client.Get("/twice"));
        await app.Clock.Pass("10s");
        Assert.Equal("again", (await twice).Text);

        using var ticks = new StreamReader(await (await app.Client.Open("/ticks")).Content.ReadAsStreamAsync());
        await app.Clock.Pass("1s");
        while (await ticks.ReadLineAsync() is var line && line != "data: 2")
            Assert.NotNull(line);
        Assert.False(slow.IsCompleted);

        await app.Until(() =>
        {
            app.Clock.Advance("1h");
            return slow.IsCompleted;
        });
        Assert.Equal("late", (await slow).Text);
    }

    [Fact]
    public async Task A_wait_that_nothing_ends_fails_and_says_what_the_clock_holds()
    {
        await using var app = await Site.Start(new() { Patience = "200ms" });
        using var timer = app.Clock.CreateTimer(_ => { }, null, TimeSpan.FromHours(2), Timeout.InfiniteTimeSpan);

        Assert.StartsWith(
            "GET /slow got no response in 200ms.",
            (await Assert.ThrowsAsync<TimeoutException>(() => app.Client.Get("/slow"))).Message
        );
        Assert.EndsWith("2h.", (await Assert.ThrowsAsync<TimeoutException>(() => app.Clock.Pass("3h"))).Message);
        await Assert.ThrowsAsync<TimeoutException>(() => app.Until(() => false));
    }

    [Fact]
    public async Task A_session_ages_by_the_fake_clock()
    {
        await using var app = await Site.Start(new() { Settings = { ["application.session.maxAge"] = "1h" } });
        app.Client.Session["user"] = "ada";

        app.Clock.Advance("1h");

        Assert.Null(app.Client.Session["user"]);
    }

    [Fact]
    public async Task The_prefix_hosts_and_cookie_rules_of_production_need_no_change()
    {
        await using var app = await Site.Start(
            new()
            {
                Settings =
                {
                    ["http.path"] = "/shop",
                    ["http.allowedHosts"] = "shop.example",
                    ["application.session.secure"] = "true",
                    ["application.defaultCookieDomain"] = "example.org",
                },
            }
        );

        Assert.Equal("http shop.example /shop a", (await app.Client.Get("/echo/a")).Text);
        Assert.Equal("GET ada Welcome", (await app.Client.Post("/signin", new() { ["name"] = "ada" })).Text);
        Assert.Equal("ada", app.Client.Session["user"]);
    }

    [Fact]
    public async Task A_real_port_is_open_only_when_asked_for_and_only_until_the_end()
    {
        await using var app = await Site.Start(new() { RealPort = true, RealTime = true });
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var url = app.Url("/echo/a");

        Assert.Equal($"http {app.Address.Authority}  a", await browser.GetStringAsync(url));
        Assert.Equal($"http {app.Address.Authority}  a", (await app.Client.Get("/echo/a")).Text);
        await app.DisposeAsync();

        await Assert.ThrowsAsync<HttpRequestException>(() => browser.GetStringAsync(url));
    }

    [Fact]
    public async Task Stopping_ends_what_is_open_and_runs_a_stop_hook_that_waits_on_the_clock()
    {
        var (app, hasRun) = (await Site.Start(), false);
        app.Get<IApplicationLifecycle>()
            .AddStopHook(async () =>
            {
                await Task.Delay(TimeSpan.FromMilliseconds(200), app.Clock);
                hasRun = true;
            });
        await app.Client.OpenSocket("/socket");
        await app.Client.Open("/ticks");

        await app.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(20));

        Assert.True(hasRun);
        Assert.DoesNotContain(app.Log, entry => entry.Level >= Microsoft.Extensions.Logging.LogLevel.Warning);
    }

    [Fact]
    public async Task An_error_in_the_set_up_says_what_to_do()
    {
        Assert.Contains(
            "cache.pages",
            (
                await Assert.ThrowsAsync<LudoException>(() =>
                    Site.Start(new() { Settings = { ["cache.pages"] = "?" } })
                )
            ).Message
        );
        Assert.Contains(
            "Add a ProjectReference",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => TestApp.Start())).Message
        );
        Assert.Contains(
            "is not a Ludo application",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => TestApp.Start<Uri>())).Message
        );
    }
}
