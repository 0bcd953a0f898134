using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Dev.Tests;

/// <summary>
/// What a save does to the pages that are open. The application is under <c>http.path</c>, and has a database and mail.
/// </summary>
[Collection(nameof(Wall))]
public sealed class RefreshTests(Wall wall, Browser browser) : IClassFixture<Browser>
{
    private const string NotRefreshed = "This page answered a POST, so it is not refreshed.";

    [Fact]
    public async Task A_save_does_not_repeat_the_POST_that_an_open_page_answered()
    {
        var page = await Open("/wall/");
        var before = await wall.Count("posts");
        await page.ClickAsync("text=Post it");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Posted");

        wall.Touch();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync(NotRefreshed);
        Assert.Equal(before + 1, await wall.Count("posts"));

        await page.RunAndWaitForResponseAsync(() => page.ClickAsync("text=Send the POST again"), "**/wall/posts");
        Assert.Equal(before + 2, await wall.Count("posts"));
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_save_does_not_run_the_SQL_of_the_database_page_again()
    {
        var page = await Open("/wall/@db");
        await page.FillAsync("textarea", "INSERT INTO note VALUES ('once')");
        await page.ClickAsync("text=Run");
        await Expect(page.GetByText("1 row changed.")).ToBeVisibleAsync();

        wall.Touch();

        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync(NotRefreshed);
        Assert.Single((await wall.Run.Get("/wall/@db?table=note")).Body.Split("<td>once</td>").Skip(1));
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_script_that_failed_is_offered_again_after_its_fix_and_does_not_apply_itself()
    {
        await wall.Run.Get("/wall/");
        wall.Run.Save("db/evolutions/2.sql", "-- !Ups\nCREATE TABLE box (\n  size int NOT NUL);");
        var page = await Open("/wall/");
        await page.ClickAsync("button:text('Apply')");
        await Expect(page.Locator(".marked")).ToContainTextAsync("size int NOT NUL);");

        wall.Run.Edit("db/evolutions/2.sql", "NUL", "NULL");

        await Expect(page.Locator("h1")).ToContainTextAsync("needs evolution");
        await page.ClickAsync("button:text('Apply')");
        await Expect(page.Locator("h1")).ToContainTextAsync("Wall");
        await page.CloseAsync();
    }

    [Fact]
    public async Task What_was_typed_survives_a_refresh_and_an_error_page_in_between()
    {
        var page = await Open("/wall/");
        var posts = await wall.Count("posts");
        await page.CheckAsync("[name=pin]");
        await page.CheckAsync("[value=blue]");
        await page.SelectOptionAsync("select", "L");
        await page.FillAsync("[name=author]", "Zoë");
        await page.FillAsync("textarea", "two\nlines");

        wall.Run.Edit(Wall.Template, "<form", "${slip}<input name=\"added\"><form");
        await Expect(page.Locator(".kind")).ToContainTextAsync("CS0103");
        wall.Run.Edit(Wall.Template, "${slip}", "");

        await Expect(page.Locator("textarea")).ToHaveValueAsync("two\nlines");
        await Expect(page.Locator("textarea")).ToBeFocusedAsync();
        await Expect(page.Locator("[name=author]")).ToHaveValueAsync("Zoë");
        await Expect(page.Locator("[name=pin]")).ToBeCheckedAsync();
        await Expect(page.Locator("[value=blue]")).ToBeCheckedAsync();
        await Expect(page.Locator("select")).ToHaveValueAsync("L");
        await Expect(page.Locator("[name=added]")).ToHaveValueAsync("");
        Assert.Equal(posts, await wall.Count("posts"));
        await page.CloseAsync();
    }

    [Fact]
    public async Task SQL_that_was_typed_and_not_run_survives_a_save()
    {
        var page = await Open("/wall/@db");
        await page.FillAsync("textarea", "DELETE FROM note");

        await page.RunAndWaitForResponseAsync(() => Task.Run(wall.Touch), "**/wall/@db");

        await page.WaitForLoadStateAsync();
        await Expect(page.Locator("textarea")).ToHaveValueAsync("DELETE FROM note");
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_page_whose_action_writes_a_static_file_does_not_refresh_itself()
    {
        var before = await wall.Count("charts");
        var page = await Open("/wall/chart");

        // Versions arrive in order, so the page has heard of its own file by the time it swaps this.
        wall.Run.Save("public/site.css", "h1 { color: rgb(0, 0, 255) }");
        await Expect(page.Locator("h1")).ToHaveCSSAsync("color", "rgb(0, 0, 255)");

        Assert.Equal(before + 1, await wall.Count("charts"));
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_page_whose_script_keeps_changing_a_static_file_stops_refreshing()
    {
        var page = await Open("/wall/chart?again=true");

        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("Static files keep changing");
        await page.CloseAsync();
    }

    [Fact]
    public async Task A_request_with_no_body_whose_connection_is_cut_is_not_sent_again()
    {
        var before = await wall.Count("cuts");

        using var response = await wall.Run.Client.DeleteAsync("/wall/cut");

        Assert.Equal(before + 1, await wall.Count("cuts"));
    }

    [Fact]
    public async Task A_warning_shows_on_the_page_until_it_is_fixed()
    {
        var page = await Open("/wall/");

        wall.Run.Edit("conf/application.conf", "application.log", "application.lgo");
        await Expect(page.GetByRole(AriaRole.Status))
            .ToContainTextAsync("conf/application.conf(1,1): warning LUDO3009");
        Assert.DoesNotContain(
            "LUDO3009",
            (await wall.Run.Get("/wall/", "Accept: text/html", "Host: other.test")).Body,
            StringComparison.Ordinal
        );

        wall.Run.Edit("conf/application.conf", "application.lgo", "application.log");
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveCountAsync(0);
        await page.CloseAsync();
    }

    [Fact]
    public async Task The_mailbox_survives_a_reload_and_its_links_open_in_a_tab_where_forms_work()
    {
        await wall.Run.Get("/wall/invite");
        wall.Run.Edit("app/views/Mails/invite.html", "Come", "Do come");
        var page = await Open("/@mail");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Invitation");

        var tab = await page.Context.RunAndWaitForPageAsync(() =>
            page.FrameLocator("iframe").GetByText("Come", new() { Exact = true }).ClickAsync()
        );
        await tab.ClickAsync("text=Post it");

        await Expect(tab.Locator("h1")).ToHaveTextAsync("Posted");
        await page.CloseAsync();
    }

    [Fact]
    public async Task The_routes_page_is_under_the_prefix_and_takes_paths_as_a_browser_sends_them()
    {
        Assert.Contains(
            "GET /wall/chart goes to Pages.Chart",
            (await wall.Run.Get("/wall/@routes?path=/wall/chart")).Body,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "puts every route under /wall",
            (await wall.Run.Get("/@routes?path=/chart")).Body,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "GET /chart\nhttp.path puts every route under /wall. Did you mean /wall/chart?",
            (await wall.Run.Get("/chart")).Body,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_file_in_node_modules_can_be_linked_and_is_served() =>
        Assert.Equal("200 // htmx", $"{await wall.Run.Get("/wall/htmx.js")}");

    [Fact]
    public async Task Another_build_writes_none_of_the_files_that_the_running_application_has_loaded()
    {
        await wall.Run.Get("/wall/");
        string[] Loaded() =>
            [
                .. Directory
                    .GetFiles(wall.Run.Files.PathOf("obj/ludo-run/bin"))
                    .Select(file => $"{file} {File.GetLastWriteTimeUtc(file):O}"),
            ];
        var before = Loaded();
        Assert.Contains(before, file => file.Contains("Ludo.Data.dll", StringComparison.Ordinal));
        Assert.False(File.Exists(wall.Run.Files.PathOf("bin/Debug/net10.0/App.dll")));

        using var evolutions = wall.Run.Command("evolutions");

        Assert.Equal(0, await evolutions.Exit());
        Assert.Equal(before, Loaded());
    }

    // It returns once the page follows the files.
    private async Task<IPage> Open(string path)
    {
        var page = await browser.NewPage();
        var following = new TaskCompletionSource();
        page.WebSocket += (_, socket) => socket.FrameReceived += (_, _) => following.TrySetResult();
        await page.GotoAsync(new Uri(wall.Run.Client.BaseAddress!, path).AbsoluteUri);
        await following.Task.WaitAsync(TimeSpan.FromMinutes(1));
        return page;
    }
}
