namespace Ludo.Dev;

/// <summary>Keeps a request that may change something from being sent twice.</summary>
/// <remarks>
/// .NET's client sends a request that has no content again when its connection closes before the response.
/// </remarks>
internal sealed class NoRetryHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (request.Method != HttpMethod.Get && request.Method != HttpMethod.Head)
            request.Content ??= new ByteArrayContent([]);
        return base.SendAsync(request, cancellationToken);
    }
}
