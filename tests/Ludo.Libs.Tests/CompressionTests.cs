using System.IO.Compression;
using System.Text;

namespace Ludo.Libs.Tests;

public sealed class CompressionTests(LibsApp app) : IClassFixture<LibsApp>
{
    private static readonly string Text = string.Join(' ', Enumerable.Range(0, 60).Select(n => n * n));

    private readonly IWS ws = app.WS;

    public static TheoryData<string, string> Codings =>
        new()
        {
            { "gzip", "gzip" },
            { "X-Gzip", "gzip" },
            { "deflate", "zlib" },
            { "deflate", "raw" },
            { "br", "br" },
            { "gzip, br", "gzip br" },
            { "br, identity, gzip", "br gzip" },
        };

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_body_is_decompressed_through_each_of_its_codings(string header, string formats)
    {
        await using var server = new RawServer(_ => Response(header, Compress(Text, formats)));
        using var reply = await ws.Url(server.Url).Get();

        Assert.Equal(Text, await reply.ReadString());
        Assert.False(reply.Headers.ContainsKey("Content-Encoding"));
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_body_with_no_length_that_is_cut_anywhere_never_gives_a_part_of_the_text(
        string header,
        string formats
    )
    {
        var whole = Compress(Text, formats);
        await using var server = new RawServer(path => Response(header, whole[..int.Parse(path[1..], null)]));

        for (var length = 1; length < whole.Length; length++)
        {
            using var reply = await ws.Url($"{server.Url}/{length}").Get();
            var failure = await Record.ExceptionAsync(() => reply.ReadString());

            // An inner coding can be whole although the outer one lacks its trailer.
            if (failure is null && formats.Contains(' '))
                Assert.Equal(Text, await reply.ReadString());
            else
                Assert.IsType<HttpRequestException>(failure);
        }
    }

    [Fact]
    public async Task A_stream_that_is_cut_short_fails_too()
    {
        await using var server = new RawServer(_ => Response("gzip", Compress(Text, "gzip")[..80]));
        using var reply = await ws.Url(server.Url).Get();
        await using var body = await reply.ReadStream();

        await Assert.ThrowsAsync<HttpIOException>(() => body.CopyToAsync(Stream.Null));
    }

    [Fact]
    public async Task Several_gzip_members_are_one_body_and_no_body_is_an_empty_one()
    {
        byte[] members = [.. Compress("one ", "gzip"), .. Compress("two", "gzip")];
        await using var server = new RawServer(path => Response("gzip", path == "/none" ? [] : members));
        using var joined = await ws.Url(server.Url).Get();
        using var empty = await ws.Url(server.Url + "/none").Get();

        Assert.Equal("one two", await joined.ReadString());
        Assert.Equal("", await empty.ReadString());
    }

    [Fact]
    public async Task A_body_in_an_unknown_coding_is_given_as_it_is_with_its_header()
    {
        await using var server = new RawServer(_ => Response("zstd, gzip", Compress("packed", "gzip")));
        using var reply = await ws.Url(server.Url).Get();

        Assert.Equal("packed", await reply.ReadString());
        Assert.Equal("zstd", reply.Headers.ContentEncoding);
    }

    [Fact]
    public async Task A_body_with_too_many_codings_is_refused()
    {
        await using var server = new RawServer(_ => Response("br, br, br, br", Compress(Text, "br br br br")));

        await Assert.ThrowsAsync<HttpRequestException>(() => ws.Url(server.Url).Get());
    }

    [Theory]
    [InlineData("/negotiated")]
    [InlineData("/stored")]
    public async Task A_range_gives_the_bytes_that_were_asked_for(string path)
    {
        await using var server = await LoopbackServer.Start(http =>
        {
            var isCompressed =
                http.Request.Path == "/stored" || $"{http.Request.Headers.AcceptEncoding}".Contains("gzip");
            if (isCompressed)
                http.Response.Headers.ContentEncoding = "gzip";
            var content = Compress(Text, isCompressed ? "gzip" : "");
            return Results.Bytes(content, enableRangeProcessing: true).ExecuteAsync(http);
        });
        using var reply = await ws.Url(server.Url + path).WithHeader("Range", "bytes=20-29").Get();

        Assert.Equal(Compress(Text, path == "/stored" ? "gzip" : "")[20..30], await reply.ReadBytes());
    }

    private static byte[] Response(string coding, byte[] body)
    {
        var head = $"HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Encoding: {coding}\r\n\r\n";
        return [.. Encoding.ASCII.GetBytes(head), .. body];
    }

    private static byte[] Compress(string text, string formats)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        foreach (var format in formats.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var output = new MemoryStream();
            using (var encoder = Encoder(output, format))
                encoder.Write(bytes);
            bytes = output.ToArray();
        }

        return bytes;
    }

    private static Stream Encoder(Stream output, string format) =>
        format switch
        {
            "gzip" => new GZipStream(output, CompressionLevel.Optimal),
            "zlib" => new ZLibStream(output, CompressionLevel.Optimal),
            "raw" => new DeflateStream(output, CompressionLevel.Optimal),
            _ => new BrotliStream(output, CompressionLevel.Optimal),
        };
}
