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

/// <summary>One visitor of an application under test. It keeps cookies, follows redirects, and sends the session's token with what changes something.</summary>
/// <remarks>It reaches nothing but its application: a redirect to another site is returned as it is.</remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its application closes it.")]
public sealed class TestClient
{
    private const int MostRedirects = 20;

    private readonly TestApp app;
    private readonly CookieJar jar;
    private readonly ConcurrentQueue<IDisposable> open = new();
    private readonly HttpMessageInvoker plain;
    private readonly HttpMessageInvoker secure;

    internal TestClient(TestApp app)
    {
        (this.app, jar) = (app, new CookieJar(app));
        (plain, secure, Session) = (Connector(MemoryTransport.Port), Connector(MemoryTransport.SecurePort), new TestSession(jar, app.Address));
    }

    /// <summary>Headers for every request, such as <c>Accept-Language</c>.</summary>
    public IDictionary<string, string> Headers { get; } = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Its cookies.</summary>
    public CookieContainer Cookies => jar.Cookies;

    /// <summary>Its session.</summary>
    public TestSession Session { get; }

    /// <summary>Whether it follows redirects. It does unless told otherwise.</summary>
    public bool FollowsRedirects { get; set; } = true;

    /// <summary>Whether an action's exception is thrown in the test, as it is unless told otherwise, or gives the 500 page.</summary>
    public bool ThrowsFailures { get; set; } = true;

    internal JsonSerializerOptions Json => app.Get<IOptions<JsonOptions>>().Value.SerializerOptions;

    /// <summary>Asks for a page.</summary>
    public Task<TestResponse> Get(Link link) => Send("GET", link);

    /// <summary>Posts fields, as multipart if one is a <see cref="TestFile"/>.</summary>
    public Task<TestResponse> Post(Link link, Fields? fields = null) => Send("POST", link, fields?.Pairs.ToList() switch
    {
        null => null,
        var pairs when pairs.Exists(pair => pair.Value is TestFile) => Fields.Multipart(pairs),
        var pairs => Fields.UrlEncoded(pairs),
    });

    /// <summary>Sends a value as JSON, written as the application would write it.</summary>
    public Task<TestResponse> SendJson<T>(string method, Link link, T value) =>
        Send(method, link, new StringContent(JsonSerializer.Serialize(value, Json), new MediaTypeHeaderValue("application/json")));

    /// <summary>Sends any request.</summary>
    public Task<TestResponse> Send(string method, Link link, HttpContent? content = null) => Exchange(method, link.In(app), content, null);

    /// <summary>Asks for a response that goes on, such as server-sent events, and gives it as soon as its headers are there.</summary>
    public Task<HttpResponseMessage> Open(Link link) => InTime($"GET {link.In(app).PathAndQuery} has had no answer", async limit =>
    {
        var response = await SendOnce("GET", link.In(app), null, null, limit);
        open.Enqueue(response);
        return response;
    });

    /// <summary>Opens a WebSocket, with this visitor's cookies.</summary>
    /// <exception cref="WebSocketException">The application refused it. The message has the status.</exception>
    public Task<TestSocket> OpenSocket(Link link) => InTime("The WebSocket has not opened", async limit =>
    {
        var (url, socket) = (link.In(app), new ClientWebSocket());
        open.Enqueue(socket);
        foreach (var (name, value) in HeadersFor(url)) socket.Options.SetRequestHeader(name, value);
        await socket.ConnectAsync(new UriBuilder(url) { Scheme = Uri.UriSchemeWs }.Uri, IsSecure(url) ? secure : plain, limit);
        return new TestSocket(socket, this);
    });

    /// <summary>Sends a request and follows its redirects. One that a page makes has only the token that the page gave it.</summary>
    internal Task<TestResponse> Exchange(string method, Uri url, HttpContent? content, Uri? fromPage) =>
        InTime($"{method} {url.PathAndQuery} has had no answer", async limit =>
        {
            var (logged, flash) = (app.Recorder.Count, new Dictionary<string, string>());
            for (var redirects = 0; redirects <= MostRedirects; redirects++)
            {
                using var response = await SendOnce(method, url, content, fromPage, limit);
                var body = await response.Content.ReadAsByteArrayAsync(limit);
                if (ThrowsFailures && response.StatusCode == HttpStatusCode.InternalServerError && app.Recorder.FailureSince(logged) is { } failure)
                    ExceptionDispatchInfo.Throw(failure);

                var carried = jar.RequestTo(Home(url)).GetFlash();
                foreach (var key in carried.Keys) flash[key] = carried[key]!;
                var next = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308 && response.Headers.Location is { } to ? new Uri(url, to) : null;
                if (next is null || !FollowsRedirects || !(next.Authority == url.Authority || app.Owns(next)))
                    return new TestResponse(this, url, response, body, flash);

                var isRepeated = (int)response.StatusCode >= 307 || method == "HEAD" || (method != "POST" && response.StatusCode != HttpStatusCode.SeeOther);
                (method, url, content) = isRepeated ? (method, next, content) : ("GET", next, null);
            }

            throw new HttpRequestException($"After {MostRedirects} redirects the application still redirects, now to {url.PathAndQuery}.");
        });

    internal async Task<T> InTime<T>(string complaint, Func<CancellationToken, Task<T>> work)
    {
        using var limit = new CancellationTokenSource(app.Patience);
        try
        {
            return await work(limit.Token);
        }
        catch (Exception) when (limit.IsCancellationRequested)
        {
            throw app.GaveUp(complaint);
        }
    }

    internal void Close()
    {
        foreach (var held in open.Append(plain).Append(secure)) held.Dispose();
    }

    private static bool IsSecure(Uri url) => url.Scheme is "https" or "wss";

    // The application's own base URL is another name for its address, and shares its cookies.
    private Uri Home(Uri url) => app.Owns(url) ? new UriBuilder(url) { Host = app.Address.Host }.Uri : url;

    private HttpMessageInvoker Connector(int port) => new(new SocketsHttpHandler
    {
        ConnectCallback = (_, _) => new(app.Transport.Connect(port)),
        UseCookies = false,
        UseProxy = false,
        AllowAutoRedirect = false,
    });

    private Dictionary<string, string> HeadersFor(Uri url)
    {
        var headers = new Dictionary<string, string>(Headers, StringComparer.OrdinalIgnoreCase);
        headers.TryAdd("Host", url.Authority);
        if (jar.HeaderFor(Home(url)) is { Length: > 0 } cookies) headers.TryAdd("Cookie", cookies);
        return headers;
    }

    private async Task<HttpResponseMessage> SendOnce(string method, Uri url, HttpContent? content, Uri? fromPage, CancellationToken limit)
    {
        var headers = HeadersFor(url);
        if (fromPage is not null) headers.TryAdd("Referer", fromPage.AbsoluteUri);
        else if (method is not ("GET" or "HEAD" or "OPTIONS" or "TRACE") && jar.HeaderFor(Home(url)).Length > 0)
            headers.TryAdd("X-CSRF-Token", jar.RequestTo(Home(url)).GetSession().AuthenticityToken);

        var request = new HttpRequestMessage(new HttpMethod(method), new UriBuilder(url) { Scheme = Uri.UriSchemeHttp }.Uri) { Content = content };
        foreach (var (name, value) in headers) request.Headers.TryAddWithoutValidation(name, value);
        var response = await (IsSecure(url) ? secure : plain).SendAsync(request, limit);
        if (response.Headers.TryGetValues("Set-Cookie", out var cookies)) jar.Keep(Home(url), cookies);
        return response;
    }
}
