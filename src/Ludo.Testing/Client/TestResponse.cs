using System.Text;
using System.Text.Json;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Ludo.Testing;

/// <summary>
/// A whole response, after any redirects. If it is a page, its links can be clicked and its forms submitted.
/// </summary>
public sealed class TestResponse
{
    private readonly TestClient client;
    private readonly string? charset;
    private readonly QueryLog queries;

    internal TestResponse(
        TestClient client,
        Uri url,
        HttpResponseMessage response,
        byte[] body,
        Dictionary<string, string> flash,
        QueryLog queries
    )
    {
        this.queries = queries;
        this.client = client;
        Url = url;
        Status = (int)response.StatusCode;
        Bytes = body;
        Flash = flash;
        Headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(
                header => header.Key,
                header => string.Join(", ", header.Value),
                StringComparer.OrdinalIgnoreCase
            );
        ContentType = response.Content.Headers.ContentType?.MediaType;
        charset = response.Content.Headers.ContentType?.CharSet?.Trim('"');
    }

    /// <summary>Its status, such as 200.</summary>
    public int Status { get; }

    /// <summary>Where it came from, which is the last place that a redirect led to.</summary>
    public Uri Url { get; }

    /// <summary>Its headers, by names in any case.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; }

    /// <summary>Its media type, without a charset: <c>text/html</c>.</summary>
    public string? ContentType { get; }

    /// <summary>Its body.</summary>
    public byte[] Bytes { get; }

    /// <summary>Its body as text.</summary>
    public string Text => field ??= (charset is null ? Encoding.UTF8 : Encoding.GetEncoding(charset)).GetString(Bytes);

    /// <summary>What the flash was given on the way here, even if this page has used it up.</summary>
    public IReadOnlyDictionary<string, string> Flash { get; }

    /// <summary>
    /// The SQL of each query that the application ran on the way here, in order, including those before a redirect.
    /// </summary>
    /// <remarks>It waits for the request to end, which may be after the response was sent.</remarks>
    public IReadOnlyList<string> Queries => field ??= client.WaitForQueries(queries);

    /// <summary>Its body as a browser parses it.</summary>
    public IHtmlDocument Document => field ??= new HtmlParser().ParseDocument(Text);

    /// <summary>Its body read as JSON, as the application would read it.</summary>
    public T Json<T>() =>
        ContentType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) == true
            ? JsonSerializer.Deserialize<T>(Bytes, client.Json)!
            : throw Missing("JSON");

    /// <summary>The text of each element that a CSS selector finds, with whitespace collapsed.</summary>
    public IReadOnlyList<string> Texts(string selector) => [.. Document.QuerySelectorAll(selector).Select(TextOf)];

    /// <summary>Follows the first link that has this text, or else the first that contains it.</summary>
    public Task<TestResponse> Click(string text)
    {
        var links = Document.QuerySelectorAll("a[href]");
        var link = links.FirstOrDefault(item => TextOf(item) == text);
        link ??= links.FirstOrDefault(item => TextOf(item).Contains(text, StringComparison.Ordinal));
        if (link is null)
            throw Missing($"link '{text}'", links.Select(TextOf));

        return client.Exchange("GET", new Uri(Url, link.GetAttribute("href")), null, Url);
    }

    /// <summary>Fills in a form and sends it, with all that the page put in it, the token too.</summary>
    /// <param name="fields">What is typed or chosen. Give a checkbox true or false.</param>
    /// <param name="button">
    /// The text of the button that is pressed. By default it is the first of the first form that has all of these
    /// fields.
    /// </param>
    public Task<TestResponse> Submit(Fields? fields = null, string? button = null)
    {
        var forms = Document.Forms.Select(form => new PageForm(form)).ToList();
        var pressed = button is null ? forms : forms.FindAll(form => form.ButtonTexts.Contains(button));
        if (pressed is [])
            throw button is null
                ? Missing("form")
                : Missing($"button '{button}'", forms.SelectMany(form => form.ButtonTexts));

        fields ??= new();
        var names = fields.All.Keys;
        var chosen = pressed.Find(form => names.All(form.Names.Contains))
            ?? throw Missing(
                $"form with {string.Join(", ", names)}",
                pressed.Select(form => string.Join(", ", form.Names))
            );
        var (method, url, content) = chosen.Request(Url, fields, button);
        return client.Exchange(method, url, content, Url);
    }

    /// <summary>Its status and its body.</summary>
    public override string ToString() => $"{Status} {Text}";

    internal static string TextOf(IElement element) =>
        string.Join(' ', element.TextContent.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private InvalidOperationException Missing(string what, IEnumerable<string>? others = null) =>
        new(
            $"The response from {Url.PathAndQuery} ({Status}, {ContentType ?? "no content"}) has no {what}."
                + (others?.Distinct().ToList() is [_, ..] found ? $" It has: {string.Join(" | ", found)}." : "")
        );
}
