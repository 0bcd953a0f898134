using System.Net;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>The guard and the look that every <c>/@</c> page of dev mode shares.</summary>
public static class DevPage
{
    private const string Styles = """
        :root {
          color-scheme: light dark;
          --paper: light-dark(#fbfaf8, #17181c); --panel: light-dark(#fff, #1f2127);
          --line: light-dark(#e4e1da, #32353d);
          --ink: light-dark(#22242a, #e8e8ec); --quiet: light-dark(#686c76, #9b9fab);
          --accent: light-dark(#b93a1e, #ff9275); --mark: light-dark(#fdece6, #3a2420);
          --good: light-dark(#22753f, #7dd49b);
        }
        * { box-sizing: border-box }
        body {
          max-width: 68rem; margin: 0 auto; padding: clamp(1rem, 4vw, 3rem);
          background: var(--paper); color: var(--ink); font: 1rem/1.55 system-ui, sans-serif;
        }
        h1 { margin: 0 0 .75rem; font-size: clamp(1.3rem, 3.5vw, 1.85rem); line-height: 1.25; overflow-wrap: anywhere }
        h2 { margin: 2.25rem 0 .6rem; font-size: 1.05rem }
        p { overflow-wrap: anywhere }
        a { color: var(--accent) }
        code, pre, textarea, td { font: .85rem/1.6 ui-monospace, "Cascadia Code", Menlo, Consolas, monospace }
        pre, textarea, input, select, .scroll {
          border: 1px solid var(--line); border-radius: .5rem; background: var(--panel); color: inherit;
        }
        pre, .scroll { margin: .6rem 0; overflow-x: auto }
        pre, textarea { padding: .75rem 1rem }
        textarea { width: 100% }
        input, select { padding: .45rem .7rem; font: inherit }
        button {
          padding: .5rem 1.1rem; border: 0; border-radius: .5rem;
          background: var(--accent); color: var(--paper); font: inherit; font-weight: 600; cursor: pointer;
        }
        table { width: 100%; border-collapse: collapse }
        th, td { padding: .35rem 1rem; text-align: left; vertical-align: top }
        th { color: var(--quiet); font-size: .8rem; font-weight: 600 }
        tr + tr > * { border-top: 1px solid var(--line) }
        .quiet { color: var(--quiet) }
        .marked { background: var(--mark) }
        """;

    /// <summary>Null when a request may see and drive a dev page; else the result to send.</summary>
    /// <remarks>
    /// Outside dev mode that is 404. In it, the request must come from this machine and not through a proxy, name a
    /// loopback host (so that DNS rebinding is of no use), and not be made by a page of another origin.
    /// </remarks>
    public static IResult? Refuse(HttpContext http)
    {
        if (http.RequestServices.GetRequiredService<LudoEnvironment>().Mode != LudoMode.Dev)
            return new ErrorResult(StatusCodes.Status404NotFound, null);
        return RefusalReason(http) is { } why ? new ErrorResult(StatusCodes.Status403Forbidden, why) : null;
    }

    /// <summary>A whole page around some HTML, which is sent as it is. The title is text.</summary>
    /// <remarks>
    /// Plain elements are styled. So are the classes <c>scroll</c>, for a box around a table, <c>quiet</c> and
    /// <c>marked</c>.
    /// </remarks>
    public static IResult Html(string title, string bodyHtml, int status = StatusCodes.Status200OK) =>
        new PageResult(
            status,
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <style>{Styles}</style>
            </head>
            <body>
            {bodyHtml}
            </body>
            </html>
            """
        );

    /// <summary>Why a request may not use a dev page, or null.</summary>
    internal static string? RefusalReason(HttpContext http)
    {
        var request = http.Request;
        var headers = http.Request.Headers;
        var isProxied =
            headers.ContainsKey("X-Forwarded-For")
            || headers.ContainsKey("Forwarded")
            || headers.ContainsKey("X-Original-For");
        if (isProxied || http.Connection.RemoteIpAddress is not { } peer || !IPAddress.IsLoopback(peer))
            return "This page answers only on the machine that runs it.";
        if (!IsLoopbackName(request.Host.Host))
            return "This page answers only at localhost or 127.0.0.1.";

        // Following a link from elsewhere shows the page to the developer alone, and changes nothing.
        if (HttpMethods.IsGet(request.Method) && headers["Sec-Fetch-Dest"] == "document")
            return null;
        var isForeign = headers["Sec-Fetch-Site"] is { Count: > 0 } site
            ? site != "same-origin" && site != "none"
            : headers.Origin.Count > 0 && headers.Origin != $"{request.Scheme}://{request.Host}";
        return isForeign ? "A page of another origin may not use this one." : null;
    }

    private static bool IsLoopbackName(string host) =>
        $".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private sealed class PageResult(int status, string html) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            var response = httpContext.Response;
            response.StatusCode = status;
            response.ContentType = null;
            response.Headers.CacheControl = "no-store";
            response.Headers.XFrameOptions = "SAMEORIGIN";

            // This keeps the application's policy off the page, whose styles are inline.
            if (ApplicationSingletons.Find(httpContext)?.Get<LudoEnvironment>().Mode == LudoMode.Dev)
                response.Headers.TryAdd("Content-Security-Policy", "frame-ancestors 'self'");
            return new TextResult(html, "text/html; charset=utf-8").ExecuteAsync(httpContext);
        }
    }
}
