using Ludo.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// A template with its arguments, as the generated <c>Views</c> class makes it. Nothing runs until it is sent or
/// rendered.
/// </summary>
public sealed class View : IResult, IDirectResult, IStatusCodeHttpResult
{
    private readonly Func<Page, ValueTask> template;
    private readonly ViewLocale? locale;

    internal View(
        string name,
        IReadOnlyList<string> formats,
        Func<Page, ValueTask> template,
        int? status = null,
        ViewLocale? locale = null
    )
    {
        Name = name;
        Formats = formats;
        StatusCode = status;
        this.template = template;
        this.locale = locale;
    }

    /// <summary>Its path under <c>app/views</c>, without the extension: <c>Orders/index</c>.</summary>
    public string Name { get; }

    /// <summary>
    /// The extensions that it has a file for, such as <c>html</c> and <c>txt</c>. The first is the default.
    /// </summary>
    public IReadOnlyList<string> Formats { get; }

    /// <summary>The status that it sends, or null to leave the response's status as it is.</summary>
    public int? StatusCode { get; }

    /// <summary>The same view, sent with another status.</summary>
    public View WithStatus(int status)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(status, 100);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(status, 999);
        return new View(Name, Formats, template, status, locale);
    }

    /// <summary>
    /// The same view in the nearest of the application's languages, whatever a request asks for. Render it with
    /// services or a request.
    /// </summary>
    public View WithLang(string code) => new(Name, Formats, template, StatusCode, new(code, locale?.TimeZone));

    /// <summary>The same view with its times in a zone, whatever the request or the conf says.</summary>
    public View WithTimeZone(TimeZoneInfo zone)
    {
        ArgumentNullException.ThrowIfNull(zone);
        return new View(Name, Formats, template, StatusCode, new(locale?.Lang, new ZoneSource(zone)));
    }

    /// <summary>The same view in just one of its <see cref="Formats"/>, whatever a request asks for.</summary>
    /// <exception cref="ArgumentException">The view has no file in that format.</exception>
    public View WithFormat(string format) =>
        Formats.FirstOrDefault(own => own.Equals(format, StringComparison.OrdinalIgnoreCase)) is { } found
            ? new View(Name, [found], template, StatusCode, locale)
            : throw new ArgumentException(
                $"There is no app/views/{Name}.{format}. Add it, or use one of: {string.Join(", ", Formats)}.",
                nameof(format)
            );

    /// <summary>The same view with a byte order mark before its CSV, by which Excel knows that it is UTF-8.</summary>
    public View WithByteOrderMark() => new(Name, Formats, WriteWithByteOrderMark, StatusCode, locale);

    /// <summary>
    /// Renders the default format with no application at hand. Each link is its plain <see cref="Call.Url"/>, and each
    /// message its key.
    /// </summary>
    public string Render() => Render(new Page(Formats[0], http: null, services: null));

    /// <summary>
    /// Renders the default format outside any request. Absolute links start with <c>application.baseUrl</c>.
    /// </summary>
    public string Render(IServiceProvider services) => RenderWith(services, embed: null);

    /// <summary>Renders the default format outside any request, for a document that carries its own images.</summary>
    /// <param name="services">The application's.</param>
    /// <param name="embed">
    /// Is given the path of each <c>#{embeddedImage}</c>, from the application's root or in full for a library's, and
    /// returns the URL to write for it.
    /// </param>
    public string Render(IServiceProvider services, Func<string, string> embed) => RenderWith(services, embed);

    /// <summary>Renders the default format with the links of a request, and leaves its response alone.</summary>
    public string Render(HttpContext http) =>
        Render(new Page(Formats[0], http, services: null) { Lang = locale?.Lang });

    /// <summary>
    /// Sends the format that the request prefers. A long page goes in chunks; until the first, a failure leaves the
    /// response untouched.
    /// </summary>
    public Task ExecuteAsync(HttpContext httpContext) => Send(httpContext, null);

    Task IDirectResult.Send(HttpContext http, ApplicationSingletons singletons) =>
        Send(http, singletons.Get<ViewServices>());

    private async Task Send(HttpContext httpContext, ViewServices? services)
    {
        var negotiated = Formats.Count > 1;
        var format = negotiated ? ViewFormats.Choose(httpContext.Request, Formats) : Formats[0];
        var headers = new ViewHeaders(StatusCode, negotiated);
        var page = new Page(format, httpContext, services) { Headers = headers, Lang = locale?.Lang };

        // An action, which also passes the services, has made its request's zone current already.
        if (services is null || locale?.TimeZone is not null)
            CurrentTimeZone.Enter(TimeZoneOf(page));
        var timer = new RenderTimer(page, Name);
        try
        {
            await template(page);
            timer.Stop(hasFailed: false);
            if (page.Sender is not { HasStarted: true })
                headers.Apply(httpContext.Response, format, page.Services, page.Buffer.Length);
            await httpContext.Response.BodyWriter.WriteAsync(page.Buffer.Memory);
        }
        catch (ChunkedSender.BodyNotWantedException)
        {
            timer.Stop(hasFailed: false);
            await httpContext.Response.StartAsync();
        }
        finally
        {
            timer.Stop(hasFailed: true);
            page.Release();
        }
    }

    private ValueTask WriteWithByteOrderMark(Page page)
    {
        if (page.Format == "csv" && page.Buffer.Length == 0)
            page.Buffer.Append(CsvFields.ByteOrderMark);
        return template(page);
    }

    private string RenderWith(IServiceProvider services, Func<string, string>? embed)
    {
        var page = new Page(Formats[0], http: null, services.GetService<ViewServices>())
        {
            Lang = locale?.Lang,
            Embedder = embed,
            Provider = services,
        };
        return Render(page);
    }

    private ZoneSource? TimeZoneOf(Page page)
    {
        if (locale?.TimeZone is { } own)
            return own;
        if (page.Services is not { } services)
            return null;
        if (page.Http is not { } http)
            return services.Languages.TimeZone;

        return RequestTimeZone.IsSet(http.Request, services.Languages, services.Cookies)
            ? RequestTimeZone.Of(http)
            : RequestTimeZone.Find(http);
    }

    private string Render(Page page)
    {
        using var zone = CurrentTimeZone.Use(TimeZoneOf(page));
        var timer = new RenderTimer(page, Name);
        try
        {
            // A page that is not being sent never waits, unless the template itself has an await.
            var rendering = template(page);
            if (rendering.IsCompleted)
                rendering.GetAwaiter().GetResult();
            else
                rendering.AsTask().GetAwaiter().GetResult();
            timer.Stop(hasFailed: false);
            return page.Text;
        }
        finally
        {
            timer.Stop(hasFailed: true);
            page.Release();
        }
    }
}
