using Header = System.Collections.Generic.KeyValuePair<string, Microsoft.Extensions.Primitives.StringValues>;

namespace Ludo;

/// <summary>
/// A response in the cache. Its key names the build that wrote it, so its layout needs no version of its own.
/// </summary>
/// <param name="AbsentHeaders">
/// What the application looked for in the request and did not find. It is only for requests that lack the same.
/// </param>
/// <param name="SetByAction">The headers that are set again before the <c>[After]</c> methods run.</param>
/// <param name="SetByResult">Those that are set again as it is sent.</param>
/// <param name="Body">Its content.</param>
internal sealed record CachedResponse(
    string[] AbsentHeaders,
    Header[] SetByAction,
    Header[] SetByResult,
    ReadOnlyMemory<byte> Body
) : IResult, IStatusCodeHttpResult
{
    public int? StatusCode => StatusCodes.Status200OK;

    public static CachedResponse Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        string[] Texts() => [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString())];
        Header[] Headers() => Array.ConvertAll(Texts(), name => new Header(name, Texts()));
        return new CachedResponse(Texts(), Headers(), Headers(), bytes.AsMemory((int)reader.BaseStream.Position));
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream(Body.Length + 256);
        using var writer = new BinaryWriter(bytes);
        void Texts(IReadOnlyCollection<string?> texts)
        {
            writer.Write7BitEncodedInt(texts.Count);
            foreach (var text in texts)
                writer.Write(text ?? "");
        }

        Texts(AbsentHeaders);
        foreach (var headers in new[] { SetByAction, SetByResult })
        {
            Texts(Array.ConvertAll(headers, header => header.Key));
            foreach (var header in headers)
                Texts(header.Value);
        }

        writer.Write(Body.Span);
        return bytes.ToArray();
    }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        foreach (var (name, values) in SetByResult)
            httpContext.Response.Headers[name] = values;
        httpContext.Response.ContentLength = Body.Length;
        return httpContext.Response.BodyWriter.WriteAsync(Body).AsTask();
    }
}
