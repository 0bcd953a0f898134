using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>Keeps whole pages for <c>[CacheFor]</c>, and parts of them for <c>#{cache}</c>.</summary>
internal sealed partial class PageCache(
    ICache cache,
    ICompiledRoutes routes,
    CookieSettings cookies,
    SecurityHeaders security,
    LudoEnvironment environment,
    IConfiguration config,
    ILoggerFactory loggers
)
{
    // With its key and headers, a page of this length fits one item of memcached.
    private const int MaxLength = 1000 * 1000;

    // Among the names of headers, this stands for Ludo's own two cookies.
    private const string SessionOrFlash = "session or flash";

    private readonly ILogger logger = loggers.CreateLogger("Ludo.Cache");
    private readonly ConcurrentDictionary<string, bool> explained = new();

    /// <summary>Not in dev, where a page must always come from the code that was last saved.</summary>
    public bool IsEnabled { get; } = CoreSettings.CachePages.Read(config, environment.Mode != LudoMode.Dev);

    // A page links to files by their fingerprints, so it is of no use to another build.
    private string Build => field ??= routes.GetType().Module.ModuleVersionId.ToString("N");

    public async ValueTask<IResult> Serve(
        HttpContext http,
        TrackedHeaders tracked,
        CacheForAttribute rule,
        Func<ValueTask<IResult>> action
    )
    {
        var request = http.Request;
        var isPersonal =
            http.User.Identity?.IsAuthenticated == true || HeadersRead(http, tracked).Any(name => Has(request, name));
        if (isPersonal)
            return await action();

        var accept = TrackedHeaders.Untracked(request).Accept;
        var variant = $"{http.GetEndpoint()?.DisplayName}\n{request.Path}{request.QueryString}\n{accept}";
        var key = await KeyOf(rule.Id, rule.Duration, request, VisitorState.Of(http).Messages.Lang, variant);
        if (key is null)
            return await action();

        var bytes = await Get(key, http, http.RequestAborted);
        var page = bytes is null ? null : CachedResponse.Read(bytes);
        if (page is not null && !page.AbsentHeaders.Any(name => Has(request, name)))
        {
            // This tells proxies, as it did the first time, that the page depends on the cookie.
            if (page.AbsentHeaders.Contains(SessionOrFlash))
                _ = VisitorState.Of(http).Session;
            foreach (var (name, values) in page.SetByAction)
                http.Response.Headers[name] = values;
            return page;
        }

        var before = http.Response.Headers.ToArray();
        var result = await action();
        if (!IsCacheable(result) || request.Method != "GET" || http.Response.HasStarted)
            return result;

        return new CachingResult(this, tracked, key, rule.Duration, result, SetSince(before, http));
    }

    /// <summary>The key of one variant of a page or a fragment. Null while the store is down.</summary>
    /// <remarks>
    /// The application's own key holds only a random stamp that is part of each variant's, so deleting it drops them
    /// all.
    /// </remarks>
    public async ValueTask<string?> KeyOf(
        string? id,
        Duration duration,
        HttpRequest request,
        string language,
        string variant
    )
    {
        var stamp = id is null ? "" : await cache.Get<string>(id);
        if (stamp is null)
        {
            var fresh = RandomNumberGenerator.GetHexString(16);
            stamp = await cache.Add(id!, fresh, duration) ? fresh : await cache.Get<string>(id!);
        }
        var site = $"{request.Scheme}://{TrackedHeaders.Untracked(request).Host}{request.PathBase}";
        var zone = CurrentTimeZone.Value?.Id;
        var kind = security.UsesNonce ? "page with nonce" : "page";
        return stamp is null
            ? null
            : $"{Cache.InternalKeyPrefix}{kind} {Build} {stamp}\n{site}\n{language} {zone}\n{variant}\n{id}";
    }

    /// <summary>Cached output, with this response's nonce wherever it had that of its first.</summary>
    public async ValueTask<byte[]?> Get(string key, HttpContext http, CancellationToken cancellation = default)
    {
        var cached = await cache.Get<byte[]>(key, cancellation);
        return cached is not null && security.UsesNonce ? ResponseNonce.Renew(http, cached) : cached;
    }

    public async ValueTask Set(string key, HttpContext http, byte[] output, Duration duration) =>
        await cache.Set(key, security.UsesNonce ? ResponseNonce.Prepend(http, output) : output, duration);

    /// <summary>Logs once why something is not cached, since its author expects that it is.</summary>
    public void Explain(string what, string reason)
    {
        if (explained.TryAdd(what + reason, true))
            LogNotCached(what, reason);
    }

    private static bool IsCacheable(IResult result) =>
        result switch
        {
            PushStreamHttpResult => false,
            IStatusCodeHttpResult { StatusCode: not (null or StatusCodes.Status200OK) } => false,
            _ => result is View or BinaryResult or IValueHttpResult or IContentTypeHttpResult,
        };

    // Accept and Host are in the key. Authorization counts even if only middleware, or a proxy in front, has read it.
    private static string[] HeadersRead(HttpContext http, TrackedHeaders tracked) =>
        [
            HeaderNames.Authorization,
            .. tracked.Read.Except([HeaderNames.Accept, HeaderNames.Host], StringComparer.OrdinalIgnoreCase),
            .. VisitorState.Find(http)?.IsPersonal == true ? [SessionOrFlash] : Array.Empty<string>(),
        ];

    private bool Has(HttpRequest request, string name) =>
        name == SessionOrFlash
            ? cookies.Session.IsIn(request) || cookies.Flash.IsIn(request)
            : name == TrackedHeaders.All || TrackedHeaders.Untracked(request).ContainsKey(name);

    private static KeyValuePair<string, StringValues>[] SetSince(
        KeyValuePair<string, StringValues>[] before,
        HttpContext http
    ) =>
        [
            .. http.Response.Headers.Where(header =>
                !before.Any(old => old.Key == header.Key && old.Value == header.Value)
            ),
        ];

    private string? ReasonNotToCache(HttpContext http, string[] headersRead)
    {
        var headers = http.Response.Headers;
        var willSetCookie = VisitorState.Of(http).SetsCookie || RequestTimeZone.Find(http)?.SetsCookie == true;
        if (headers.SetCookie.Count > 0 || willSetCookie)
            return "it sets a cookie, as a form's token does";
        if (headersRead.FirstOrDefault(name => Has(http.Request, name)) is { } read)
            return $"it reads the visitor's {(read == TrackedHeaders.All ? "headers" : read)}";
        if (!CacheControlHeaderValue.TryParse(headers.CacheControl.ToString(), out var control))
            return null;

        return control.Private || control.NoStore ? "its Cache-Control forbids that" : null;
    }

    [LoggerMessage(LogLevel.Information, "{What} was not cached, because {Reason}")]
    private partial void LogNotCached(string what, string reason);

    // It runs where the result would have, after the [After] methods, whose headers are set anew on each hit.
    private sealed class CachingResult(
        PageCache pages,
        TrackedHeaders tracked,
        string key,
        Duration duration,
        IResult result,
        KeyValuePair<string, StringValues>[] setByAction
    ) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            var response = httpContext.Response;
            var before = httpContext.Response.Headers.ToArray();
            var client = httpContext.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
            await using var body = new BufferedResponseBody(client.Stream, MaxLength);
            var holding = new StreamResponseBodyFeature(body, client);
            httpContext.Features.Set<IHttpResponseBodyFeature>(holding);
            try
            {
                await result.ExecuteAsync(httpContext);
                await holding.CompleteAsync();
            }
            finally
            {
                httpContext.Features.Set(client);
            }

            var action = httpContext.GetEndpoint()!.DisplayName!;
            var headersRead = HeadersRead(httpContext, tracked);
            if (body.Held is not { } content)
            {
                pages.Explain(action, "it is over 1 MB");
                return;
            }

            // A result that was cut short by its client may end without an exception.
            if (response.StatusCode == StatusCodes.Status200OK && !httpContext.RequestAborted.IsCancellationRequested)
            {
                // On a hit, nothing will ask for the format.
                if (tracked.Read.Contains(HeaderNames.Accept))
                    FormatNegotiation.VaryByAccept(response);
                var page = new CachedResponse(headersRead, setByAction, SetSince(before, httpContext), content);
                if (pages.ReasonNotToCache(httpContext, headersRead) is { } reason)
                    pages.Explain(action, reason);
                else
                    await pages.Set(key, httpContext, page.ToBytes(), duration);
            }

            if (!content.IsEmpty)
                await response.BodyWriter.WriteAsync(content);
        }
    }
}
