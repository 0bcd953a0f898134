using static Ludo.Dev.Tests.SharedRun;

namespace Ludo.Dev.Tests;

[Collection(nameof(SharedRun))]
public sealed class ErrorPageTests(SharedRun shared)
{
    [Theory]
    [InlineData(
        Code,
        "\"one\";",
        "\"one\"",
        "error CS1002",
        ">    3 |     private static readonly string Word = \"one\"\n"
    )]
    [InlineData(Code, "\"1h\"", "\"1 h\"", "Did you mean '1h'?", "app/controllers/Pages.cs(21,33)")]
    [InlineData(Template, "Trim", "Trimm", "Did you mean 'Trim'?", "app/views/Pages/index.html(3,12)")]
    [InlineData(
        Template,
        "<h1>",
        "#{list word.Length}#{/}",
        "#{list} needs a sequence, and this is int.",
        "app/views/Pages/index.html(3,"
    )]
    [InlineData(
        Code,
        "(IConfiguration config)",
        "(IConfiguration config, Absent absent)",
        "error CS0246\n",
        "app/controllers/Pages.cs(1,"
    )]
    [InlineData(
        "conf/routes",
        "Pages.item",
        "Pages.itme",
        "Did you mean 'Item'?",
        ">    4 | GET /items/{id} Pages.itme\n"
    )]
    [InlineData("conf/application.conf", "hello", "${NO_SUCH_VARIABLE}", "NO_SUCH_VARIABLE", ">    1 | greeting=")]
    [InlineData(
        "app/Wiring.cs",
        "Note(\"start\");",
        "_ = int.Parse(\"x\");",
        "FormatException while starting",
        "app/Wiring.cs(10,9)"
    )]
    [InlineData("app/Wiring.cs", "Note(\"start\");", "Environment.Exit(3);", "ended with status 3", "It starts again")]
    public async Task A_broken_edit_answers_500_with_its_place_and_the_fix_recovers(
        string file,
        string from,
        string to,
        string cause,
        string place
    )
    {
        var run = await shared.Reset();

        run.Edit(file, from, to);
        var reply = await run.Get("/");

        Assert.Equal((500, "text/plain; charset=utf-8"), (reply.Status, reply["Content-Type"]));
        Assert.Contains(cause, reply.Body, StringComparison.Ordinal);
        Assert.Contains(place, reply.Body, StringComparison.Ordinal);
        await shared.Reset();
    }

    [Fact]
    public async Task An_exception_shows_the_users_line_first_and_the_request_with_secrets_masked()
    {
        var run = await shared.Reset();

        var reply = await run.Get(
            "/do/fail?password=hunter2&size=9",
            "Accept: text/html",
            "Cookie: id=hunter2",
            "Authorization: Bearer hunter2"
        );

        Assert.Equal(500, reply.Status);
        Assert.Contains(
            "<h1>no &lt;luck&gt;</h1><p class=\"place\">app/controllers/Pages.cs(13,9)</p>",
            reply.Body,
            StringComparison.Ordinal
        );
        Assert.Contains("<td>size</td><td>9</td>", reply.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("author", true)]
    [InlineData("keyword", true)]
    [InlineData("passenger", true)]
    [InlineData("compass", true)]
    [InlineData("monkey", true)]
    [InlineData("postcard", true)]
    [InlineData("user.newPassword2", false)]
    [InlineData("pass", false)]
    [InlineData("apikey", false)]
    [InlineData("X-API-Key", false)]
    [InlineData("card_number", false)]
    [InlineData("authenticityToken", false)]
    public async Task Only_a_field_whose_name_says_so_is_masked_as_a_secret(string name, bool isShown) =>
        Assert.Equal(
            isShown,
            (await (await shared.Reset()).Get($"/do/fail?{name}=hunter2")).Body.Contains(
                "hunter2",
                StringComparison.Ordinal
            )
        );

    [Fact]
    public async Task An_exception_in_a_template_shows_that_line_of_the_template() =>
        Assert.Contains(
            ">    3 | <h1>${word.Trim()}</h1>",
            (await (await shared.Reset()).Get("/do/blank")).Body,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_stack_overflow_names_the_method_and_the_next_request_is_served()
    {
        var run = await shared.Reset();

        var reply = await run.Get("/do/overflow");

        Assert.Equal(500, reply.Status);
        Assert.Contains("Pages.Deeper", reply.Body, StringComparison.Ordinal);
        Assert.Equal(200, (await run.Get("/")).Status);
    }

    [Fact]
    public async Task A_404_lists_the_routes_and_the_routes_page_tries_one()
    {
        var run = await shared.Reset();

        var missing = await run.Get("/sockt");
        var tried = await run.Get("/@routes?path=/items/a%2520b");

        Assert.Equal(404, missing.Status);
        Assert.Contains("Did you mean /socket?", missing.Body, StringComparison.Ordinal);
        Assert.Matches(@"GET +/items/\{id\} +Pages.Item", missing.Body);
        Assert.Contains("goes to Pages.Item, id = a b\n", tried.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host: rebound.test")]
    [InlineData("Origin: https://other.test")]
    [InlineData("Sec-Fetch-Site: cross-site")]
    [InlineData("X-Forwarded-For: 192.0.2.1")]
    public async Task Another_site_or_machine_sees_no_dev_page_and_no_source(string header)
    {
        var run = await shared.Reset();

        Assert.Equal(403, (await run.Get("/@routes", header)).Status);
        Assert.DoesNotContain("luck", (await run.Get("/do/fail", header)).Body, StringComparison.Ordinal);
    }
}
