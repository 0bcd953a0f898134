using System.Text.Json;
using System.Xml.Linq;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace Ludo.Libs;

/// <summary>A response whose body has not been read yet. Disposing of it frees its connection.</summary>
/// <remarks>
/// Reading the body throws <see cref="HttpRequestException"/> if it is truncated or larger than
/// <c>ws.maxResponseSize</c>, and <see cref="TimeoutException"/> if it takes too long. Apart from the stream, it can be
/// read again and in more than one form.
/// </remarks>
public sealed class WSResponse : IDisposable
{
    private readonly HttpResponseMessage message;
    private readonly WSCall call;
    private readonly Deadline deadline;
    private readonly JsonSerializerOptions json;

    // A failure is cached too, since a second try would take the rest of the body for the whole.
    private Task<byte[]>? body;

    internal WSResponse(HttpResponseMessage message, WSCall call, Deadline deadline, JsonSerializerOptions json)
    {
        this.message = message;
        this.call = call;
        this.deadline = deadline;
        this.json = json;
    }

    /// <summary>The status, such as 200.</summary>
    public int Status => (int)message.StatusCode;

    /// <summary>The reason phrase, such as <c>OK</c>.</summary>
    public string StatusText => message.ReasonPhrase ?? "";

    /// <summary>Whether the status is from 200 to 299.</summary>
    public bool IsSuccess => message.IsSuccessStatusCode;

    /// <summary>Where the response came from, after any redirects.</summary>
    public Uri Url => message.RequestMessage!.RequestUri!;

    /// <summary>
    /// The body's type in lower case and without its charset, such as <c>text/html</c>; null if the server gave none.
    /// </summary>
    public string? ContentType => Header("Content-Type")?.Split(';')[0].Trim().ToLowerInvariant();

    /// <summary>Every header, by name in any case.</summary>
    public IHeaderDictionary Headers =>
        field ??= new HeaderDictionary(
            message
                .Headers.NonValidated.Concat(message.Content.Headers.NonValidated)
                .ToDictionary(
                    header => header.Key,
                    header => new StringValues([.. header.Value]),
                    StringComparer.OrdinalIgnoreCase
                )
        );

    private string? Charset => Header("Content-Type") is { } type ? Charsets.Declared(type) : null;

    /// <summary>This response, if its status is from 200 to 299.</summary>
    /// <exception cref="HttpRequestException">It has another status, and has been disposed of.</exception>
    public WSResponse EnsureSuccess()
    {
        if (IsSuccess)
            return this;
        Dispose();
        throw new HttpRequestException(
            $"{UrlText.ForDisplay(Url)} responded with {Status} {StatusText}.",
            null,
            message.StatusCode
        );
    }

    /// <summary>The body, no longer compressed.</summary>
    public Task<byte[]> ReadBytes(CancellationToken cancellationToken = default) => body ??= Receive(cancellationToken);

    /// <summary>
    /// The body as text: by its byte order mark, else by the charset in its type, else as UTF-8, or as Windows-1252 if
    /// it is not that.
    /// </summary>
    public async Task<string> ReadString(CancellationToken cancellationToken = default) =>
        Charsets.Decode(await ReadBytes(cancellationToken), Charset);

    /// <summary>The body as JSON of any shape.</summary>
    /// <exception cref="JsonException">It is not JSON.</exception>
    public Task<JsonElement> ReadJson(CancellationToken cancellationToken = default) =>
        ParseJson(text => JsonElement.Parse(text), cancellationToken);

    /// <summary>The body as JSON of a type, read with the application's options.</summary>
    /// <exception cref="JsonException">It is not JSON, is <c>null</c>, or does not fit the type.</exception>
    public Task<T> ReadJson<T>(CancellationToken cancellationToken = default) =>
        ParseJson(
            text =>
                JsonSerializer.Deserialize(text, json.ContractOf<T>()) ?? throw new JsonException("The JSON is null."),
            cancellationToken
        );

    /// <summary>The body as <see cref="SafeXml"/> reads it.</summary>
    /// <exception cref="System.Xml.XmlException">It is not XML, or has a DOCTYPE.</exception>
    public async Task<XDocument> ReadXml(CancellationToken cancellationToken = default) =>
        SafeXml.Parse(await ReadBytes(cancellationToken), Charset);

    /// <summary>The body as URL-encoded fields.</summary>
    public async Task<IQueryCollection> ReadForm(CancellationToken cancellationToken = default) =>
        new QueryCollection(QueryHelpers.ParseQuery((await ReadString(cancellationToken)).Trim()));

    /// <summary>
    /// The body as it arrives, with no limit on its size. Disposing of the stream disposes of this response.
    /// </summary>
    public async Task<Stream> ReadStream(CancellationToken cancellationToken = default)
    {
        var content = body is null
            ? await message.Content.ReadAsStreamAsync(cancellationToken)
            : new MemoryStream(await body);
        return new ResponseStream(content, deadline, this);
    }

    /// <inheritdoc/>
    public void Dispose() => message.Dispose();

    private string? Header(string name) =>
        message.Content.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    private async Task<T> ParseJson<T>(Func<string, T> parse, CancellationToken cancellationToken)
    {
        try
        {
            return parse(await ReadString(cancellationToken));
        }
        catch (JsonException error)
        {
            throw new JsonException(
                $"{UrlText.ForDisplay(Url)} returned {Status} with "
                    + $"{ContentType ?? "a body"} that is not the JSON expected: {error.Message}",
                error.Path,
                error.LineNumber,
                error.BytePositionInLine,
                error
            );
        }
    }

    // Brotli reports damage as an invalid operation.
    private static bool IsReadFailure(Exception exception) =>
        exception is IOException or InvalidDataException or (InvalidOperationException and not ObjectDisposedException);

    private async Task<byte[]> Receive(CancellationToken cancellationToken)
    {
        try
        {
            using var waiting = deadline.Start(cancellationToken);
            var hasNoBody = message.RequestMessage!.Method == HttpMethod.Head || Status == 304;
            var stream = await message.Content.ReadAsStreamAsync(deadline.Token);
            var statedLength = hasNoBody ? 0 : message.Content.Headers.ContentLength;
            var bytes = await IO.ReadAtMost(stream, call.MaxSize, statedLength, deadline.Token);
            return bytes
                ?? throw new HttpRequestException(
                    HttpRequestError.ConfigurationLimitExceeded,
                    $"The response from {UrlText.ForDisplay(Url)} has more than {call.MaxSize} "
                        + $"bytes ({WSSettings.MaxSizeKey}, or WithMaxSize). ReadStream has no limit."
                );
        }
        catch (OperationCanceledException cancelled)
        {
            throw deadline.Explain(cancelled, cancellationToken);
        }
        catch (Exception exception) when (IsReadFailure(exception))
        {
            var kind = (exception as HttpIOException)?.HttpRequestError ?? HttpRequestError.InvalidResponse;
            throw new HttpRequestException(
                kind,
                $"The response from {UrlText.ForDisplay(Url)} cannot be read to its end: {exception.Message}",
                exception
            );
        }
    }
}
