using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Ludo.Forms.Tests;

public sealed partial class ContentPolicyTests(Browser browser, ContentPolicyTests.Fixture fixture)
    : IClassFixture<Browser>,
        IClassFixture<ContentPolicyTests.Fixture>
{
    private const string Header = "Content-Security-Policy";

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("/scripts")]
    [InlineData("/cached")]
    public async Task Only_the_scripts_with_the_nonce_run_also_from_the_cache(string path)
    {
        await app.Get(path);

        var page = await Open(path);

        Assert.Equal("file,inline,function,fragment", await page.EvaluateAsync<string>("ran.join()"));
    }

    [Theory]
    [InlineData("/scripts")]
    [InlineData("/cached")]
    public async Task Each_response_has_one_nonce_of_its_own(string path)
    {
        Reply[] replies = [await app.Get(path), await app.Get(path), await app.Get(path)];

        var nonces = replies.Select(reply => Assert.Single(NoncesIn(reply[Header] + reply.Body).Distinct()));

        Assert.Equal(3, nonces.Distinct().Count());
        Assert.All(replies, reply => Assert.Equal(5, NoncesIn(reply.Body).Count()));
    }

    [Theory]
    [InlineData("/scripts")]
    [InlineData("/cached")]
    public async Task Output_with_a_nonce_is_still_cached(string path)
    {
        Reply[] replies = [await app.Get(path), await app.Get(path)];

        Assert.Single(replies.Select(reply => Nonce().Replace(reply.Body, "")).Distinct());
    }

    [Fact]
    public async Task An_action_gets_the_nonce_of_its_response()
    {
        var reply = await app.Get("/own");

        Assert.Equal($"script-src 'nonce-{reply.Body}'; style-src 'self'", reply[Header]);
    }

    [Fact]
    public async Task A_templates_own_variable_wins_over_the_nonce() =>
        Assert.Equal("mine", (await app.Get("/shadowed")).Body);

    [Theory]
    [InlineData("", true)]
    [InlineData("frame-ancestors 'none'", true)]
    [InlineData("default-src 'self'; script-src 'self' 'unsafe-inline'", true)]
    [InlineData("default-src 'self'", false)]
    [InlineData("script-src 'unsafe-inline' 'nonce-{nonce}'", false)]
    public async Task A_link_keeps_its_inline_handler_where_the_policy_allows_it(string policy, bool isInline)
    {
        await using var other = await StartWith(policy);

        var links = (await other.Get("/links?id=0")).Body;

        Assert.Equal(isInline, links.Contains("onclick", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, "Delete", "script-src 'nonce-{nonce}'")]
    [InlineData(2, "Ask", "script-src 'nonce-{nonce}'")]
    [InlineData(3, "Delete", "")]
    public async Task A_link_that_is_clicked_twice_submits_once(int id, string link, string policy)
    {
        await using var other = await StartWith(policy);
        var page = await browser.NewPage();
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        await page.GotoAsync(new Uri(other.Address, $"/links?id={id}").AbsoluteUri);

        // Each submission leaves a form in the page, which stays since the answer is 204. Time stands still.
        await page.EvaluateAsync("Date.now = () => 1");
        await page.RunAndWaitForResponseAsync(() => page.GetByText(link).ClickAsync(), $"**/items/{id}*");
        await page.GetByText(link).ClickAsync();

        Assert.Equal(1, await page.EvaluateAsync<int>("document.forms.length"));
    }

    [Fact]
    public async Task The_script_of_forms_runs()
    {
        var page = await Open("/form");

        Assert.Equal("object", await page.EvaluateAsync<string>("typeof ludoForms"));
    }

    [Fact]
    public async Task The_built_in_error_page_keeps_its_styles()
    {
        var page = await Open("/no/such/page");

        await Assertions.Expect(page.Locator("small")).ToHaveCSSAsync("font-weight", "600");
    }

    private static IEnumerable<string> NoncesIn(string text) => Nonce().Matches(text).Select(match => match.Value);

    [GeneratedRegex("(?<=nonce(-|=\"))[0-9a-f]{32}")]
    private static partial Regex Nonce();

    private Task<RunningApp> StartWith(string policy) =>
        app.Compiled.Start(new() { Args = [$"--http.headers.contentSecurityPolicy={policy}"] });

    private async Task<IPage> Open(string path)
    {
        var page = await browser.NewPage();
        await page.GotoAsync(new Uri(app.Address, path).AbsoluteUri);
        return page;
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = """
                http.headers.contentSecurityPolicy=script-src 'nonce-{nonce}'; style-src 'self'
                """,
                ["conf/routes"] = """
                GET     /public/     staticDir:public
                DELETE  /items/{id}  Pages.delete
                GET     /{action}    Pages.{action}
                """,
                ["public/javascripts/app.js"] = "window.ran = ['file'];",
                ["public/stylesheets/site.css"] = "",
                ["app/views/scripts.html"] = """
                #{params string note /}
                #{stylesheet 'site.css' /} #{script 'app.js' /} #{i18n /}
                <script nonce="${nonce}">ran.push("inline")</script>
                <script>ran.push("injected")</script>
                #{cache 'part'}
                  <script nonce="${nonce}">ran.push(typeof i18n, "fragment")</script> ${Guid.NewGuid()}
                #{/cache}
                ${note}
                """,
                ["app/views/form.html"] = "#{form @Pages.delete(1)}<button>Delete</button>#{/form}",
                ["app/views/shadowed.html"] = "#{params string nonce /}${nonce}",
                ["app/views/links.html"] = """
                #{params int id /}
                #{if id == 2}#{a @Pages.delete(id), confirm:'Sure?'}Ask#{/a}#{/if}
                #{else}#{a @Pages.delete(id)}Delete#{/a}#{/else}
                """,
                ["app/Pages.cs"] = """
                using Ludo.Forms;

                public sealed class Pages : Controller
                {
                    public IResult Scripts() => Views.Scripts("");
                    [CacheFor] public IResult Cached() => Views.Scripts($"{Guid.NewGuid()}");
                    public IResult Own() => Html(Request.GetNonce()!);
                    public IResult Shadowed() => Views.Shadowed("mine");
                    public IResult Form() => Views.Form();
                    public IResult Links(int id) => Views.Links(id);
                    public IResult Delete(int id) => NoContent();
                }
                """,
            }
        );
}
