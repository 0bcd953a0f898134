using System.Net;

namespace Ludo.Libs;

/// <summary>Asks for compressed bodies, and decompresses them.</summary>
/// <remarks>
/// .NET's own takes a truncated body for a whole one, undoes only the last coding, and breaks ranges.
/// </remarks>
internal sealed class DecompressionHandler : DelegatingHandler
{
    // Each coding multiplies the size that a small body can grow to.
    private const int MaxCodings = 3;

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        // A range counts the bytes as they are sent, and a part of a compressed body cannot be decompressed.
        var headers = request.Headers;
        if (!headers.NonValidated.Contains("Accept-Encoding"))
        {
            var wantsRange = headers.NonValidated.Contains("Range");
            headers.TryAddWithoutValidation("Accept-Encoding", wantsRange ? "identity" : "gzip, deflate, br");
        }

        var response = await base.SendAsync(request, cancellationToken);
        if (!response.Content.Headers.NonValidated.Contains("Content-Encoding") || IsPartial(response))
            return response;
        try
        {
            await Decompress(response, cancellationToken);
            return response;
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    private static bool IsPartial(HttpResponseMessage response)
    {
        var isWhole = response.Content.Headers.ContentRange is { From: 0 } range && range.To == range.Length - 1;
        return response.StatusCode == HttpStatusCode.PartialContent && !isWhole;
    }

    // The codings are listed in the order in which they were applied. An unknown one stays, and so does its header.
    private static async Task Decompress(HttpResponseMessage response, CancellationToken cancellationToken)
    {
        var sent = response.Content;
        var codings = sent.Headers.ContentEncoding.Select(name => name.ToLowerInvariant()).ToList();
        codings.RemoveAll(coding => coding == "identity");
        var remaining = codings.FindLastIndex(coding => !DecompressionStream.Supports(coding)) + 1;
        if (remaining == codings.Count)
            return;
        if (codings.Count > MaxCodings)
        {
            throw new HttpRequestException(
                HttpRequestError.InvalidResponse,
                $"The response is compressed more than {MaxCodings} times over."
            );
        }

        var body = await sent.ReadAsStreamAsync(cancellationToken);
        for (var i = codings.Count - 1; i >= remaining; i--)
            body = new DecompressionStream(body, codings[i]);
        var content = new StreamContent(body);
        foreach (var (name, values) in sent.Headers.NonValidated)
            content.Headers.TryAddWithoutValidation(name, values);
        content.Headers.Remove("Content-Length");
        content.Headers.Remove("Content-Encoding");
        foreach (var coding in codings.Take(remaining))
            content.Headers.ContentEncoding.Add(coding);
        response.Content = content;
    }
}
