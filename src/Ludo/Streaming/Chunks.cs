using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo;

/// <summary>
/// Writes a response piece by piece. Each piece is sent at once, and waits while the client is behind.
/// </summary>
internal static class Chunks
{
    private const int MaxWriteLength = 32 * 1024;

    /// <summary>Sets the headers of a streamed response, unless it has begun.</summary>
    public static void Prepare(HttpResponse response, string contentType)
    {
        if (response.HasStarted)
            return;
        response.ContentType ??= ContentTypes.WithCharset(contentType);
        response.Headers.XContentTypeOptions = "nosniff";

        // Neither compression nor nginx may hold a piece back.
        response.Headers["X-Accel-Buffering"] = "no";
        response.HttpContext.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
    }

    /// <summary>
    /// Sends the headers, and ends the action. Kestrel discards what follows them, so nothing else would stop one that
    /// has no end.
    /// </summary>
    public static async Task RespondToHead(HttpResponse response)
    {
        await response.StartAsync();
        throw new HeadResponseSentException();
    }

    public static async Task Write(HttpContext http, string text, CancellationToken cancellation)
    {
        var bytes = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(text));
        await Write(http, bytes.AsMemory(0, Encoding.UTF8.GetBytes(text, bytes)), cancellation);
        ArrayPool<byte>.Shared.Return(bytes);
    }

    public static async Task Write(HttpContext http, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        // Kestrel takes writes to a client that has left in silence, which would let the producer run on.
        var aborted = http.RequestAborted;
        aborted.ThrowIfCancellationRequested();
        var output = http.Response.BodyWriter;
        do
        {
            var piece = bytes[..Math.Min(bytes.Length, MaxWriteLength)];
            bytes = bytes[piece.Length..];
            output.Write(piece.Span);
            await output.FlushAsync(cancellation);
            aborted.ThrowIfCancellationRequested();
        } while (!bytes.IsEmpty);
    }
}

/// <summary>A response made of the items of a sequence.</summary>
internal sealed class ChunkedResult<T>(
    IAsyncEnumerable<T> items,
    Func<HttpContext, T, CancellationToken, Task> write,
    string contentType,
    string? name
) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        Chunks.Prepare(response, contentType);
        if (name is not null)
            response.Headers.ContentDisposition = HeaderText.Disposition(name, inline: false);
        if (HttpMethods.IsHead(httpContext.Request.Method))
        {
            await response.StartAsync();
            return;
        }

        // The headers go with the first item, so that a failure before it is an ordinary 500.
        await using var producer = new Producer<T>(items, httpContext.Abort, httpContext.RequestAborted, default);
        while (await producer.MoveNext())
            await write(httpContext, producer.Current, default);
    }
}
