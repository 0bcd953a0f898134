using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace Ludo;

internal enum BodyKind
{
    None,
    UrlEncoded,
    Multipart,
    Json,
    Other,
}

/// <summary>
/// A body that has been received. The action can still read it from the request, for instance to check a signature.
/// </summary>
internal sealed record RequestBody(
    BodyKind Kind,
    ArraySegment<byte> Bytes,
    Encoding Encoding,
    List<Field>? Parts = null
)
{
    public ReadOnlyMemory<byte> Utf8 =>
        Encoding is UTF8Encoding ? Bytes : Encoding.UTF8.GetBytes(Encoding.GetString(Bytes));

    /// <summary>
    /// Why the body's values could not be read, going by its content type; null if that type is fine.
    /// </summary>
    public string? UnsupportedReason(HttpRequest request) =>
        Kind switch
        {
            BodyKind.Other => (
                request.ContentType is { } type
                    ? $"A body of the type '{type}' cannot be read here."
                    : "The body has no Content-Type."
            ) + " Send application/json, application/x-www-form-urlencoded or multipart/form-data.",
            BodyKind.UrlEncoded when Bytes.AsSpan().TrimStart(" \r\n"u8) is [(byte)'{' or (byte)'[', ..] =>
                "The body looks like JSON, but its Content-Type is that of a form. Send it as application/json.",
            _ => null,
        };

    public static BodyKind KindOf(HttpRequest request)
    {
        var isEmpty =
            request.ContentLength == 0
            || request.HttpContext.Feature<IHttpRequestBodyDetectionFeature>() is { CanHaveBody: false };
        if (isEmpty || request.Method is "GET" or "HEAD")
            return BodyKind.None;
        var type = request.ContentType.AsSpan();
        type = (type.IndexOf(';') is >= 0 and var end ? type[..end] : type).Trim();
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        if (type.Equals("application/x-www-form-urlencoded", AnyCase))
            return BodyKind.UrlEncoded;
        if (type.Equals("multipart/form-data", AnyCase))
            return BodyKind.Multipart;
        if (type.Equals("application/json", AnyCase) || type.EndsWith("+json", AnyCase))
            return BodyKind.Json;

        return BodyKind.Other;
    }

    /// <exception cref="BadHttpRequestException">It is malformed, or exceeds a limit.</exception>
    public static async ValueTask<RequestBody> Read(HttpRequest request, InputLimits limits, bool takesUploads)
    {
        var kind = KindOf(request);
        if (kind is BodyKind.None or BodyKind.Other)
            return new RequestBody(kind, ArraySegment<byte>.Empty, Encoding.UTF8);
        if (kind != BodyKind.Json && request.HttpContext.Feature<IFormFeature>()?.Form is { } form)
            return OfParts(await new MultipartBody(request, limits).Import(form));
        if (
            request.Headers.ContentEncoding is [{ } coding, ..]
            && !coding.Equals("identity", StringComparison.OrdinalIgnoreCase)
        )
            throw Unsupported($"A body with the Content-Encoding '{coding}' cannot be read. Send it as it is.");

        // An action that takes no file is not sent a gigabyte.
        var limit = kind == BodyKind.Multipart && takesUploads ? limits.Multipart : limits.Body;
        limit.Check(request.ContentLength);
        if (request.HttpContext.Feature<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server)
            server.MaxRequestBodySize = limit.Value;
        try
        {
            if (kind == BodyKind.Multipart)
                return OfParts(await new MultipartBody(request, limits).Read());
            var encoding = EncodingOf(request.ContentType);
            var bytes = await ReadAll(request, limit);
            request.Body = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
            return new RequestBody(kind, bytes, encoding);
        }
        catch (BadHttpRequestException refusal)
            when (refusal.StatusCode == StatusCodes.Status413PayloadTooLarge
                && refusal.GetType() != typeof(BadHttpRequestException)
            )
        {
            // The server's own refusal, which does not know the key.
            throw limit.Exceeded();
        }
    }

    public static Encoding EncodingOf(string? contentType)
    {
        if (
            contentType?.Contains("charset", StringComparison.OrdinalIgnoreCase) != true
            || !MediaTypeHeaderValue.TryParse(contentType, out var type)
        )
            return Encoding.UTF8;
        var name = HeaderUtilities.RemoveQuotes(type.Charset).ToString().ToLowerInvariant();
        if (name is "" or "utf-8" or "utf8" or "us-ascii")
            return Encoding.UTF8;
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw Unsupported($"The charset '{name}' is not known. Send UTF-8.");
        }
    }

    private static RequestBody OfParts(List<Field> parts) =>
        new(BodyKind.Multipart, ArraySegment<byte>.Empty, Encoding.UTF8, parts);

    private static BadHttpRequestException Unsupported(string why) =>
        new(why, StatusCodes.Status415UnsupportedMediaType);

    // Each buffer is a quarter of the next, and the last has the body's size, so all before it add only a third.
    private static int CapacityFor(long length, long expected)
    {
        var capacity = Math.Clamp(expected, length, Array.MaxLength);
        while (capacity / 4 >= length)
            capacity /= 4;
        return (int)capacity;
    }

    // Memory grows with what has arrived, never with what Content-Length promises.
    private static async ValueTask<ArraySegment<byte>> ReadAll(HttpRequest request, Limit limit)
    {
        MemoryStream? gathered = null;
        var reader = request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            var length = read.Buffer.Length + (gathered?.Length ?? 0);
            try
            {
                (length > Array.MaxLength ? limit with { Value = Array.MaxLength } : limit).Check(length);
                if (gathered is null && read.IsCompleted)
                    return read.Buffer.ToArray();
                gathered ??= new MemoryStream();
                if (length > gathered.Capacity)
                    gathered.Capacity = CapacityFor(length, request.ContentLength ?? limit.Value);
                foreach (var piece in read.Buffer)
                    gathered.Write(piece.Span);
                if (read.IsCompleted)
                    return new ArraySegment<byte>(gathered.GetBuffer(), 0, (int)length);
            }
            finally
            {
                reader.AdvanceTo(read.Buffer.End);
            }
        }
    }
}
