using System.IO.Pipelines;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Ludo.Templates.Tests;

public sealed class SendingTests
{
    private const string Rows =
        "#{list rows}<tr><td>${_}</td><td>a row of a long table, with some text in it</td></tr>#{/list}";

    [Fact]
    public async Task An_ordinary_page_is_sent_whole_with_its_length()
    {
        var view = new Site { ["page.html"] = "é${request.Method}" }.Evaluate<View>("Views.Page()");
        var (http, body) = Request();
        http.Response.StatusCode = 404;
        await view.ExecuteAsync(http);
        Assert.Equal(
            (404, "text/html; charset=utf-8", 5L),
            (http.Response.StatusCode, http.Response.ContentType, http.Response.ContentLength)
        );
        Assert.Equal("éGET", Encoding.UTF8.GetString(body.ToArray()));

        (http, _) = Request();
        await view.WithStatus(422).ExecuteAsync(http);
        Assert.Equal(422, http.Response.StatusCode);
        Assert.Null(view.StatusCode);
    }

    [Fact]
    public async Task A_failure_before_the_first_piece_leaves_the_response_untouched()
    {
        var view = new Site { ["page.html"] = "#{list 1..100}text#{/list}${int.Parse('x')}" }.Evaluate<View>(
            "Views.Page().WithStatus(201)"
        );
        var (http, body) = Request();
        await Assert.ThrowsAsync<FormatException>(() => view.ExecuteAsync(http));
        Assert.Equal((200, 0, 0L), (http.Response.StatusCode, http.Response.Headers.Count, body.Length));
    }

    [Theory]
    [InlineData(Rows, true)]
    [InlineData("#{extends 'main.html' /}#{set title:'t' /}" + Rows + "#{set 'foot'}f#{/set}", true)]
    [InlineData("#{extends 'main.html' /}%{ var t = 1 }%#{if t}#{set title:t /}#{/if}#{box}" + Rows + "#{/box}", true)]
    [InlineData(
        "#{extends 'main.html' /}%{ foreach (var row in rows) { }%${row}, a row of a long table, with some "
            + "more text in it%{ } }%",
        true
    )]
    [InlineData(
        "%{ foreach (var row in rows) { if (row > 0) { }%${row}, a row of a long table, "
            + "with some more text in it%{ } } }%",
        true
    )]
    [InlineData("#{select 'a', items:rows.Select(row => row + ', one of many options') /}", true)]
    [InlineData(
        "#{extends 'main.html' /}#{list rows}${_}, a row of a long table, with some more text in it#{set "
            + "title:_ /}#{/list}",
        false
    )]
    public async Task A_long_page_goes_in_pieces_and_waits_for_the_client(string template, bool streams)
    {
        var page = new Site
        {
            ["main.html"] = "<title>#{get 'title' /}</title>#{doLayout /}#{get 'foot' /}",
            ["tags/box.html"] = "<table>#{doBody /}</table>",
            ["page.html"] = "#{params IEnumerable<int> rows /}" + template,
        }.Evaluate<Func<IEnumerable<int>, View>>("(Func<IEnumerable<int>, View>)Views.Page");
        var read = 0;
        var pipe = new Pipe();
        var http = new DefaultHttpContext { Response = { Body = pipe.Writer.AsStream() } };

        var sending = page(Enumerable.Range(1, 10_000).Select(row => read = row)).ExecuteAsync(http);
        Assert.False(sending.IsCompleted);
        Assert.Equal(streams, read < 2_000);

        using var reader = new StreamReader(pipe.Reader.AsStream());
        var received = reader.ReadToEndAsync();
        await sending;
        await pipe.Writer.CompleteAsync();
        Assert.Equal(page(Enumerable.Range(1, 10_000)).Render(), await received);
        Assert.Null(http.Response.ContentLength);
    }

