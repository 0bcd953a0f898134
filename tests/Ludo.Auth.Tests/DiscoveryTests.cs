namespace Ludo.Auth.Tests;

public sealed class DiscoveryTests : IAsyncLifetime
{
    private const string Link = """<link rel="openid2.provider" href="http://localhost/linked">""";

    private const string Xrds = """
        <xrds:XRDS xmlns:xrds="xri://$xrds" xmlns="xri://$xrd*($v*2.0)"><XRD>
          <Service priority="20"><Type>http://specs.openid.net/auth/2.0/signon</Type><URI>http://localhost/spare</URI></Service>
          <Service priority="1"><Type>http://openid.net/signon/1.1</Type><URI>http://localhost/old</URI></Service>
          <Service priority="3"><Type>http://specs.openid.net/auth/2.0/signon</Type><URI> http://localhost/listed </URI><LocalID>local</LocalID></Service>
        </XRD></xrds:XRDS>
        """;

    private readonly TaskCompletionSource isHanging = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Site site = null!;
    private LoopbackServer pages = null!;

    [Theory]
    [InlineData("Example.ORG", "http://example.org/")]
    [InlineData(" https://example.org:443/a/../Ann#top ", "https://example.org/Ann")]
    [InlineData("example.org:8080?u=ann", "http://example.org:8080/?u=ann")]
    public void A_typed_id_is_normalized(string typed, string id) => Assert.Equal(id, OpenIdDiscovery.Normalize(typed));

    [Theory]
    [InlineData("")]
    [InlineData("=ann")]
    [InlineData("ann@example.org")]
    [InlineData("two words")]
    [InlineData("file:///nothing")]
    public void What_is_no_web_address_is_no_id(string typed) =>
        Assert.Equal("bad_id", Assert.Throws<SignInException>(() => OpenIdDiscovery.Normalize(typed)).Code);

    [Theory]
    [InlineData("xrds", "listed", "xrds", "local")]
    [InlineData("header", "listed", "header", "local")]
    [InlineData("meta", "listed", "meta", "local")]
    [InlineData("broken-xrds", "linked", "broken-xrds", "broken-xrds")]
    [InlineData("moved", "linked", "html", "html")]
    public async Task Yadis_comes_before_html_and_the_id_is_where_redirects_end(
        string path,
        string endpoint,
        string claimed,
        string identity
    )
    {
        var url = await site.NewVisitor().Open($"/openid?id={pages.Url}/{path}");

        Assert.StartsWith($"http://localhost/{endpoint}?", url);
        Assert.Equal($"{pages.Url}/{claimed}", Visitor.ValueOf(url, "openid.claimed_id"));
        Assert.Equal(identity, Visitor.ValueOf(url, "openid.identity").Replace(pages.Url + "/", ""));
    }

    [Theory]
    [InlineData("absent", "Unreachable no_provider")]
    [InlineData("comment", "Unreachable no_provider")]
    [InlineData("script", "Unreachable no_provider")]
    [InlineData("circle", "Unreachable too_much")]
    [InlineData("large", "Unreachable too_much")]
    public async Task A_page_that_names_no_provider_or_passes_a_limit_is_unreachable(string path, string outcome) =>
        Assert.Equal(outcome, await site.NewVisitor().Open($"/openid?id={pages.Url}/{path}"));

    [Fact]
    public async Task A_page_that_never_comes_is_given_up_after_ten_seconds()
    {
        var outcome = site.NewVisitor().Open($"/openid?id={pages.Url}/slow");
        await isHanging.Task;
        site.Clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal("Unreachable no_answer", await outcome);
    }

    [Fact]
    public void A_link_is_found_however_html_lets_it_be_written() =>
        Seeded
            .Pick(
                "\r\n",
                "<!DOCTYPE html>",
                "<HTML lang=en>",
                "<head>",
                "<!-- <link rel=x href=no> -->",
                "<title>a <link href=no></title>",
                "<base href='/>'>",
                "<script>'<link href=no>'</SCRIPT>"
            )
            .Joined(0, 6)
            .Holds(300, before =>
                Assert.All(
                    ["<link href=\"a?b&amp;c\">", "<LINK\nHREF = 'a?b&#38;c' href=no />", "<link async href=a?b&c>"],
                    link =>
                        Assert.Equal(
                            "a?b&c",
                            Assert.Single(HtmlHead.Read($"{before}{link}</head><link href=no>")).Attributes["href"]
                        )
                )
            );

    [Fact]
    public void Any_text_is_read_to_an_end_and_gives_only_links_and_metas() =>
        Seeded
            .Pick("<", ">", "link", "meta", "<link ", " ", "=", "\"", "'", "/", "<!--", "-->", "<script", "&")
            .Joined(0, 14)
            .Holds(5000, html => Assert.All(HtmlHead.Read(html), found => Assert.Matches("^(link|meta)$", found.Tag)));

    public async ValueTask InitializeAsync() =>
        (site, pages) = (await Site.Start(["--openid.allowPrivateAddresses=true"]), await LoopbackServer.Start(Answer));

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        await pages.DisposeAsync();
    }

    private Task Answer(HttpContext http)
    {
        var (path, response) = (http.Request.Path.Value![1..], http.Response);
        if (path == "slow" && isHanging.TrySetResult())
            return Task.Delay(Timeout.Infinite, http.RequestAborted);
        if (path is "moved" or "circle")
            response.Redirect(path == "moved" ? "/html" : "/circle");
        if (path is "header" or "broken-xrds")
            response.Headers["X-XRDS-Location"] = $"{pages.Url}/{(path == "header" ? "xrds" : "html")}";
        if (path == "absent")
            response.StatusCode = 404;
        response.ContentType = path == "xrds" ? "application/xrds+xml" : "text/html";
        return response.WriteAsync(
            path switch
            {
                "xrds" => Xrds,
                "meta" => $"""<meta http-equiv="x-xrds-location" content="{pages.Url}/xrds">{Link}""",
                "comment" => $"<html><head></head><body><p>A visitor wrote: {Link}",
                "script" => """<link rel="openid2.provider" href="javascript:void(0)">""",
                "large" => Link + new string(' ', 1_000_000),
                _ => Link,
            }
        );
    }
}
