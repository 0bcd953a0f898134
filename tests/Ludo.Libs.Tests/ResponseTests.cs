using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Ludo.Libs.Tests;

public sealed class ResponseTests(LibsApp app) : IClassFixture<LibsApp>
{
    private readonly IWS ws = app.WS;

    [Theory]
    [InlineData("text/plain; charset=windows-1252", "392080")]
    [InlineData("text/plain; charset=\"UTF-8\"", "3920E282AC")]
    [InlineData("text/plain; charset=utf8", "3920E282AC")]
    [InlineData("text/plain;CHARSET=ISO-8859-15; x", "3920A4")]
    [InlineData("text/plain; charset=iso-8859-1", "392080")]
    [InlineData("text/plain; charset=nonsense", "3920E282AC")]
    [InlineData("text/plain; charset=windows-1252", "EFBBBF3920E282AC")]
    [InlineData("text/plain; orig-charset=iso-8859-1; charset=utf-8", "3920E282AC")]
    [InlineData("text/plain; note=\"a; charset=koi8-r\"; charset=utf-8", "3920E282AC")]
    [InlineData("text/plain; orig-charset=koi8-r", "3920E282AC")]
    [InlineData("text/plain", "FFFE39002000AC20")]
    [InlineData("text/plain", "392080")]
    [InlineData("application/json", "3920E282AC")]
    public async Task Text_is_read_in_its_charset(string type, string hex)
    {
        await using var server = await Serving(type, Convert.FromHexString(hex));
        using var reply = await ws.Url(server.Url).Get();

        Assert.Equal((200, type.Split(';')[0], "9 €"), (reply.Status, reply.ContentType, await reply.ReadString()));
    }

    [Fact]
    public async Task Json_xml_and_forms_are_read()
    {
        await using var json = await Serving("application/json", """{"price":"9 €"}"""u8.ToArray());
        await using var xml = await Serving(
            "text/xml",
            Encoding.Latin1.GetBytes("""<?xml version="1.0" encoding="ISO-8859-1"?><a>thé</a>""")
        );
        await using var form = await Serving("text/plain", "a=1+2&b=%C3%A9\n"u8.ToArray());

        Assert.Equal("9 €", (await (await ws.Url(json.Url).Get()).ReadJson()).GetProperty("price").GetString());
        Assert.Equal("thé", XPath.SelectText("a", await (await ws.Url(xml.Url).Get()).ReadXml()));
        Assert.Equal(["1 2", "é"], (await (await ws.Url(form.Url).Get()).ReadForm()).Select(field => $"{field.Value}"));
    }

    [Fact]
    public async Task The_manuals_examples_work()
    {
        using var scratch = new ScratchFolder();
        await using var server = await LoopbackServer.Start(http =>
            http.Response.WriteAsJsonAsync(new Forecast($"{http.Request.Query["city"]}", 4))
        );
        var forecasts = new Forecasts(ws, server.Url);

        await forecasts.SaveMap(scratch.PathOf("maps/today.png"));

        Assert.Equal(new Forecast("Tromsø & Bodø", 4), await forecasts.For("Tromsø & Bodø"));
        Assert.StartsWith("{\"city\"", scratch["maps/today.png"]);
    }

    [Fact]
    public async Task An_error_page_is_an_answer_and_mistaking_it_names_the_url_without_its_query()
    {
        await using var server = await Serving("text/html", "<h1>Down</h1>"u8.ToArray(), 503);
        using var reply = await ws.Url(server.Url + "/rates?key=s3cret").Get();

        Assert.StartsWith(
            $"{server.Url}/rates returned 503 with text/html",
            (await Assert.ThrowsAsync<JsonException>(() => reply.ReadJson())).Message
        );
        Assert.Equal("<h1>Down</h1>", await reply.ReadString());
        Assert.Equal(
            $"{server.Url}/rates responded with 503 Service Unavailable.",
            Assert.Throws<HttpRequestException>(reply.EnsureSuccess).Message
        );
    }

