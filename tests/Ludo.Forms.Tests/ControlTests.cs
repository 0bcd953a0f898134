using Microsoft.Playwright;

namespace Ludo.Forms.Tests;

/// <summary>What the markup of tags and attributes does in a browser.</summary>
public sealed class ControlTests(Browser browser, ControlTests.Fixture fixture)
    : IClassFixture<Browser>,
        IClassFixture<ControlTests.Fixture>
{
    [Theory]
    [InlineData("Delete", "deleted 1")]
    [InlineData("Save", "saved 1 Tea")]
    [InlineData("Remove", "deleted 2")]
    [InlineData("Keep", "saved 2 Cups")]
    public async Task A_link_inside_a_form_does_its_own_action_and_the_form_does_its_own(
        string control,
        string expected
    )
    {
        var page = await Open("nested");

        await page.GetByText(control).ClickAsync();

        await Assertions.Expect(page.Locator("pre")).ToHaveTextAsync(expected);
    }

    [Fact]
    public async Task A_link_that_submits_leaves_its_paragraph_whole()
    {
        var page = await Open("asking");

        Assert.Equal("Or Handler now", await page.Locator("p").First.InnerTextAsync());
    }

    [Theory]
    [InlineData("asking", "Handler", "Sure?", "deleted 3")]
    [InlineData("asking", "Preventing", "Really?", "deleted 4")]
    [InlineData("asking", "Both", "Both?", "deleted 5")]
    [InlineData("strict", "Confirming", "Delete \"O'Neil\" <now>?", "deleted 6")]
    [InlineData("strict", "Leaving", "Leave?", "shown 7")]
    public async Task A_link_asks_first_and_acts_only_on_yes(string name, string link, string question, string expected)
    {
        var page = await Open(name);
        List<string> asked = [];
        page.Dialog += async (_, dialog) =>
        {
            asked.Add(dialog.Message);
            await (asked.Count == 1 ? dialog.DismissAsync() : dialog.AcceptAsync());
        };
        await page.EvaluateAsync("navigation.addEventListener('navigate', () => window.hasLeft = true)");

        await page.GetByText(link).ClickAsync();
        Assert.True(
            await page.EvaluateAsync<bool>(
                "!window.hasLeft && document.forms.length === 0 && document.links.length > 0"
            )
        );
        await page.GetByText(link).ClickAsync();

        await Assertions.Expect(page.Locator("pre")).ToHaveTextAsync(expected);
        Assert.Equal([question, question], asked);
    }

    // Alpine and Vue evaluate such an attribute as JavaScript, and htmx parses its own as JSON.
    [Theory]
    [InlineData("O'Neil")]
    [InlineData("' + (window.taken = 1) + '\", \"admin\": \"\\\n&quot;")]
    public async Task A_library_that_reads_an_attribute_as_code_gets_the_value_as_text(string name)
    {
        var page = await Open("library?name=" + Uri.EscapeDataString(name));

        var read = await page.EvaluateAsync<string[]>(
            """
            () => {
              const text = name => document.querySelector("div").getAttribute(name);
              const run = name => new Function(`return ${text(name)}`)();
              const values = Object.values(JSON.parse(text("hx-vals")));
              return [run("x-data").who, run("x-data").whole, run(":title"), ...values];
            }
            """
        );

        Assert.Equal([name, name, name, name], read);
    }

    private async Task<IPage> Open(string path)
    {
        var page = await browser.NewPage();
        await page.GotoAsync(new Uri(fixture.App.Address, "/shop/" + path).AbsoluteUri);
        return page;
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "http.path=/shop",
                ["conf/routes"] = """
                GET     /items/{id}  Pages.show
                PUT     /items/{id}  Pages.update
                DELETE  /items/{id}  Pages.delete
                GET     /{action}    Pages.{action}
                """,
                ["app/views/nested.html"] = """
                #{form @Pages.update(1)}
                  #{a @Pages.delete(1)}Delete#{/a} <input name="name" value="Tea"> <button>Save</button>
                #{/form}
                <form method="post" action="@{Pages.update(2)}?x-http-method-override=PUT">
                  #{a @Pages.delete(2)}Remove#{/a} <input name="name" value="Cups"> <button>Keep</button>
                </form>
                """,
                ["app/views/asking.html"] = """
                <p>Or #{a @Pages.delete(3), onclick:'return confirm("Sure?") // first'}Handler#{/a} now</p>
                #{a @Pages.delete(4), title:'Really?',
                    onClick:'if (!confirm(this.title)) event.preventDefault()'}Preventing#{/a}
                #{a @Pages.delete(5), confirm:'Both?', onclick:'this.id = 1'}Both#{/a}
                """,
                ["app/views/strict.html"] = """
                #{params string name /}
                #{a @Pages.delete(6), confirm:'Delete "' + name + '" <now>?'}<b>Confirming</b>#{/a}
                #{a @Pages.show(7), confirm:'Leave?'}Leaving#{/a}
                """,
                ["app/views/library.html"] = """
                #{params string name /}
                <div x-data="{ who: '${name}', whole: ${name} }" :title="`${name}`" hx-vals='{"who": "${name}"}'></div>
                """,
                ["app/Pages.cs"] = """
                public sealed class Pages : Controller
                {
                    public IResult Nested() => Views.Nested();
                    public IResult Asking() => Views.Asking();
                    public IResult Library() => Views.Library(Request.Query["name"]!);
                    public IResult Show(int id) => Text($"shown {id}");
                    public IResult Update(int id, string name) => Text($"saved {id} {name}");
                    public IResult Delete(int id) => Text($"deleted {id}");

                    public IResult Strict()
                    {
                        Response.Headers.ContentSecurityPolicy = "script-src 'self'";
                        return Views.Strict("O'Neil");
                    }
                }
                """,
            }
        );
}
