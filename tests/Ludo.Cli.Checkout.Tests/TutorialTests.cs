namespace Ludo.Cli.Checkout.Tests;

/// <summary>The steps of docs/getting-started.md, which takes its code from here.</summary>
public sealed class TutorialTests(NewApplication application)
{
    [Fact]
    public async Task A_route_an_action_and_a_template_make_a_page()
    {
        using var shop = application.Copy();
        shop["conf/routes"] += """
            GET     /hello/{name}           Greetings.hello
            """;
        shop["app/controllers/Greetings.cs"] = """
            public sealed class Greetings : Controller
            {
                public IResult Hello(string name, int times = 1) => Views.Greetings.Hello(name, times);
            }
            """;
        shop["app/views/Greetings/hello.html"] = """
            #{params string name, int times /}
            #{extends 'main.html' /}
            #{set title:'Hello' /}
            <h1>Hello, ${name}!</h1>
            <p>Greeting number ${times}. <a href="@{Greetings.hello(name, times + 1)}">Again</a></p>
            """;

        using var ludo = NewApplication.Ludo(shop, "run", "--http.port=0");
        using var client = await ludo.Client();
        var page = await client.GetStringAsync("/hello/Ada");

        Assert.Contains("<h1>Hello, Ada!</h1>", page);
        Assert.Contains("""<a href="/hello/Ada?times=2">""", page);
        Assert.DoesNotContain("warning", ludo.Errors);
    }
}
