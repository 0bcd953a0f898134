using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Xml.Linq;

namespace Ludo.Libs;

/// <summary>
/// A request that has not been sent. Each <c>With</c> returns a new one, so a request can be stored, shared and sent
/// many times.
/// </summary>
public sealed class WSRequest
{
    private const int MaxRetries = 10;

    private readonly WSTransport transport;
    private readonly WSCall call;

    internal WSRequest(WSTransport transport, WSCall call)
    {
        this.transport = transport;
        this.call = call;
    }

    /// <summary>Where it goes, with its query.</summary>
    public Uri Url => call.Url;

    private FormBody Form => call.Form ?? FormBody.Empty;

    /// <summary>Adds a value to the query. A null value adds nothing.</summary>
    public WSRequest WithQuery(string name, object? value) =>
        value is null ? this : With(call with { Url = UrlText.AddQuery(call.Url, name, value) });

    /// <summary>Sets a header, in place of an earlier one of that name.</summary>
    /// <exception cref="ArgumentException">
    /// The value has a line break or another character that a header cannot carry.
    /// </exception>
    public WSRequest WithHeader(string name, string value)
    {
        if (value.Any(c => c is (< ' ' and not '\t') or > '~'))
            throw new ArgumentException(
                $"The value of {name} has a character that is not printable ASCII. Encode it first.",
                nameof(value)
            );
        var others = call.Headers.RemoveAll(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
        return With(call with { Headers = others.Add(new(name, value)) });
    }

    /// <summary>Sends a user and a password with the request, without waiting to be asked.</summary>
    public WSRequest WithBasicAuth(string user, string password) =>
        user.Contains(':')
            ? throw new ArgumentException(
                "Basic authentication cannot carry a user whose name has a colon.",
                nameof(user)
            )
            : WithHeader("Authorization", "Basic " + Codec.EncodeBase64($"{user}:{password}"));

    /// <summary>Sends a token, such as an OAuth 2 access token.</summary>
    public WSRequest WithBearer(string token) => WithHeader("Authorization", "Bearer " + token);

    /// <summary>
    /// Lets a function see and change the finished message, each time that one is sent to this request's own host.
    /// </summary>
    public WSRequest WithSigner(Func<HttpRequestMessage, Task> sign) => With(call with { Signer = sign });

    /// <summary>Sends the cookies of a jar, and puts the response's into it. Without a jar none are stored.</summary>
    public WSRequest WithCookies(CookieContainer jar) => With(call with { Cookies = jar });

    /// <summary>
    /// Replaces <c>ws.timeout</c>: how long to wait for the response, retries and redirects included, and then again
    /// for its body.
    /// </summary>
    public WSRequest WithTimeout(Duration timeout) =>
        timeout.TimeSpan > TimeSpan.Zero && timeout.TimeSpan.TotalDays <= 24
            ? With(call with { Timeout = timeout })
            : throw new ArgumentOutOfRangeException(
                nameof(timeout),
                "A timeout must be more than zero, and at most 24d."
            );

    /// <summary>
    /// Replaces <c>ws.maxResponseSize</c>: the maximum number of bytes of a body that are held in memory.
    /// </summary>
    public WSRequest WithMaxSize(long bytes) => With(call with { MaxSize = bytes });

    /// <summary>Follows at most this many redirects, in place of 10. With 0, a redirect is the response.</summary>
    public WSRequest WithRedirects(int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(most);
        return With(call with { Redirects = most });
    }

    /// <summary>
    /// Retries after a broken connection, or a status of 408, 429 or 5xx, with exponential backoff or as
    /// <c>Retry-After</c> asks.
    /// </summary>
    /// <remarks>A POST or a PATCH is retried only if it has an <c>Idempotency-Key</c> header.</remarks>
    public WSRequest WithRetries(int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(most);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(most, MaxRetries);
        return With(call with { Retries = most });
    }

    /// <summary>
    /// For a URL that a visitor gave: refuses this machine and private networks, also after a redirect. It uses no
    /// proxy.
    /// </summary>
    public WSRequest PublicOnly() => With(call with { IsPublicOnly = true });

    /// <summary>Adds a field to a form, which is the body. A null value adds nothing.</summary>
    public WSRequest WithField(string name, object? value) =>
        value is null ? this : With(Form with { Fields = Form.Fields.Add(new(name, UrlText.Invariant(value))) });

    /// <summary>Adds a file to the form, which makes it multipart.</summary>
    public WSRequest WithFile(string field, FileInfo file, string? contentType = null) =>
        WithFile(field, file.Name, file.OpenRead, contentType);

    /// <summary>Adds a file to the form, which makes it multipart.</summary>
    /// <param name="field">The form's name for it.</param>
    /// <param name="fileName">The file's own name.</param>
    /// <param name="open">
    /// Opens the content, such as <c>upload.OpenRead</c>. It is called each time that the request is sent, and the
    /// stream is closed.
    /// </param>
    /// <param name="contentType">By default, that of the name's extension.</param>
    public WSRequest WithFile(string field, string fileName, Func<Stream> open, string? contentType = null)
    {
        contentType ??= MimeTypes.Of(fileName) ?? MimeTypes.Unknown;
        var files = Form.Files.Add(new(field, fileName, open, contentType));
        return With(Form with { Files = files });
    }

    /// <summary>Sets the body to a value, as JSON written with the application's options.</summary>
    public WSRequest WithJson<T>(T value) =>
        WithBody(JsonSerializer.SerializeToUtf8Bytes(value, transport.Json.ContractOf<T>()), "application/json");

    /// <summary>Makes a document or an element the body.</summary>
    public WSRequest WithXml(XNode xml) => WithBody(SafeXml.Serialize(xml), "application/xml; charset=utf-8");

    /// <summary>Sets the body to a text, in the charset that the type names, else in UTF-8.</summary>
    /// <exception cref="ArgumentException">That charset lacks a character of the text.</exception>
    public WSRequest WithBody(string text, string contentType = "text/plain; charset=utf-8")
    {
        var charset = MediaTypeHeaderValue.Parse(contentType).CharSet;
        return WithBody(Charsets.Encode(text, charset ?? "utf-8"), contentType);
    }

    /// <summary>Makes bytes the body.</summary>
    public WSRequest WithBody(ReadOnlyMemory<byte> bytes, string contentType) =>
        With(() => new ReadOnlyMemoryContent(bytes), contentType);

    /// <summary>Sets the body to a stream, which is not held in memory.</summary>
    /// <param name="open">
    /// Opens the content. It is called each time that the request is sent, and the stream is closed.
    /// </param>
    /// <param name="contentType">Its type.</param>
    public WSRequest WithBody(Func<Stream> open, string contentType) =>
        With(() => new StreamContent(open()), contentType);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Get(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Get, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Post(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Post, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Put(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Put, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Patch(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Patch, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Delete(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Delete, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Head(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Head, cancellationToken);

    /// <inheritdoc cref="Send"/>
    public Task<WSResponse> Options(CancellationToken cancellationToken = default) =>
        Send(HttpMethod.Options, cancellationToken);

    /// <summary>
    /// Sends the request, and returns the response as soon as its headers are there, whatever its status. Dispose of
    /// the response.
    /// </summary>
    /// <exception cref="HttpRequestException">
    /// The server cannot be reached, does not speak HTTP, or redirects too often.
    /// </exception>
    /// <exception cref="TimeoutException">It does not respond in time.</exception>
    public Task<WSResponse> Send(HttpMethod method, CancellationToken cancellationToken = default) =>
        transport.Send(method, call, cancellationToken);

    private WSRequest With(WSCall changed) => new(transport, changed);

    private WSRequest With(FormBody form) => With(call with { Form = form, Body = null });

    private WSRequest With(Func<HttpContent> createContent, string contentType)
    {
        var type = MediaTypeHeaderValue.Parse(contentType).ToString();
        HttpContent CreateTypedContent()
        {
            var content = createContent();
            content.Headers.TryAddWithoutValidation("Content-Type", type);
            return content;
        }

        return With(call with { Body = CreateTypedContent, Form = null });
    }
}