    [Fact]
    public async Task A_stream_gives_its_first_bytes_before_the_server_has_written_the_rest_and_has_no_limit()
    {
        var wasRead = new TaskCompletionSource();
        await using var server = await LoopbackServer.Start(async http =>
        {
            await http.Response.WriteAsync("first\n");
            await wasRead.Task;
            await http.Response.WriteAsync("second\n");
        });
        using var reply = await ws.Url(server.Url).WithMaxSize(3).Get();
        using var lines = new StreamReader(await reply.ReadStream());

        Assert.Equal("first", await lines.ReadLineAsync());
        wasRead.SetResult();
        Assert.Equal("second\n", await lines.ReadToEndAsync());
    }

    [Fact]
    public async Task The_size_limit_counts_what_a_body_unpacks_to()
    {
        await using var server = await LoopbackServer.Start(async http =>
        {
            http.Response.Headers.ContentEncoding = "gzip";
            await using var packed = new GZipStream(http.Response.Body, CompressionLevel.Optimal);
            await packed.WriteAsync(new byte[100_000]);
        });
        using var fitting = await ws.Url(server.Url).WithMaxSize(100_000).Get();
        using var large = await ws.Url(server.Url).WithMaxSize(99_999).Get();

        Assert.Equal(100_000, (await fitting.ReadBytes()).Length);
        Assert.Contains(
            "more than 99999 bytes (ws.maxResponseSize",
            (await Assert.ThrowsAsync<HttpRequestException>(() => large.ReadBytes())).Message
        );
    }

    [Fact]
    public async Task A_body_that_is_cut_short_is_an_error_every_time_that_it_is_read()
    {
        var hasHeaders = new TaskCompletionSource();
        await using var server = await LoopbackServer.Start(async http =>
        {
            await http.Response.WriteAsync("half");
            await hasHeaders.Task;
            http.Abort();
        });
        using var reply = await ws.Url(server.Url).Get();
        hasHeaders.SetResult();

        await Assert.ThrowsAsync<HttpRequestException>(() => reply.ReadString());
        await Assert.ThrowsAsync<HttpRequestException>(() => reply.ReadString());
    }

    [Fact]
    public async Task The_rest_of_a_body_that_passed_the_limit_is_not_taken_for_the_whole()
    {
        await using var server = await LoopbackServer.Start(http => http.Response.WriteAsync(new string('a', 100)));
        using var reply = await ws.Url(server.Url).WithMaxSize(60).Get();

        await Assert.ThrowsAsync<HttpRequestException>(() => reply.ReadString());
        await Assert.ThrowsAsync<HttpRequestException>(() => reply.ReadString());
    }

    [Fact]
    public async Task Answers_that_are_disposed_of_unread_leave_no_connection_behind()
    {
        HashSet<string> connections = [];
        await using var server = await LoopbackServer.Start(http =>
        {
            connections.Add(http.Connection.Id);
            http.Response.ContentLength = 2;
            return http.Response.WriteAsync("ok");
        });

        for (var call = 0; call < 200; call++)
            (await ws.Url(server.Url).Get()).Dispose();

        Assert.InRange(connections.Count, 1, 5);
    }

    [Fact]
    public async Task A_connection_to_a_server_of_http_1_0_is_not_used_again_although_it_has_not_been_closed_yet()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        async Task<string> AnswerOnce()
        {
            using var connection = await listener.AcceptTcpClientAsync();
            using var lines = new StreamReader(connection.GetStream());
            while (await lines.ReadLineAsync() != "")
                continue;
            await connection.GetStream().WriteAsync("HTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nok"u8.ToArray());
            return await lines.ReadLineAsync() ?? "closed";
        }

        var request = ws.Url($"http://{listener.LocalEndpoint}").WithBody("");
        var served = Task.WhenAll(AnswerOnce(), AnswerOnce());
        foreach (var _ in new int[2])
            Assert.Equal("ok", await (await request.Post()).ReadString());

        listener.Stop();
        Assert.Equal(["closed", "closed"], await served.WaitAsync(TestClock.Patience));
    }

    private static Task<LoopbackServer> Serving(string type, byte[] body, int status = 200) =>
        LoopbackServer.Start(http =>
        {
            (http.Response.StatusCode, http.Response.ContentType) = (status, type);
            return http.Response.Body.WriteAsync(body).AsTask();
        });
}
