namespace Ludo.Controllers.Tests;

public sealed class ResultTests(ResultTests.Fixture fixture) : IClassFixture<ResultTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("plain", "200 thé", "text/plain; charset=utf-8")]
    [InlineData("page", "200 <p>", "text/html; charset=utf-8")]
    [InlineData("data", """200 {"firstName":"Ada"}""", "application/json; charset=utf-8")]
    [InlineData("created", "201 7", "application/json; charset=utf-8")]
    [InlineData("tree", """200 <?xml version="1.0" encoding="utf-8"?><a>&lt;</a>""", "application/xml; charset=utf-8")]
    [InlineData("typed", "200 a,b", "text/csv")]
    [InlineData("empty", "200", null)]
    [InlineData("unchanged", "304", null)]
    [InlineData("aspNet", "202", null)]
    [InlineData("byHand", "200 by hand", null)]
    [InlineData("missing", "404 404 Not Found\nNo <such> order.", "text/plain; charset=utf-8")]
    [InlineData("refused", "403 403 Forbidden", "text/plain; charset=utf-8")]
    [InlineData("busy", "503 503 Service Unavailable\nLater.", "text/plain; charset=utf-8")]
    public async Task Each_helper_gives_its_status_body_and_type(string action, string expected, string? type)
    {
        var reply = await app.Get("/" + action);

        Assert.Equal((expected, type), ($"{reply}", reply["Content-Type"]));
    }

    [Theory]
    [InlineData("/toAction", 302, "/answers/plain")]
    [InlineData("/seeOther", 303, "/answers/plain")]
    [InlineData("/toUrl?url=https://example.org/a%3Fb%3D%2520", 301, "https://example.org/a?b=%20")]
    [InlineData("/toUrl?url=/caf%C3%A9%0D%0AX:%20y", 301, "/caf%C3%A9%0D%0AX:%20y")]
    [InlineData("/toUrl?url=/%5Cexample.org", 301, "/%5Cexample.org")]
    public async Task A_redirect_names_its_target_in_ascii(string path, int status, string location)
    {
        var reply = await app.Get(path);

        Assert.Equal((status, location), (reply.Status, reply["Location"]));
    }

    [Theory]
    [InlineData("GET /toAction", 302)]
    [InlineData("HEAD /toAction", 302)]
    [InlineData("POST /toAction", 302)]
    [InlineData("POST /toAction?x-http-method-override=DELETE", 302)]
    [InlineData("DELETE /toAction", 303)]
    [InlineData("DELETE /toAction?x-http-method-override=DELETE", 303)]
    [InlineData("PUT /toAction", 303)]
    [InlineData("PATCH /back?url=/list", 303)]
    [InlineData("DELETE /toActionForGood", 303)]
    [InlineData("DELETE /toUrl?url=/moved", 301)]
    [InlineData("DELETE /toRemoval", 302)]
    [InlineData("DELETE /found", 302)]
    public async Task A_redirect_does_not_make_the_client_repeat_its_method_by_accident(string request, int status)
    {
        var words = request.Split(' ');

        Assert.Equal(status, (await app.Send(words[0], words[1])).Status);
    }

    [Theory]
    [InlineData("/back")]
    [InlineData("/blank")]
    public async Task A_redirect_to_an_empty_url_fails_and_says_so(string path)
    {
        var reply = await app.Get(path);

        Assert.Equal(500, reply.Status);
        Assert.Contains("The URL to redirect to is empty", reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("gone", "410 It is gone: Sold.")]
    [InlineData("goneTwice", "451 451 Unavailable For Legal Reasons")]
    [InlineData("goneQuietly", "204")]
    [InlineData("challengeAsRefusal", "403 403 Forbidden")]
    [InlineData("aspNetValue", "201 7")]
    [InlineData("viewWithTwo", "202 A page")]
    [InlineData("aspNetFile", "404 abc")]
    [InlineData("wholeFile", "206 bc")]
    [InlineData("missingFile", "404 404 Not Found")]
    public async Task Any_result_can_be_given_another_status(string action, string expected) =>
        Assert.Equal(expected, $"{await app.Get("/" + action, "Range: bytes=1-")}");

    [Fact]
    public async Task The_errors_of_a_form_can_be_sent_as_422()
    {
        var reply = await app.Get("/unprocessable", "Accept: application/json");

        Assert.Equal(422, reply.Status);
        Assert.Matches("\"status\":422,.*\"errors\":\\{\"name\"", reply.Body);
    }

    [Fact]
    public async Task A_result_that_fails_is_a_500_whatever_status_it_was_given() =>
        Assert.Equal(500, (await app.Get("/createdCycle")).Status);

    [Theory]
    [InlineData("/stranger", "Bearer")]
    [InlineData("/strangerAsJson", "Bearer")]
    [InlineData("/closed", "Bearer")]
    [InlineData("/ownChallenge", "Token")]
    public async Task Every_401_has_a_challenge(string path, string challenge)
    {
        var reply = await app.Get(path);

        Assert.Equal(401, reply.Status);
        Assert.Equal(challenge, reply["WWW-Authenticate"]);
    }

    [Fact]
    public async Task A_malformed_host_from_a_trusted_proxy_is_a_400()
    {
        await using var behindProxy = await app.Compiled.Start(new() { Args = ["--http.trustedProxies=127.0.0.1"] });
        await using var behindOther = await app.Compiled.Start(new() { Args = ["--http.trustedProxies=127.0.0.2"] });

        foreach (var host in new[] { "xn--", "xn--a.test", "a b", "a/b", "a:b", "[::1", "a:0" })
        {
            var header = "X-Forwarded-Host: " + host;
            Assert.Equal($"{host} 400", $"{host} {(await behindProxy.Get("/link", header)).Status}");
            Assert.Equal($"{host} 200", $"{host} {(await behindOther.Get("/link", header)).Status}");
        }

        var forwarded = await behindProxy.Get("/link", "X-Forwarded-Host: shop.test:81");
        Assert.Equal("200 http://shop.test:81/answers/plain", $"{forwarded}");
        Assert.Empty(behindProxy.Log.Problems);
    }

    [Fact]
    public async Task A_realm_makes_a_basic_challenge_that_it_cannot_break_out_of() =>
        Assert.Equal(
            "Basic realm=\"the _back_ room\", charset=\"UTF-8\"",
            (await app.Get("/challenge"))["WWW-Authenticate"]
        );

    [Theory]
    [InlineData("report.csv", "attachment; filename=\"report.csv\"")]
    [InlineData(
        "Übersicht März, 2.csv",
        "attachment; filename=\"Ubersicht Marz, 2.csv\"; filename*=UTF-8''%C3%9Cbersicht%20M%C3%A4rz%2C%202.csv"
    )]
    [InlineData("領収.csv", "attachment; filename=\"__.csv\"; filename*=UTF-8''%E9%A0%98%E5%8F%8E.csv")]
    [InlineData("../a\"\r\n.csv", "attachment; filename=\".._a___.csv\"; filename*=UTF-8''.._a%22__.csv")]
    public async Task A_download_keeps_its_name_in_any_script(string name, string disposition)
    {
        var reply = await app.Get("/download?name=" + Uri.EscapeDataString(name));

        Assert.Equal(
            (200, disposition, "text/csv; charset=utf-8"),
            (reply.Status, reply["Content-Disposition"], reply["Content-Type"])
        );
    }

    [Theory]
    [InlineData("/download?name=a.bin")]
    [InlineData("/file")]
    [InlineData("/public/a.bin")]
    public async Task Headers_describe_the_bytes_sent_for_any_range(string path)
    {
        var several = await app.Get(path, "Range: bytes=4-7,200-209");
        var last = await app.Get(path, "Range: bytes=250-999");
        var beyond = await app.Get(path, "Range: bytes=300-");

        Assert.Equal((200, 300), (several.Status, several.Bytes.Length));
        Assert.Equal((206, "bytes 250-299/300"), (last.Status, last["Content-Range"]));
        Assert.Equal(Fixture.Content[250..], last.Bytes);
        Assert.Equal((416, "bytes */300"), (beyond.Status, beyond["Content-Range"]));
        Assert.Equal(200, (await app.Get(path, "Range: items=0-9")).Status);
        Assert.Equal(200, (await app.Get(path, "Range: bytes=250-", "If-Range: \"other\"")).Status);
        Assert.Equal(200, (await app.Get(path, "Range: bytes=250-", "If-Range: Fri, 01 Jan 2100 00:00:00 GMT")).Status);
    }

    [Fact]
    public async Task A_download_is_resumed_or_not_sent_again_by_its_date_or_the_actions_tag()
    {
        var date = (await app.Get("/file"))["Last-Modified"];

        Assert.Equal(206, (await app.Get("/file", "Range: bytes=1-", "If-Range: " + date)).Status);
        Assert.Equal("206 bc", $"{await app.Get("/tagged", "Range: bytes=1-", "If-Range: \"v2\"")}");
        Assert.Equal("200 abc", $"{await app.Get("/tagged", "Range: bytes=1-", "If-Range: \"v1\"")}");
        Assert.Equal("304", $"{await app.Get("/tagged", "If-None-Match: \"v2\"")}");
        Assert.Equal("200 abc", $"{await app.Send("PUT", "/tagged", "If-Match: \"v1\"")}");
        Assert.Equal("404 abc", $"{await app.Get("/placeholder", "If-None-Match: \"v2\"", "Range: bytes=1-")}");
    }

    [Theory]
    [InlineData("text/html", "text/html; charset=utf-8", "No &lt;such&gt; order.")]
    [InlineData("application/json", "application/problem+json", "\"status\":404,\"detail\":\"No <such> order.\"")]
    public async Task An_error_is_sent_in_the_format_that_the_client_asks_for(
        string accept,
        string type,
        string expected
    )
    {
        var reply = await app.Get("/missing", "Accept: " + accept);

        Assert.Equal((type, "Accept"), (reply["Content-Type"], reply["Vary"]));
        Assert.Contains(expected, reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("text/html")]
    [InlineData("application/json")]
    [InlineData("*/*")]
    public async Task In_prod_a_failure_shows_only_an_id_that_is_also_in_the_log(string accept)
    {
        await using var prod = await app.Compiled.Start(new() { Mode = LudoMode.Prod });

        var reply = await prod.Get("/fail", "Accept: " + accept);

        var logged = Assert.Single(prod.Log.Problems);
        Assert.Equal((500, null), (reply.Status, reply["X-Half-Done"]));
        Assert.Contains(logged.Split(' ')[1], reply.Body, StringComparison.Ordinal);
        Assert.Contains("the password is hunter2", logged, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", reply.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/fail", "the password is hunter2")]
    [InlineData("/nothing", "Answers.Nothing returned null.")]
    [InlineData("/cycle", "A possible object cycle was detected.")]
    public async Task Outside_prod_a_failure_shows_its_cause(string path, string expected)
    {
        var reply = await app.Get(path);

        Assert.Equal(500, reply.Status);
        Assert.Contains(expected, reply.Body, StringComparison.Ordinal);
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = """
                GET     /public/        staticDir:public
                GET     /answers/plain  Answers.plain
                DELETE  /answers/plain  Answers.remove
                GET     /closed         401
                *       /{action}       Answers.{action}
                """,
                ["app/views/errors/410.html"] = "#{params HttpError error /}It is gone: ${error.Detail}",
                ["app/views/page.html"] = "A page",
                ["app/Answers.cs"] = """
                public sealed record Person(string Name);

                public sealed class Answers(LudoEnvironment environment) : Controller
                {
                    private string Sample => Path.Combine(environment.RootPath, "public/a.bin");

                    public IResult Plain() => Text("thé");
                    public IResult Page() => Html("<p>");
                    public IResult Data() => Json(new { FirstName = "Ada" });
                    public IResult Created() => Json(7).WithStatus(201);
                    public IResult Tree() => Xml(new System.Xml.Linq.XElement("a", "<"));
                    public IResult Typed() { Response.ContentType = "text/csv"; return Text("a,b"); }
                    public IResult Empty() => Ok();
                    public IResult Unchanged() => NotModified();
                    public async Task<Microsoft.AspNetCore.Http.HttpResults.Accepted> AspNet() { await Task.Yield(); return TypedResults.Accepted((string?)null); }
                    public Task ByHand() => Response.WriteAsync("by hand");
                    public IResult Missing() => NotFound("No <such> order.");
                    public IResult Refused() => Forbidden();
                    public IResult Busy() => Error(503, "Later.");
                    public IResult Challenge() => Unauthorized("the \"back\" room");
                    public IResult ToAction() => Redirect(Routes.Answers.Plain());
                    public IResult SeeOther() => Redirect(Routes.Answers.Plain()).WithStatus(303);
                    public IResult ToUrl(string url) => Redirect(url, permanent: true);
                    public IResult ToActionForGood() => Redirect(Routes.Answers.Plain(), permanent: true);
                    public IResult ToRemoval() => Redirect(Routes.Answers.Remove());
                    public IResult Remove() => NoContent();
                    public IResult Found() => ToAction().WithStatus(302);
                    public IResult Back(string url = "") => Redirect(url);
                    public IResult Blank() => Redirect(" ");
                    public IResult Link() => Text(Routes.Answers.Plain().Absolute(Request));
                    public IResult Gone() => NotFound("Sold.").WithStatus(410);
                    public IResult GoneTwice() => NotFound().WithStatus(410).WithStatus(451);
                    public IResult GoneQuietly() => NotFound().WithStatus(204);
                    public IResult ChallengeAsRefusal() => Unauthorized().WithStatus(403);
                    public IResult AspNetValue() => TypedResults.Ok(7).WithStatus(201);
                    public IResult ViewWithTwo() => ((IResult)Views.Page().WithStatus(201)).WithStatus(202);
                    public IResult AspNetFile() =>
                        Results.Bytes("abc"u8.ToArray(), enableRangeProcessing: true).WithStatus(404);
                    public IResult WholeFile() => Tagged().WithStatus(200);
                    public IResult MissingFile() => Binary(new FileInfo(Sample + ".none")).WithStatus(201);
                    public IResult Unprocessable(Form<Person> form) => BadRequest(form).WithStatus(422);
                    public IResult Stranger() => Unauthorized();
                    public IResult StrangerAsJson() => Json("Who?").WithStatus(401);
                    public IResult OwnChallenge() { Response.Headers.WWWAuthenticate = "Token"; return Unauthorized(); }
                    public IResult File() => Binary(new FileInfo(Sample));
                    public IResult Tagged() { Response.Headers.ETag = "\"v2\""; return Binary("abc"u8.ToArray()); }
                    public IResult Placeholder() => Tagged().WithStatus(404);
                    public IResult Nothing() => null!;
                    public IResult Cycle() { var list = new List<object>(); list.Add(list); return Json(list); }

                    public IResult Download(string name)
                    {
                        var written = new MemoryStream();
                        written.Write(System.IO.File.ReadAllBytes(Sample));
                        return Binary(written, name);
                    }

                    public IResult CreatedCycle()
                    {
                        var list = new List<object>();
                        list.Add(list);
                        return TypedResults.Ok(list).WithStatus(201);
                    }

                    public IResult Fail()
                    {
                        Response.Headers["X-Half-Done"] = "yes";
                        throw new InvalidOperationException("the password is hunter2");
                    }
                }
                """,
            }.With("public/a.bin", Content)
        )
    {
        public static byte[] Content => [.. Enumerable.Range(0, 300).Select(i => (byte)i)];
    }
}
