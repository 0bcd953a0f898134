namespace Ludo.Cli.Tests;

public sealed class InspectTests
{
    [Fact]
    public async Task Properties_are_listed_as_written_and_what_needs_attention_is_a_warning()
    {
        using var scratch = new ScratchFolder
        {
            ["application.conf"] = """
                name=Old
                name=Café
                %prod.db=postgres://me:hunter2@host/shop
                db.url=jdbc:x://host?user=me&password=hunter2&ssl=true
                %qa.@include.more=absent.conf
                application.secret=hunter2
                home=${LUDO_TEST_NOT_SET}/x
                """,
        };
        var call = await Call.Ludo("inspect", scratch.PathOf("application.conf"));

        Assert.Equal(0, call.Status);
        Assert.Equal(
            """
            [
              {"key":"name","value":"Café"},
              {"key":"%prod.db","value":"postgres://me:********@host/shop"},
              {"key":"db.url","value":"jdbc:x://host?user=me&password=********&ssl=true"},
              {"key":"%qa.@include.more","value":"absent.conf"},
              {"key":"application.secret","value":"********"},
              {"key":"home","value":"${LUDO_TEST_NOT_SET}/x"}
            ]

            """,
            call.Output
        );
        Assert.Matches(@"^.*\(5,19\): warning LUDO3004: .*\n.*\(7,6\): warning LUDO3002: .*\n$", call.Errors);
    }

    [Fact]
    public async Task HOCON_is_listed_by_leaf_with_its_includes_followed()
    {
        using var scratch = new ScratchFolder
        {
            ["base.conf"] = "play.http.secret.key = hunter2",
            ["live.conf"] =
                "include \"base\"\na { \"b.c\" = null, list = [1, { host = h, password = hunter2 }] }\nurl = ${nowhere}/x",
        };
        var call = await Call.Ludo("inspect", scratch.PathOf("live.conf"));

        Assert.Equal(0, call.Status);
        Assert.Equal(
            """
            [
              {"key":"play.http.secret.key","value":"********"},
              {"key":"a.\"b.c\"","value":null},
              {"key":"a.list","value":["1",{"host":"h","password":"********"}]},
              {"key":"url","value":"${nowhere}/x"}
            ]

            """,
            call.Output
        );
        Assert.Contains("live.conf(3,7): warning LUDO3002", call.Errors);
    }

    [Fact]
    public async Task A_comment_that_stays_in_a_value_is_a_warning()
    {
        using var scratch = new ScratchFolder { ["application.conf"] = "%prod.port=80 # public" };
        Assert.Contains(
            "(1,12): warning LUDO3011",
            (await Call.Ludo("inspect", scratch.PathOf("application.conf"))).Errors
        );
    }

    [Fact]
    public async Task Of_very_many_unknown_names_each_is_reported_and_the_first_get_a_suggestion()
    {
        var lines = Enumerable.Range(1000, 200).Select(n => $"key{n} = ${{kye{n}}}\nother{n} = ${{kye{n + 1}}}");
        using var scratch = new ScratchFolder { ["application.conf"] = "a {}\n" + string.Join('\n', lines) };
        var warnings = (await Call.Ludo("inspect", scratch.PathOf("application.conf"))).Errors.TrimEnd().Split('\n');
        Assert.Equal(
            (400, 50),
            (warnings.Length, warnings.Count(line => line.Contains("Did you mean", StringComparison.Ordinal)))
        );
    }

    [Fact]
    public async Task Routes_are_listed_without_an_application_and_a_script_line_is_a_warning()
    {
        using var scratch = new ScratchFolder
        {
            ["routes"] = "%{ p = 1 }%\nGET /books/:id controllers.Books.show(id: Long)\n* /admin module:crud",
        };
        var call = await Call.Ludo("inspect", scratch.PathOf("routes"));

        Assert.Equal(0, call.Status);
        Assert.Equal(
            """
            [
              {"method":"GET","path":"/books/:id","action":"controllers.Books.show(id: Long)"},
              {"method":"*","path":"/admin","action":"module:crud"}
            ]

            """,
            call.Output
        );
        Assert.Contains("routes(1,1): warning LUDO1", call.Errors);
    }

    [Fact]
    public async Task An_applications_routes_are_listed_in_order_with_includes_followed()
    {
        using var scratch = new ScratchFolder
        {
            ["Shop.csproj"] = "",
            ["conf/routes"] = "GET / Home.index\n-> /api api.Routes\nPOST /orders Orders.create",
            ["conf/api.routes"] = "GET /ping Api.ping",
        };
        Assert.Equal(
            new Call(0, "GET   /          Home.index\nGET   /api/ping  Api.ping\nPOST  /orders    Orders.create\n", ""),
            await Call.Ludo("routes", scratch.Root)
        );

        scratch["conf/routes"] = "GTE / Home.index";
        var broken = await Call.Ludo("routes", scratch.Root);
        Assert.Equal(1, broken.Status);
        Assert.StartsWith("conf/routes(1,1): error LUDO1", broken.Errors);
    }

    [Fact]
    public async Task Messages_are_listed_by_key_and_a_stray_line_is_a_warning()
    {
        using var scratch = new ScratchFolder
        {
            ["messages.fr"] = "a=old\r\n# note\r\na = l''\\u00e9té \\\r\n  {0}\r\nstray\r\n",
        };
        var call = await Call.Ludo("inspect", scratch.PathOf("messages.fr"));

        Assert.Equal(0, call.Status);
        Assert.Contains("""{"key":"a","value":"l''été {0}"},""", call.Output);
        Assert.Contains("messages.fr(5,1): warning LUDO3020: ", call.Errors);
    }

    [Theory]
    [InlineData("absent.conf", "error LUDO5016: ")]
    [InlineData("notes.txt", "error LUDO5017: ")]
    [InlineData("broken.conf", "broken.conf(1,3): error LUDO3001: ")]
    public async Task A_file_that_cannot_be_read_is_an_error_and_prints_no_JSON(string name, string expected)
    {
        using var scratch = new ScratchFolder { ["notes.txt"] = "", ["broken.conf"] = "a {" };
        var call = await Call.Ludo("inspect", scratch.PathOf(name));

        Assert.Equal((1, ""), (call.Status, call.Output));
        Assert.Contains(expected, call.Errors);
    }
}
