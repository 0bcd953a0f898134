using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Http.Features;
using Yarp.ReverseProxy.Forwarder;

namespace Ludo.Dev;

/// <summary>
/// Serves each request from the newest generation: by passing it to the application, or with the page that says what is
/// wrong.
/// </summary>
internal sealed class ProxyHandler(ReloadLoop loop, IDevTool tool) : IDisposable
{
    // A developer may sit at a breakpoint for as long as they like.
    private static readonly ForwarderRequestConfig LongTimeout = new()
    {
        Version = HttpVersion.Version11,
        ActivityTimeout = TimeSpan.FromDays(20),
    };

    private readonly HttpMessageInvoker client = new(
        new NoRetryHandler(
            new SocketsHttpHandler
            {
                UseProxy = false,
                UseCookies = false,
                AllowAutoRedirect = false,
                ActivityHeadersPropagator = null,
                RequestHeaderEncodingSelector = static (_, _) => System.Text.Encoding.UTF8,
            }
        )
    );

    public ReloadLoop Loop => loop;

    public async Task Handle(HttpContext http, IHttpForwarder forwarder)
    {
        var started = Stopwatch.GetTimestamp();
        var isPage = http.Request.Headers["Sec-Fetch-Dest"] is { Count: > 0 } destination
            ? destination == "document"
            : http.Request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
        var generation = await loop.GetCurrent(isRequest: true);
        var failure = generation.Failure;
        while (failure is null)
        {
            var error = await forwarder.SendAsync(
                http,
                generation.Address!.AbsoluteUri,
                client,
                LongTimeout,
                new PassThroughTransformer(isPage)
            );
            if (error == ForwarderError.None || http.Response.HasStarted || http.RequestAborted.IsCancellationRequested)
                break;
            failure = await loop.Crash(generation);

            // A reload came between the scan and the request. A GET is safe to retry.
            var next =
                failure is null && HttpMethods.IsGet(http.Request.Method)
                    ? await loop.GetCurrent(isRequest: true)
                    : generation;
            if (next.Address == generation.Address)
                break;
            generation = next;
            failure = next.Failure;
            http.Response.Clear();
        }

        var response = http.Response;
        if (failure is not null)
        {
            response.OnStarting(() =>
            {
                response.ContentLength = null;
                return Task.CompletedTask;
            });
            await failure.Send(http, StatusCodes.Status500InternalServerError);
        }

        if (isPage && IsFullPage(response) && !http.RequestAborted.IsCancellationRequested)
        {
            // Warnings quote the source, and the page of a failure lists them itself.
            var warnings = failure is null && DevPage.RefusalReason(http) is null ? loop.WarningsOf(generation) : [];
            await response.WriteAsync(BrowserRefresh.TagFor(generation.Snapshot, http, warnings));
        }

        tool.ShowProgress(
            $"{http.Request.Method} {RequestPath.Of(http.Request)} {response.StatusCode} "
                + $"{Stopwatch.GetElapsedTime(started).TotalMilliseconds:0} ms"
        );
    }

    public void Dispose() => client.Dispose();

    private static bool IsFullPage(HttpResponse response) =>
        response.ContentType?.StartsWith("text/html", StringComparison.OrdinalIgnoreCase) == true
        && response.StatusCode is not (204 or 206 or 304)
        && response.Headers.ContentEncoding.Count == 0
        && !response.Headers.ContentDisposition.ToString().StartsWith("attachment", StringComparison.Ordinal);

    // The application sees the target and the Host that the client sent. A page is requested in full and uncompressed,
    // so that the script can be appended.
    private sealed class PassThroughTransformer(bool isPage) : HttpTransformer
    {
        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            if (httpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget is ['/', .. var target])
                proxyRequest.RequestUri = new Uri(
                    destinationPrefix + target,
                    new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
                );
            proxyRequest.Headers.Remove(WorkerChannel.PeerHeader);
            proxyRequest.Headers.Add(WorkerChannel.PeerHeader, httpContext.Connection.RemoteIpAddress?.ToString());
            if (isPage)
                Array.ForEach(["Accept-Encoding", "If-None-Match", "If-Modified-Since"], name =>
                    proxyRequest.Headers.Remove(name)
                );
        }

        public override async ValueTask<bool> TransformResponseAsync(
            HttpContext httpContext,
            HttpResponseMessage? proxyResponse,
            CancellationToken cancellationToken
        )
        {
            var hasBody = await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
            if (isPage && IsFullPage(httpContext.Response))
                httpContext.Response.ContentLength = null;
            return hasBody;
        }
    }
}
