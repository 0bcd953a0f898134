using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Net.WebSockets;
using System.Runtime.ExceptionServices;
using System.Text.Json;
using Ludo.Extensibility;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Ludo.Testing;

/// <summary>
/// One visitor of an application under test. It keeps cookies, follows redirects, and sends the session's token with
/// what changes something.
/// </summary>
/// <remarks>It reaches nothing but its application: a redirect to another site is returned as it is.</remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its application closes it.")]
public sealed class TestClient
{
    private const int MaxRedirects = 20;

    private readonly TestApp app;
    private readonly CookieJar jar;
    private readonly ConcurrentQueue<IDisposable> disposables = new();
    private readonly HttpMessageInvoker plain;
    private readonly HttpMessageInvoker secure;

    internal TestClient(TestApp app)
    {
        this.app = app;
        jar = new CookieJar(app);
        plain = CreateInvoker(MemoryTransport.Port);
        secure = CreateInvoker(MemoryTransport.SecurePort);
        Session = new TestSession(jar, app.Address);
    }

    /// <summary>Headers for every request, such as <c>Accept-Language</c>.</summary>
    public IDictionary<string, string> Headers { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Its cookies.</summary>
    public CookieContainer Cookies => jar.Cookies;

    /// <summary>Its session.</summary>
    public TestSession Session { get; }

    /// <summary>Whether it follows redirects. The default is true.</summary>
    public bool FollowsRedirects { get; set; } = true;

    /// <summary>
    /// Whether an action's exception is thrown in the test, which is the default, or gives the 500 page.
    /// </summary>
    public bool ThrowsFailures { get; set; } = true;

    internal JsonSerializerOptions Json => app.Get<IOptions<JsonOptions>>().Value.SerializerOptions;

    /// <summary>Requests a page.</summary>
    public Task<TestResponse> Get(Link link) => Send("GET", link);

    /// <summary>Posts fields, as multipart if one is a <see cref="TestFile"/>.</summary>
    public Task<TestResponse> Post(Link link, Fields? fields = null)
    {
        HttpContent? content = null;
        if (fields?.Pairs.ToList() is { } pairs)
        {
            var hasFile = pairs.Exists(pair => pair.Value is TestFile);
            content = hasFile ? Fields.Multipart(pairs) : Fields.UrlEncoded(pairs);
        }

        return Send("POST", link, content);
    }

    /// <summary>Sends a value as JSON, written as the application would write it.</summary>
    public Task<TestResponse> SendJson<T>(string method, Link link, T value) =>
        Send(
            method,
            link,
            new StringContent(JsonSerializer.Serialize(value, Json), new MediaTypeHeaderValue("application/json"))
        );

    /// <summary>Sends any request.</summary>
    public Task<TestResponse> Send(string method, Link link, HttpContent? content = null) =>
        Exchange(method, link.In(app), content, null);

    /// <summary>
    /// Requests a response that streams, such as server-sent events, and returns it as soon as its headers are there.
    /// </summary>
    public Task<HttpResponseMessage> Open(Link link) =>
        WithTimeout($"GET {link.In(app).PathAndQuery} got no response", async timeout =>
        {
            var response = await SendOnce("GET", link.In(app), null, null, null, timeout);
            disposables.Enqueue(response);
            return response;
        });

    /// <summary>Opens a WebSocket, with this visitor's cookies.</summary>
    /// <exception cref="WebSocketException">The application refused it. The message has the status.</exception>
    public Task<TestSocket> OpenSocket(Link link) => WithTimeout("The WebSocket has not opened", async timeout =>
        {
            var url = link.In(app);
            var socket = new ClientWebSocket();
            disposables.Enqueue(socket);
            foreach (var (name, value) in HeadersFor(url))
                socket.Options.SetRequestHeader(name, value);
            await socket.ConnectAsync(
                new UriBuilder(url) { Scheme = Uri.UriSchemeWs }.Uri,
                IsSecure(url) ? secure : plain,
                timeout
            );
            return new TestSocket(socket, this);
        });

    /// <summary>
    /// Sends a request and follows its redirects. One that a page makes has only the token that the page gave it.
    /// </summary>
    internal Task<TestResponse> Exchange(string method, Uri url, HttpContent? content, Uri? fromPage) =>
        WithTimeout($"{method} {url.PathAndQuery} got no response", async timeout =>
        {
            var logged = app.Recorder.Count;
            var flash = new Dictionary<string, string>();
            using var queries = app.Queries.Open();
            for (var redirects = 0; redirects <= MaxRedirects; redirects++)
            {
                using var response = await SendOnce(method, url, content, fromPage, queries, timeout);
                var body = await response.Content.ReadAsByteArrayAsync(timeout);
                if (
                    ThrowsFailures
                    && response.StatusCode == HttpStatusCode.InternalServerError
                    && app.Recorder.FailureSince(logged) is { } failure
                )
                    ExceptionDispatchInfo.Throw(failure);

                var pendingFlash = jar.RequestTo(CookieUrl(url)).GetFlash();
                foreach (var key in pendingFlash.Keys)
                    flash[key] = pendingFlash[key]!;
                var isRedirect = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308;
                var next = isRedirect && response.Headers.Location is { } location ? new Uri(url, location) : null;
                if (next is null || !FollowsRedirects || !(next.Authority == url.Authority || app.Owns(next)))
                    return new TestResponse(this, url, response, body, flash, queries);

                var keepsMethod =
                    (int)response.StatusCode >= 307
                    || method == "HEAD"
                    || (method != "POST" && response.StatusCode != HttpStatusCode.SeeOther);
                if (!keepsMethod)
                {
                    method = "GET";
                    content = null;
                }

                url = next;
            }

            throw new HttpRequestException(
                $"After {MaxRedirects} redirects the application still redirects, now to {url.PathAndQuery}."
            );
        });

    internal async Task<T> WithTimeout<T>(string timeoutMessage, Func<CancellationToken, Task<T>> work)
    {
        using var timeout = new CancellationTokenSource(app.WaitTimeout);
        try
        {
            return await work(timeout.Token);
        }
        catch (Exception) when (timeout.IsCancellationRequested)
        {
            throw app.TimeoutError(timeoutMessage);
        }
    }

    internal IReadOnlyList<string> WaitForQueries(QueryLog queries) =>
        queries.WaitForAll(app.WaitTimeout)
        ?? throw app.TimeoutError("The queries are not all known, since the request has not ended");

    internal void Close()
    {
        foreach (var disposable in disposables.Append(plain).Append(secure))
            disposable.Dispose();
    }

    private static bool IsSecure(Uri url) => url.Scheme is "https" or "wss";

    // The application's own base URL is another name for its address, and shares its cookies.
    private Uri CookieUrl(Uri url) => app.Owns(url) ? new UriBuilder(url) { Host = app.Address.Host }.Uri : url;

    private HttpMessageInvoker CreateInvoker(int port) =>
        new(
            new SocketsHttpHandler
            {
                ConnectCallback = (_, _) => new(app.Transport.Connect(port)),
                UseCookies = false,
                UseProxy = false,
                AllowAutoRedirect = false,
            }
        );

    private Dictionary<string, string> HeadersFor(Uri url)
    {
        var headers = new Dictionary<string, string>(Headers, StringComparer.OrdinalIgnoreCase);
        headers.TryAdd("Host", url.Authority);
        if (jar.HeaderFor(CookieUrl(url)) is { Length: > 0 } cookies)
            headers.TryAdd("Cookie", cookies);
        return headers;
    }

    private async Task<HttpResponseMessage> SendOnce(
        string method,
        Uri url,
        HttpContent? content,
        Uri? fromPage,
        QueryLog? queries,
        CancellationToken timeout
    )
    {
        var headers = HeadersFor(url);
        if (queries is not null)
            headers[QueryRecorder.Header] = queries.Id;
        if (fromPage is not null)
            headers.TryAdd("Referer", fromPage.AbsoluteUri);
        else if (method is not ("GET" or "HEAD" or "OPTIONS" or "TRACE") && jar.HeaderFor(CookieUrl(url)).Length > 0)
            headers.TryAdd("X-CSRF-Token", jar.RequestTo(CookieUrl(url)).GetSession().AuthenticityToken);

        var request = new HttpRequestMessage(
            new HttpMethod(method),
            new UriBuilder(url) { Scheme = Uri.UriSchemeHttp }.Uri
        )
        {
            Content = content,
        };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        var response = await (IsSecure(url) ? secure : plain).SendAsync(request, timeout);
        if (response.Headers.TryGetValues("Set-Cookie", out var cookies))
            jar.Store(CookieUrl(url), cookies);
        return response;
    }
}
