using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using static Ludo.Forms.Tests.Requests;

namespace Ludo.Forms.Tests;

public sealed class UploadTests(UploadTests.Fixture fixture) : IClassFixture<UploadTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    private string[] Spooled =>
        Directory.GetFiles(Directory.CreateDirectory(Path.Combine(app.Folder, "spool")).FullName);

    [Fact]
    public async Task Files_are_on_disk_during_the_action_and_gone_after_it()
    {
        var reply = await app.PostParts(
            "/many",
            FilePart("photos", "a.png", "one"),
            FilePart("photos", "", ""),
            FilePart("photos[]", "b.png", "")
        );

        Assert.Equal("200 a.png image/png 3 one, b.png image/png 0", reply.ToString());
        await Until(() => Spooled.Length == 0);
    }

    [Fact]
    public async Task A_file_outlives_a_suspension_and_can_be_saved()
    {
        Assert.Equal(200, (await app.PostParts("/save", FilePart("photo", "a.png", "one"))).Status);

        Assert.Equal("one", await File.ReadAllTextAsync(Path.Combine(app.Folder, "kept", "a.png")));
    }

    [Fact]
    public async Task A_file_field_that_is_left_blank_is_missing()
    {
        string[] parts = [TextPart("title", "Notes"), FilePart("photo", "", "")];

        Assert.Equal("200 Notes none", $"{await app.PostParts("/optional", parts)}");
        Assert.Equal(["photo: 'photo' is required."], (await app.PostParts("/name", parts)).Errors());
        Assert.Equal(
            ["photo: 'photo' must be a file, sent as multipart/form-data."],
            (await app.Post("/name", "photo=a.png")).Errors()
        );
        await Until(() => Spooled.Length == 0);
    }

    [Theory]
    [InlineData("Übersicht März, 2.csv", "Übersicht März, 2.csv")]
    [InlineData("../../etc/notes", "notes")]
    [InlineData(@"C:\Users\me\a.png", "a.png")]
    [InlineData("..", "file")]
    [InlineData(".htaccess", "htaccess")]
    [InlineData("nul.txt", "_nul.txt")]
    [InlineData("a%22b%0A:c?.png. ", "a_b__c_.png")]
    [InlineData("a\u202Egnp.exe", "agnp.exe")]
    public async Task A_file_name_is_safe_to_use_as_one(string sent, string expected) =>
        Assert.Equal($"200 {expected}", $"{await app.PostParts("/name", FilePart("photo", sent, "x"))}");

    [Fact]
    public async Task A_charset_that_dotnet_has_turned_off_is_refused()
    {
        (await app.PostParts("/name", FilePart("photo", "=?utf-7?B?YQ==?=", "x"))).Is(400, "UTF-7");
        (await app.Send("POST", "/name", Body("a=1", UrlEncoded + "; charset=utf-7"))).Is(415, "'utf-7' is not known");
    }

    [Fact]
    public async Task A_long_file_name_is_shortened_and_keeps_its_extension() =>
        Assert.Equal(
            new string('茶', 65) + ".png",
            (await app.PostParts("/name", FilePart("photo", new string('茶', 300) + ".png", "x"))).Body
        );

    [Fact]
    public async Task Rules_apply_to_the_size_and_the_name_of_a_file() =>
        Assert.Equal(
            [
                "photo: 'photo' must have at most 2 bytes.",
                "photo: 'photo' must be a file of one of these kinds: png, jpg.",
            ],
            (await app.PostParts("/ruled", FilePart("photo", "a.exe", "one"))).Errors()
        );

    [Fact]
    public async Task A_refused_or_failed_upload_leaves_no_file()
    {
        var (small, large) = (
            FilePart("photos", "a.png", new string('x', 900)),
            FilePart("photos", "b.png", new string('x', 1001))
        );
        var chunked = Body(Multipart(small, small, small, small, small, small), MultipartType);

        (await app.PostParts("/many", small, large)).Is(
            413,
            "A file is larger than 1000 bytes, which is the limit (upload.maxFileSize)"
        );
        (await app.Send("POST", "/many", chunked, "Transfer-Encoding: chunked")).Is(413, "upload.maxRequestSize");
        (await app.Send("POST", "/many", Body(Multipart(small)[..500], MultipartType))).Is(400, "closing boundary");
        Assert.Equal(500, (await app.PostParts("/fail", small)).Status);
        await Until(() => Spooled.Length == 0);
    }

    [Fact]
    public async Task A_client_that_leaves_halfway_leaves_no_file()
    {
        using (var client = new TcpClient())
        {
            await client.ConnectAsync(System.Net.IPAddress.Loopback, app.Address.Port);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.UTF8.GetBytes(
                        $"POST /name HTTP/1.1\r\nHost: a\r\nContent-Type: {MultipartType}\r\nContent-Length: 900\r\n\r\n--B\r\n{FilePart("photo", "a.png", "half")}"
                    )
                );
            await Until(() => Spooled.Length == 1);
        }

        await Until(() => Spooled.Length == 0);
    }

    [Fact]
    public async Task A_guard_refuses_an_upload_before_any_of_it_is_received() =>
        Assert.StartsWith(
            "HTTP/1.1 403",
            await app.Exchange(
                $"POST /guarded HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: {MultipartType}\r\nContent-Length: 900000000\r\n\r\n"
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_form_can_be_shared_with_code_that_reads_it_the_aspnet_way()
    {
        await using var shared = await app.Compiled.Start(
            new()
            {
                OwnMain = host =>
                {
                    host.Use(
                        async (http, next) =>
                        {
                            await http.Request.ReadFormAsync();
                            await next(http);
                        }
                    );
                    host.UseLudo();
                },
            }
        );
        string[] parts = [TextPart("title", "Notes"), FilePart("photo", "a.png", "one")];

        Assert.Equal("200 Notes a.png", $"{await shared.PostParts("/optional", parts)}");
        Assert.Equal("200 Notes Notes 3", $"{await app.PostParts("/both", parts)}");
    }

    // Files are deleted just after the response, which the client cannot wait for.
    private static async Task Until(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (!condition())
            await Task.Delay(5, patience.Token);
    }

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "play.tmp=spool\nupload.maxFileSize=1000\nupload.maxRequestSize=5000",
                ["conf/routes"] = "POST /{action} Pages.{action}",
                ["app/Pages.cs"] = """
                public sealed record Note(string Title, Upload? Photo);

                public sealed class Pages(LudoEnvironment environment) : Controller
                {
                    [Before(Only = [nameof(Guarded)])]
                    public IResult Refuse() => Forbidden();

                    public IResult Guarded(Upload photo) => Ok();
                    public IResult Name(Upload photo) => Text(photo.FileName);
                    public IResult Optional(Note note) => Text($"{note.Title} {note.Photo?.FileName ?? "none"}");
                    public IResult Ruled([MaxLength(2), FileExtensions(Extensions = "png,jpg")] Upload photo) => Ok();
                    public IResult Fail(Upload[] photos) => throw new InvalidOperationException();
                    public IResult Both(string title) => Text($"{title} {Request.Form["title"]} {Request.Form.Files[0].Length}");

                    public IResult Many(List<Upload> photos) => Directory.GetFiles(Path.Combine(environment.RootPath, "spool")).Length < photos.Count
                        ? Error()
                        : Text(string.Join(", ", photos.Select(photo =>
                            $"{photo.FileName} {photo.ContentType} {photo.Length} {new StreamReader(photo.OpenRead()).ReadToEnd()}")));

                    public async Task<IResult> Save(Upload photo)
                    {
                        if (IsNew) return Suspend("1ms");
                        await photo.SaveAs(Path.Combine(environment.RootPath, "kept", photo.FileName));
                        return Ok();
                    }
                }
                """,
            }
        );
}
