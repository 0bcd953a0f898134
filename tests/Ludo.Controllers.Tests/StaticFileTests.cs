using System.IO.Compression;

namespace Ludo.Controllers.Tests;

public sealed class StaticFileTests(StaticFileTests.Fixture fixture) : IClassFixture<StaticFileTests.Fixture>
{
    private static readonly string Styles = string.Concat(Enumerable.Repeat("p { color: red }\n", 100));

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("/public/a%20%C3%A9+.txt", "spaced", "text/plain; charset=utf-8")]
    [InlineData("/public/docs/", "<h1>", "text/html; charset=utf-8")]
    [InlineData("/public/.well-known/security.txt", "contact", "text/plain; charset=utf-8")]
    [InlineData("/public/film.vtt", "WEBVTT", "text/vtt; charset=utf-8")]
    [InlineData("/public/data.unknown", "data", "application/octet-stream")]
    [InlineData("/robots.txt", "robots", "text/plain; charset=utf-8")]
    [InlineData("/assets/docs/index.html", "<h1>", "text/html; charset=utf-8")]
    [InlineData("/humans.txt", "robots", "text/plain; charset=utf-8")]
    public async Task A_file_is_served_with_its_type(string path, string body, string type)
    {
        var reply = await app.Get(path);

        Assert.Equal((200, body, type), (reply.Status, reply.Body, reply["Content-Type"]));
    }

    [Theory]
    [InlineData("/public/../conf/routes")]
    [InlineData("/public/..%2Fconf%2Froutes")]
    [InlineData("/public/%2e%2e%2fconf/routes")]
    [InlineData("/public/..%5Cconf%5Croutes")]
    [InlineData("/public/..%2Fpublic-private%2Fkey.txt")]
    [InlineData("/assets/docs%2F..%2F..%2Fconf%2Froutes")]
    [InlineData("/public//etc/passwd")]
    [InlineData("/public/%2Fetc%2Fpasswd")]
    [InlineData("/public/.env")]
    [InlineData("/public/site.css~")]
    [InlineData("/public/docs")]
    [InlineData("/public/")]
    [InlineData("/public/missing.css")]
    public async Task Nothing_outside_the_folder_or_hidden_in_it_is_served(string path) =>
        Assert.Equal(404, (await app.Get(path)).Status);

    [Fact]
    public async Task A_link_is_followed_only_while_it_stays_in_the_folder()
    {
        var folder = Path.Combine(app.Folder, "public");
        File.CreateSymbolicLink(Path.Combine(folder, "inside.txt"), "robots.txt");
        File.CreateSymbolicLink(Path.Combine(folder, "outside.txt"), "../public-private/key.txt");
        File.CreateSymbolicLink(Path.Combine(folder, "loop.txt"), "loop.txt");
        Directory.CreateSymbolicLink(Path.Combine(folder, "up"), "..");

        Assert.Equal("200 robots", $"{await app.Get("/public/inside.txt")}");
        foreach (var path in new[] { "outside.txt", "loop.txt", "up/conf/routes" })
            Assert.Equal(404, (await app.Get("/public/" + path)).Status);
    }

    [Fact]
    public async Task A_file_is_not_sent_again_until_it_changes()
    {
        var path = Path.Combine(app.Folder, "public", "changing.txt");
        await File.WriteAllTextAsync(path, "one");
        var condition = "If-None-Match: " + (await app.Get("/public/changing.txt"))["ETag"];

        Assert.Equal("304", $"{await app.Get("/public/changing.txt", condition)}");
        await File.WriteAllTextAsync(path, "three");
        Assert.Equal("200 three", $"{await app.Get("/public/changing.txt", condition)}");
    }

    [Theory]
    [InlineData("gzip, deflate, br", "br")]
    [InlineData("gzip, br;q=0.5", "gzip")]
    [InlineData("br;q=0", null)]
    public async Task Text_is_compressed_as_the_client_prefers(string accepted, string? encoding)
    {
        var reply = await app.Get("/public/site.css", "Accept-Encoding: " + accepted);

        Stream content = new MemoryStream(reply.Bytes);
        using var reader = new StreamReader(
            encoding switch
            {
                "br" => new BrotliStream(content, CompressionMode.Decompress),
                "gzip" => new GZipStream(content, CompressionMode.Decompress),
                _ => content,
            }
        );
        Assert.Equal(
            (encoding, "Accept-Encoding", Styles),
            (reply["Content-Encoding"], reply["Vary"], await reader.ReadToEndAsync())
        );
        Assert.Equal(
            304,
            (
                await app.Get("/public/site.css", "Accept-Encoding: " + accepted, "If-None-Match: " + reply["ETag"])
            ).Status
        );
    }

    [Fact]
    public async Task A_compressed_sibling_is_sent_unless_it_is_stale()
    {
        Assert.Equal("packed", (await app.Get("/public/app.js", "Accept-Encoding: gzip")).Body);

        File.SetLastWriteTimeUtc(Path.Combine(app.Folder, "public", "app.js.gz"), DateTime.UtcNow.AddHours(-1));
        Assert.Equal("plain", (await app.Get("/public/app.js", "Accept-Encoding: gzip")).Body);
    }

    [Fact]
    public async Task Only_a_link_with_the_current_fingerprint_is_cached_for_a_year()
    {
        var link = (await app.Get("/styles"))["Location"]!;

        Assert.Matches(@"^/assets/site\.css\?v=[0-9a-f]{16}$", link);
        Assert.Equal("public, max-age=31536000, immutable", (await app.Get(link))["Cache-Control"]);
        Assert.Equal("max-age=3600", (await app.Get("/assets/site.css?v=old"))["Cache-Control"]);
        Assert.Equal("no-cache", (await app.Get("/assets/site.css?v=0123456789abcdef"))["Cache-Control"]);
    }

    [Fact]
    public async Task The_same_content_with_a_newer_date_is_not_sent_again()
    {
        var tag = (await app.Get("/robots.txt"))["ETag"];

        Assert.Equal(
            304,
            (
                await app.Get(
                    "/robots.txt",
                    "If-None-Match: " + tag,
                    "If-Modified-Since: Sat, 01 Jan 2000 00:00:00 GMT"
                )
            ).Status
        );
        Assert.Equal(
            200,
            (
                await app.Get("/robots.txt", "If-Match: " + tag, "If-Unmodified-Since: Sat, 01 Jan 2000 00:00:00 GMT")
            ).Status
        );
    }

    [Theory]
    [InlineData("If-Match: \"other\"", 412)]
    [InlineData("Range: bytes=9000-", 416)]
    public async Task A_refusal_is_not_cached_in_the_files_place(string header, int status)
    {
        var reply = await app.Get("/public/site.css", header, "Accept-Encoding: br");

        Assert.Equal((status, "no-store", null), (reply.Status, reply["Cache-Control"], reply["Content-Encoding"]));
    }

    [Fact]
    public async Task In_dev_a_browser_always_asks_again()
    {
        await using var dev = await app.Compiled.Start(new() { Mode = LudoMode.Dev });

        Assert.Equal("no-cache", (await dev.Get("/public/site.css"))["Cache-Control"]);
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                GET /public/       staticDir:public
                GET /robots.txt    staticFile:/public/robots.txt
                GET /assets/*file  controllers.Assets.versioned(path="/public", file: Asset)
                GET /humans.txt    controllers.Assets.at(path="/public", file="robots.txt")
                GET /styles        Pages.styles
                """,
                ["app/Pages.cs"] =
                    """public sealed class Pages : Controller { public IResult Styles() => Redirect(Routes.Assets.Versioned("site.css")); }""",
                ["public/site.css"] = Styles,
                ["public/site.css~"] = "old",
                ["public/app.js"] = "plain",
                ["public/app.js.gz"] = "packed",
                ["public/a é+.txt"] = "spaced",
                ["public/film.vtt"] = "WEBVTT",
                ["public/data.unknown"] = "data",
                ["public/robots.txt"] = "robots",
                ["public/docs/index.html"] = "<h1>",
                ["public/.env"] = "secret",
                ["public/.well-known/security.txt"] = "contact",
                ["public-private/key.txt"] = "secret",
            }
        );
}
