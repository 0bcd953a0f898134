using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using Microsoft.AspNetCore.WebUtilities;

namespace Benchmarks;

/// <summary>Each workload written by hand on Kestrel, as fast as reasonable code gets.</summary>
public static class KestrelPeer
{
    private static readonly SearchValues<char> Special = SearchValues.Create("&<>\"'");

    public static WebApplication Build(WebApplicationBuilder builder)
    {
        var app = builder.Build();
        var sockets = ((IApplicationBuilder)app).New().UseWebSockets();
        sockets.Run(KestrelWaits.Echo);
        var echo = sockets.Build();
        app.Run(http =>
            http.Request.Path.Value switch
            {
                "/plaintext" => Plain(http.Response),
                "/json" => http.Response.WriteAsJsonAsync(
                    new Greeting("Hello, World!"),
                    BenchmarkJson.Default.Greeting
                ),
                "/page" => Page(http.Response, Row.Few),
                "/long" => Page(http.Response, Row.Many),
                "/suspended" => KestrelWaits.Suspended(http),
                "/stream" => KestrelWaits.Stream(http),
                "/echo" => echo(http),
                "/usage" => http.Response.WriteAsJsonAsync(
                    Usage.Now(http.Request.Query.ContainsKey("collect")),
                    BenchmarkJson.Default.Usage
                ),
                var path => Post(http, path),
            }
        );
        return app;
    }

    private static Task Plain(HttpResponse response)
    {
        response.ContentType = "text/plain; charset=utf-8";
        response.ContentLength = 13;
        return response.WriteAsync("Hello, World!");
    }

    private static Task Post(HttpContext http, ReadOnlySpan<char> path)
    {
        Span<Range> parts = stackalloc Range[6];
        if (
            path.Split(parts, '/') != 5
            || path[parts[1]] is not "users"
            || path[parts[3]] is not "posts"
            || !long.TryParse(path[parts[2]], out var id)
        )
        {
            http.Response.StatusCode = StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        var page = 1;
        List<string> tags = [];
        foreach (var pair in new QueryStringEnumerable(http.Request.QueryString.Value))
        {
            if (pair.EncodedName.Span is "page")
                page = int.Parse(pair.DecodeValue().Span, CultureInfo.InvariantCulture);
            else if (pair.EncodedName.Span is "tags")
                tags.Add(pair.DecodeValue().ToString());
        }

        return http.Response.WriteAsJsonAsync(
            new Post(id, path[parts[4]].ToString(), page, tags),
            BenchmarkJson.Default.Post
        );
    }

    private static async Task Page(HttpResponse response, Row[] rows)
    {
        response.ContentType = "text/html; charset=utf-8";
        await response.StartAsync();
        for (var next = 0; next < rows.Length; )
        {
            next = WritePiece(response.BodyWriter, rows, next);
            await response.BodyWriter.FlushAsync();
        }
    }

    private static int WritePiece(PipeWriter output, Row[] rows, int next)
    {
        const int LongestRow = 512;
        var buffer = output.GetSpan(rows.Length > 20 ? 32 * 1024 : 3 * 1024);
        var free = buffer;
        if (next == 0)
            Put(ref free, "<!doctype html>\n<html><head><title>Rows</title></head><body><table>\n"u8);
        for (; next < rows.Length && free.Length > LongestRow; next++)
        {
            Put(ref free, "<tr><td><a href=\"/rows/"u8);
            Put(ref free, rows[next].Id);
            Put(ref free, "\">"u8);
            Put(ref free, rows[next].Id);
            Put(ref free, "</a></td><td>"u8);
            PutEscaped(ref free, rows[next].Text);
            Put(ref free, "</td></tr>\n"u8);
        }

        if (next == rows.Length)
            Put(ref free, "</table>\n</body></html>\n"u8);
        output.Advance(buffer.Length - free.Length);
        return next;
    }

    private static void Put(ref Span<byte> free, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(free);
        free = free[bytes.Length..];
    }

    private static void Put(ref Span<byte> free, long number)
    {
        number.TryFormat(free, out var length, default, CultureInfo.InvariantCulture);
        free = free[length..];
    }

    private static void PutEscaped(ref Span<byte> free, ReadOnlySpan<char> text)
    {
        for (int at; (at = text.IndexOfAny(Special)) >= 0; text = text[(at + 1)..])
        {
            free = free[Encoding.UTF8.GetBytes(text[..at], free)..];
            Put(
                ref free,
                text[at] switch
                {
                    '&' => "&amp;"u8,
                    '<' => "&lt;"u8,
                    '>' => "&gt;"u8,
                    '"' => "&quot;"u8,
                    _ => "&#39;"u8,
                }
            );
        }

        free = free[Encoding.UTF8.GetBytes(text, free)..];
    }
}
