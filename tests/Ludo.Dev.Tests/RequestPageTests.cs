using static Ludo.Dev.Tests.SharedRun;

namespace Ludo.Dev.Tests;

/// <summary><c>/@requests</c> in an application that has no database.</summary>
[Collection(nameof(SharedRun))]
public sealed class RequestPageTests(SharedRun shared)
{
    [Fact]
    public async Task A_request_is_listed_with_its_route_and_its_parameters_but_not_its_secrets()
    {
        var run = await shared.Reset();
        await run.Get("/items/7?password=hunter2&note=%3Cb%3E");

        var text = (await run.Get("/@requests")).Body;
        var html = (await run.Get("/@requests", "Accept: text/html")).Body;

        Assert.Matches(
            @"GET /items/7  0 queries  200  [\d.]+ ms.*\s+route +/items/\{id}  Pages.Item\s+id +7\s+password +\*+\s+note +<b>",
            text
        );
        Assert.Contains("<td>&lt;b&gt;</td>", html, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", text + html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Failures_are_listed_and_static_files_are_not()
    {
        var run = await shared.Reset();
        await run.Get("/do/fail");
        await run.Get("/nowhere");
        await run.Get("/public/site.css");
        await run.Get("/@requests");

        var text = (await run.Get("/@requests")).Body;

        Assert.Matches(@"(?s)GET /nowhere  0 queries  404.*GET /do/fail  0 queries  500", text);
        var newer = text[..text.IndexOf("GET /nowhere", StringComparison.Ordinal)];
        Assert.DoesNotMatch("site.css|@requests", newer);
    }

    [Fact]
    public async Task The_last_hundred_are_kept_over_a_reload()
    {
        var run = await shared.Reset();
        for (var n = 0; n <= 100; n++)
            await run.Get($"/items/kept{n}");

        run.Edit("conf/application.conf", "hello", "again");
        var text = (await run.Get("/@requests")).Body;

        Assert.Contains("GET /items/kept1 ", text, StringComparison.Ordinal);
        Assert.DoesNotContain("GET /items/kept0 ", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host: example.org")]
    [InlineData("X-Forwarded-For: 192.0.2.1")]
    [InlineData("Sec-Fetch-Site: cross-site")]
    public async Task It_is_guarded_as_the_other_pages_are(string header)
    {
        var run = await shared.Reset();

        Assert.Equal(403, (await run.Get("/@requests", header)).Status);
    }

    [Theory]
    [InlineData("/@routes")]
    [InlineData("/nowhere")]
    [InlineData("/do/fail")]
    public async Task The_other_pages_link_to_it(string path)
    {
        var run = await shared.Reset();

        var page = await run.Get(path, "Accept: text/html");

        Assert.Contains("href=\"/@requests\"", page.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_applications_own_route_of_that_name_wins()
    {
        var run = await shared.Reset();

        run.Edit("conf/routes", "GET / ", "GET /@requests Pages.index\nGET / ");

        Assert.Contains("<h1>one</h1>", (await run.Get("/@requests")).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_controllers_own_TimeZone_gives_no_warning()
    {
        var run = await shared.Reset();

        run.Edit(Code, "public IResult Index()", "public string TimeZone => \"own\";\npublic IResult Index()");
        var page = await run.Get("/", "Accept: text/html");

        Assert.Equal(200, page.Status);
        Assert.DoesNotContain("CS0108", page.Body, StringComparison.Ordinal);
    }
}
