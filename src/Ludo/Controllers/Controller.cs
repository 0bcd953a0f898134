using System.Xml.Linq;

namespace Ludo;

/// <summary>
/// The base of a class of actions. One is made for each request, with services through its constructor.
/// </summary>
/// <remarks>
/// An action is a public method that returns an <see cref="IResult"/>, a task of one, or a plain task when it writes
/// the response itself.
/// </remarks>
public abstract partial class Controller : BaseController
{
    /// <summary>The response, for headers and cookies.</summary>
    public HttpResponse Response => Run.Http.Response;

    /// <summary>Texts for the page after a redirect.</summary>
    public Flash Flash => VisitorState.Of(Run.Http).Flash;

    /// <summary>Chooses a language for this request and, through a cookie, for later ones.</summary>
    /// <returns>False, with nothing changed, if the application has no such language.</returns>
    protected bool ChangeLang(string code)
    {
        if (Run.Services.Languages.Find(code) is not { } language)
            return false;
        VisitorState.Of(Run.Http).PersistLanguage(language);
        return true;
    }

    /// <summary>Chooses a time zone for this request and, through a cookie, for later ones.</summary>
    /// <param name="name">An IANA name, such as <c>Europe/Berlin</c>.</param>
    /// <returns>False, with nothing changed, if the machine knows no such zone.</returns>
    protected bool ChangeTimeZone(string? name)
    {
        if (TimeZones.Find(name) is not { } zone)
            return false;
        Run.OpenTimeZone().Persist(zone);
        return true;
    }

    /// <summary>200 with no body.</summary>
    protected static IResult Ok() => StatusResult.Ok;

    /// <summary>204 No Content.</summary>
    protected static IResult NoContent() => StatusResult.NoContent;

    /// <summary>304 Not Modified.</summary>
    protected static IResult NotModified() => StatusResult.NotModified;

    /// <summary>
    /// Plain text. Like the other helpers, it keeps a content type that is already set on the response.
    /// </summary>
    protected static IResult Text(string text) => new TextResult(text, "text/plain; charset=utf-8");

    /// <summary>HTML, sent as it is. Use a template for anything that holds a visitor's text.</summary>
    protected static IResult Html(string html) => new TextResult(html, "text/html; charset=utf-8");

    /// <summary>A value as JSON, with System.Text.Json's web defaults.</summary>
    protected static IResult Json<T>(T value) => new JsonResult<T>(value);

    /// <summary>XML, sent as it is.</summary>
    protected static IResult Xml(string xml) => new TextResult(xml, "application/xml; charset=utf-8");

    /// <summary>An XML document or element.</summary>
    protected static IResult Xml(XNode xml) =>
        Xml("""<?xml version="1.0" encoding="utf-8"?>""" + xml.ToString(SaveOptions.DisableFormatting));

    /// <summary>
    /// A stream's content from its start, after which the stream is disposed. Ranges work if it can seek.
    /// </summary>
    /// <param name="content">What to send.</param>
    /// <param name="name">A file name in any script, which makes the browser save it.</param>
    /// <param name="contentType">The type; by default that of the name's extension.</param>
    /// <param name="inline">Shows a named file in the browser instead of saving it.</param>
    protected static IResult Binary(
        Stream content,
        string? name = null,
        string? contentType = null,
        bool inline = false
    ) => new BinaryResult(content, null, name, contentType, inline || name is null);

    /// <summary>Bytes, with ranges.</summary>
    /// <inheritdoc cref="Binary(Stream, string?, string?, bool)"/>
    protected static IResult Binary(
        byte[] content,
        string? name = null,
        string? contentType = null,
        bool inline = false
    ) => Binary(new MemoryStream(content, writable: false), name, contentType, inline);

    /// <summary>A file, with ranges and its date; 404 if it is not there.</summary>
    /// <inheritdoc cref="Binary(Stream, string?, string?, bool)"/>
    protected static IResult Binary(
        FileInfo content,
        string? name = null,
        string? contentType = null,
        bool inline = false
    ) => new BinaryResult(null, content, name ?? content.Name, contentType, inline || name is null);
}