    // Kestrel takes each write to a closed connection at once, and reports the close through work that
    // waits for a thread.
    [Theory]
    [InlineData(Rows)]
    [InlineData("#{set 'held'}" + Rows + "#{/set}")]
    public async Task A_page_stops_after_its_client_has_left_even_if_no_other_thread_is_free(string template)
    {
        var page = PageOfRows(template);
        using var closed = new CancellationTokenSource();
        var http = new DefaultHttpContext { RequestAborted = closed.Token };
        var thread = new OneThread();
        var read = 0;

        thread.Post(_ => closed.Cancel(), null);
        var sending = thread.Run(() => page(Enumerable.Range(1, 200_000).Select(row => read = row)).ExecuteAsync(http));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
        Assert.InRange(read, 1, 20_000);
    }

    [Fact]
    public async Task A_long_page_stops_at_its_first_piece_for_a_HEAD_request()
    {
        var (http, body) = Request();
        http.Request.Method = "HEAD";
        var read = 0;

        await PageOfRows(Rows)(Enumerable.Range(1, 200_000).Select(row => read = row)).ExecuteAsync(http);

        Assert.InRange(read, 1, 2_000);
        Assert.Equal("text/html; charset=utf-8", http.Response.ContentType);
        Assert.Null(http.Response.ContentLength);
        Assert.Equal(0, body.Length);
    }

    [Theory]
    [InlineData("", "text/html")]
    [InlineData("*/*", "text/html")]
    [InlineData("image/png", "text/html")]
    [InlineData("text/plain, */*", "text/plain")]
    [InlineData("text/html;q=0.2, application/json;q=0.5", "application/json")]
    [InlineData("text/html;q=0, */*", "application/json")]
    [InlineData("text/csv", "text/csv")]
    public async Task A_request_picks_among_the_formats_of_a_view(string accept, string type)
    {
        var (http, body) = Request();
        http.Request.Headers.Accept = accept;
        var site = new Site
        {
            ["page.html"] = "text/html",
            ["page.txt"] = "text/plain",
            ["page.json"] = "application/json",
            ["page.csv"] = "text/csv",
        };
        await site.Evaluate<View>("Views.Page()").ExecuteAsync(http);
        Assert.Equal(type, Encoding.UTF8.GetString(body.ToArray()));
        Assert.StartsWith(type, http.Response.ContentType);
        Assert.Equal("Accept", http.Response.Headers.Vary);
    }

    [Theory]
    [InlineData("csv", "${'=é,1'},b", "\uFEFF\"'=é,1\",b")]
    [InlineData("csv", "\"${'=é'}\",b", "\uFEFF\"'=é\",b")]
    [InlineData("txt", "é", "é")]
    public async Task A_byte_order_mark_stands_before_the_first_field_of_CSV(string format, string text, string sent)
    {
        var (http, body) = Request();
        var site = new Site { ["page." + format] = text };
        await site.Evaluate<View>("Views.Page().WithByteOrderMark()").ExecuteAsync(http);
        Assert.Equal(Encoding.UTF8.GetBytes(sent), body.ToArray());
    }

    private static Func<IEnumerable<int>, View> PageOfRows(string template) =>
        new Site { ["page.html"] = "#{params IEnumerable<int> rows /}" + template }.Evaluate<
            Func<IEnumerable<int>, View>
        >("(Func<IEnumerable<int>, View>)Views.Page");

    private static (DefaultHttpContext Http, MemoryStream Body) Request()
    {
        var body = new MemoryStream();
        return (new DefaultHttpContext { Request = { Method = "GET" }, Response = { Body = body } }, body);
    }

    /// <summary>Runs work in the order in which it comes, as a thread pool with one thread does.</summary>
    private sealed class OneThread : SynchronizationContext
    {
        private readonly Queue<Action> waiting = new();

        public override void Post(SendOrPostCallback d, object? state) => waiting.Enqueue(() => d(state));

        public Task Run(Func<Task> start)
        {
            var before = Current;
            SetSynchronizationContext(this);
            var task = start();
            while (waiting.TryDequeue(out var work))
                work();
            SetSynchronizationContext(before);
            return task;
        }
    }
}
