using System.Net;
using System.Net.ServerSentEvents;

namespace Ludo.Async.Tests;

public sealed class StreamingTests
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /{action} Feeds.{action}",
            ["app/Probe.cs"] = Probe.Source,
            ["app/views/row.csv"] = "#{params string name /}${name},1\n",
            ["app/Feeds.cs"] = """
                using System.Net.ServerSentEvents;
                using System.Runtime.CompilerServices;

                public sealed class Feeds(Steps steps, Gate gate, IStreams streams) : Controller
                {
                    [Catch] public IResult Apologise(InvalidDataException error) => Text("sorry");

                    public IResult Pieces(bool early) => Chunked(Two(early), "text/csv", "a.csv");
                    public IResult Never(bool first) => Chunked(Waiting(first));
                    public IResult Sheet() => Chunked(new[] { "=1+1", "a,b" }.Select(name => Views.Row(name).Render()), "text/csv");
                    public IResult Room() => Events(streams.Get<string>("room").Subscribe(LastEventId));
                    public IResult News() => Events(streams.Get<string>("room").Subscribe());
                    public IResult Typed() => Events(new[] { new SseItem<int[]>([1], "sum") { EventId = "a" } }.ToAsyncEnumerable());
                    public async Task<IResult> Poll(long after) => Json(await streams.Get<string>("room").Next(after, Aborted));

                    public async Task ByHand()
                    {
                        await WriteChunk("one\n");
                        await WriteChunk(await gate.Task);
                    }

                    public async Task Flood()
                    {
                        var (piece, sent) = (new byte[1 << 20], 0);
                        try
                        {
                            for (; ; sent++)
                            {
                                var write = WriteChunk(piece);
                                if (!write.IsCompleted) steps.Report($"waits after {sent}");
                                await write;
                            }
                        }
                        finally
                        {
                            steps.Report("stopped");
                        }
                    }

                    private async IAsyncEnumerable<string> Two(bool early)
                    {
                        if (early) throw new FormatException("broken");
                        yield return "one\n";
                        yield return await gate.Task;
                    }

                    private async IAsyncEnumerable<string> Waiting(bool first, [EnumeratorCancellation] CancellationToken cancellation = default)
                    {
                        try
                        {
                            if (first) yield return "one\n";
                            steps.Report("waiting");
                            await foreach (var item in streams.Get<string>("silent").Subscribe(0, cancellation)) yield return item.Data;
                        }
                        finally
                        {
                            steps.Report("cleaned up");
                        }
                    }
                }
                """,
        }.Compile()
    );

    [Theory]
    [InlineData("/pieces", DecompressionMethods.None)]
    [InlineData("/pieces", DecompressionMethods.GZip)]
    [InlineData("/byHand", DecompressionMethods.Brotli)]
    public async Task A_chunk_reaches_the_client_when_it_is_written_also_compressed(
        string path,
        DecompressionMethods compression
    )
    {
        await using var probe = await Probe.Start(Compiled, "--http.compression=true");
        using var client = new HttpClient(
            new SocketsHttpHandler { AutomaticDecompression = compression, UseProxy = false }
        )
        {
            BaseAddress = probe.App.Address,
        };

        using var reader = new StreamReader(await client.GetStreamAsync(path));
        Assert.Equal("one", await reader.ReadLineAsync());
        probe.Gate.SetResult("twö");

        Assert.Equal("twö", await reader.ReadToEndAsync());
        Assert.Equal("gzip", (await probe.App.Get(path, "Accept-Encoding: gzip"))["Content-Encoding"]);
    }

    [Theory]
    [InlineData("/pieces")]
    [InlineData("/byHand")]
    public async Task A_failure_in_mid_stream_cuts_the_connection_and_is_logged_even_if_caught(string path)
    {
        await using var probe = await Probe.Start(Compiled);

        using var reader = new StreamReader(await probe.App.Client.GetStreamAsync(path));
        Assert.Equal("one", await reader.ReadLineAsync());
        probe.Gate.SetException(new InvalidDataException("disk gone"));

        await Assert.ThrowsAnyAsync<IOException>(reader.ReadToEndAsync);
        Assert.Contains("disk gone", Assert.Single(probe.App.Log.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failure_before_the_first_chunk_is_an_ordinary_500()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = await probe.App.Get("/pieces?early=true");

        Assert.Equal((500, null), (reply.Status, reply["Content-Disposition"]));
    }

    [Theory]
    [InlineData("/byHand")]
    [InlineData("/never")]
    [InlineData("/room")]
    public async Task Head_gets_the_headers_of_a_stream_without_end_and_leaves_the_connection_usable(string path)
    {
        await using var probe = await Probe.Start(Compiled);

        var replies = await probe.App.Exchange(
            $"HEAD {path} HTTP/1.1\r\nHost: a\r\n\r\nGET /typed HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"
        );

        Assert.All(replies.Split("\r\n\r\n")[..2], head =>
            Assert.StartsWith("HTTP/1.1 200", head, StringComparison.Ordinal)
        );
        await probe.ExpectQuietLog();
    }

    [Fact]
    public async Task A_streamed_cell_that_starts_like_a_formula_stays_text()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = await probe.App.Get("/sheet");

        Assert.Equal(("'=1+1,1\n\"a,b\",1\n", "text/csv; charset=utf-8"), (reply.Body, reply["Content-Type"]));
    }

    [Fact]
    public async Task A_client_that_reads_nothing_holds_the_producer_back_and_stops_it_by_leaving()
    {
        await using var probe = await Probe.Start(Compiled);
        using var client = new System.Net.Sockets.TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, probe.App.Address.Port);

        await client.GetStream().WriteAsync("GET /flood HTTP/1.1\r\nHost: a\r\n\r\n"u8.ToArray());
        var step = await probe.Next();
        Assert.InRange(int.Parse(step["waits after ".Length..], null), 0, 64);
        client.Close();

        // How many more pieces it writes before the close is noticed depends on the thread pool.
        while (step.StartsWith("waits", StringComparison.Ordinal))
            step = await probe.Next();
        Assert.Equal("stopped", step);
        await probe.ExpectQuietLog();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_client_that_leaves_before_or_after_the_first_chunk_cancels_the_producer_once(bool first)
    {
        await using var probe = await Probe.Start(Compiled);
        using var leave = new CancellationTokenSource();

        var reply = probe.App.Client.GetStringAsync($"/never?first={first}", leave.Token);
        await probe.Expect("waiting");
        await leave.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reply);
        await probe.Expect("cleaned up");
        await probe.ExpectQuietLog();
        Assert.False(probe.HasStep);
    }

    [Fact]
    public async Task Server_sent_events_resume_after_the_last_event_id_and_text_cannot_forge_a_field()
    {
        await using var probe = await Probe.Start(Compiled);
        var room = probe.Streams.Get<string>("room");
        var seen = await room.Publish("seen");
        await room.Publish("a\n\nevent: forged\r\nid: 1\r b");
        probe.App.Client.DefaultRequestHeaders.Add("Last-Event-ID", $"{seen}");

        var body = await probe.App.Client.GetStreamAsync("/room");
        await room.Publish("live");

        Assert.Equal(
            [($"{seen + 1}", "message", "a\n\nevent: forged\nid: 1\n b"), ($"{seen + 2}", "message", "live")],
            await SseParser
                .Create(body)
                .EnumerateAsync()
                .Take(2)
                .Select(item => (item.EventId, item.EventType, item.Data))
                .ToListAsync()
        );
    }

    [Theory]
    [InlineData("/room")]
    [InlineData("/news")]
    public async Task Nothing_is_lost_when_the_connection_drops_before_the_first_event(string path)
    {
        await using var probe = await Probe.Start(Compiled);
        var room = probe.Streams.Get<string>("room");
        var before = await room.Publish("before");
        using (var dropped = new StreamReader(await probe.App.Client.GetStreamAsync(path)))
            Assert.Equal($"id: {before}", await dropped.ReadLineAsync());

        await room.Publish("in the gap");
        probe.App.Client.DefaultRequestHeaders.Add("Last-Event-ID", $"{before}");
        var resumed = await probe.App.Client.GetStreamAsync(path);
        await room.Publish("live");

        Assert.Equal("in the gap", (await SseParser.Create(resumed).EnumerateAsync().FirstAsync()).Data);
    }

    [Fact]
    public async Task A_quiet_event_source_gets_heartbeats_and_ends_in_good_order_when_the_application_stops()
    {
        await using var probe = await Probe.Start(Compiled);
        using var reader = new StreamReader(await probe.App.Client.GetStreamAsync("/room"));

        await probe.Time.Pass("15s");
        await probe.Time.WaitForTimer("15s");
        await probe.ExpectQuietLog();

        Assert.Matches("^id: [0-9]+\n\n:\n\n$", await reader.ReadToEndAsync());
    }

    [Fact]
    public async Task An_event_can_have_its_own_type_and_id()
    {
        await using var probe = await Probe.Start(Compiled);

        var reply = await probe.App.Get("/typed");

        Assert.Equal(
            (":\n\nevent: sum\ndata: [1]\nid: a\n\n", "text/event-stream; charset=utf-8"),
            (reply.Body, reply["Content-Type"])
        );
    }

    [Fact]
    public async Task A_reader_from_before_the_archive_is_told_so_by_its_transport()
    {
        await using var probe = await Probe.Start(Compiled);
        var id = await probe.Streams.Get<string>("room").Publish("new");

        Assert.Equal($$"""200 [{"id":{{id}},"data":"new"}]""", $"{await probe.App.Get("/poll?after=0")}");
        Assert.Equal(410, (await probe.App.Get("/poll?after=5")).Status);
        Assert.Matches(
            "^event: missed\ndata: The stream 'room'.*\nid: 0\n\n",
            (await probe.App.Get("/room", "Last-Event-ID: 5")).Body
        );
        await probe.ExpectQuietLog();
    }
}
