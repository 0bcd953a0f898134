using System.Net.WebSockets;
using static Ludo.Dev.Tests.SharedRun;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Dev.Tests;

[Collection(nameof(SharedRun))]
public sealed class ReloadTests(SharedRun shared, Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task Atomic_saves_among_an_editors_stray_files_are_each_seen_by_the_next_request()
    {
        var run = await shared.Reset();
        foreach (
            var stray in new[]
            {
                Code + "~",
                "app/controllers/.Pages.cs.swp",
                Template + ".bak",
                "app/views/#index.html#",
                "conf/routes.orig",
            }
        )
            run.Files[stray] = "{{{";
        File.CreateSymbolicLink(run.Files.PathOf("app/controllers/.#Pages.cs"), "nowhere");

        foreach (var (n, word) in new[] { "one", "two", "six" }.Index())
        {
            Save(Code, $"\"{word}\"", $"\"{new[] { "two", "six", "ten" }[n]}\"");
            Save(Template, "</h1>", "!</h1>");
            Save("conf/routes", "WS ", $"GET /v{n} Pages.index\nWS ");
            Assert.Contains(
                $"<h1>{new[] { "two!", "six!!", "ten!!!" }[n]}</h1>",
                (await run.Get($"/v{n}")).Body,
                StringComparison.Ordinal
            );
        }

        void Save(string name, string from, string to)
        {
            run.Files[name + ".tmp"] = run.Files[name].Replace(from, to, StringComparison.Ordinal);
            File.Move(run.Files.PathOf(name + ".tmp"), run.Files.PathOf(name), overwrite: true);
        }
    }

    [Fact]
    public async Task An_edit_that_keeps_the_size_and_the_date_is_seen()
    {
        var run = await shared.Reset();

        // A coarse file system gives the same date to two saves that are close together.
        var date = DateTime.UtcNow.AddSeconds(2);
        File.SetLastWriteTimeUtc(run.Files.PathOf(Code), date);
        await run.Get("/");
        run.Edit(Code, "\"one\"", "\"two\"");
        File.SetLastWriteTimeUtc(run.Files.PathOf(Code), date);

        Assert.Contains("<h1>two</h1>", (await run.Get("/")).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_reload_runs_the_stop_hooks_before_the_next_start_and_closes_sockets()
    {
        var run = await shared.Reset();
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"ws://{run.Client.BaseAddress!.Authority}/socket"), default);
        run.Files["diary.txt"] = "";

        run.Edit("conf/application.conf", "hello", "bonjour");
        var closed = await socket.ReceiveAsync(new byte[8], default);
        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, "", default);

        Assert.Equal("200 3%2F4 shop.test bonjour", $"{await run.Get("/items/3%252F4", "Host: shop.test")}");
        Assert.Equal(
            (WebSocketCloseStatus.EndpointUnavailable, "stop start "),
            (closed.CloseStatus, run.Files["diary.txt"])
        );
        Assert.Contains(" after conf/application.conf (process ", run.Process.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_messages_file_that_is_deleted_and_then_restored_with_an_older_date_is_followed()
    {
        var run = await shared.Reset();
        var path = run.Files.PathOf("conf/messages");
        run.Edit(Template, "${word.Trim()}", "&{word}");
        run.Files["conf/messages"] = "one=un";
        Assert.Contains("<h1>un</h1>", (await run.Get("/")).Body, StringComparison.Ordinal);

        File.Delete(path);
        Assert.Contains("<h1>one</h1>", (await run.Get("/")).Body, StringComparison.Ordinal);

        run.Files["conf/messages"] = "one=un";
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch.AddYears(30));
        Assert.Contains("<h1>un</h1>", (await run.Get("/")).Body, StringComparison.Ordinal);
        File.Delete(path);
    }

    [Fact]
    public async Task A_new_static_file_is_served_with_no_restart()
    {
        var run = await shared.Reset();
        run.Files["diary.txt"] = "";

        run.Files["public/upload.txt"] = "new";

        Assert.Equal(("200 new", ""), ($"{await run.Get("/public/upload.txt")}", run.Files["diary.txt"]));
    }

    [Fact]
    public async Task The_browser_swaps_a_stylesheet_in_place()
    {
        var run = await shared.Reset();
        var page = await browser.NewPage();
        await page.GotoAsync(run.Client.BaseAddress!.AbsoluteUri);
        await page.EvaluateAsync("window.untouched = true");

        run.Edit("public/site.css", "255, 0, 0", "0, 0, 255");
        await Expect(page.Locator("h1")).ToHaveCSSAsync("color", "rgb(0, 0, 255)");
        Assert.True(await page.EvaluateAsync<bool>("window.untouched === true"));
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_failure_is_shown_in_style_and_refreshes_under_a_strict_content_security_policy()
    {
        var run = await shared.Reset();
        run.Save(
            "conf/application.conf",
            "http.headers.contentSecurityPolicy=script-src 'nonce-{nonce}'; style-src 'self'"
        );
        var page = await browser.NewPage();
        await page.GotoAsync(run.Client.BaseAddress!.AbsoluteUri);

        run.Edit(Template, "Trim()", "Substring(9)");
        await Expect(page.Locator(".kind")).ToHaveCSSAsync("font-weight", "600");
        run.Edit(Template, "Substring(9)", "ToUpper()");
        await Expect(page.Locator("h1")).ToHaveTextAsync("ONE");
        await page.CloseAsync();
    }

    [Fact]
    public async Task The_browser_refreshes_for_an_error_and_for_its_fix()
    {
        var run = await shared.Reset();
        var page = await browser.NewPage();
        await page.GotoAsync(run.Client.BaseAddress!.AbsoluteUri);

        run.Edit(Template, "Trim()", "Trm()");
        await Expect(page.Locator(".marked u")).ToHaveTextAsync("Trm");
        run.Edit(Template, "Trm()", "ToUpper()");
        await Expect(page.Locator("h1")).ToHaveTextAsync("ONE");
        await page.CloseAsync();
    }
}
