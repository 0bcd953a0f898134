using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Http;
using Microsoft.Extensions.Options;

namespace Ludo.Libs;

/// <summary>
/// Sends requests over the application's pooled connections. It follows redirects itself, since .NET would pass most
/// headers on.
/// </summary>
internal sealed class WSTransport(
    IHttpClientFactory clients,
    WSSettings settings,
    IOptions<JsonOptions> json,
    TimeProvider time
) : IWS
{
    private const string ClientName = "Ludo.WS";
    private const string PublicOnlyName = "Ludo.WS.PublicOnly";

    public JsonSerializerOptions Json => json.Value.SerializerOptions;

    private HttpClient Client => field ??= clients.CreateClient(ClientName);

    private HttpClient PublicOnlyClient => field ??= clients.CreateClient(PublicOnlyName);

    private Retries Retries => field ??= new Retries(time);

    public static void AddClients(IServiceCollection services, WSSettings settings)
    {
        Add(ClientName, handler => handler.Proxy = settings.Proxy);

        // Through a proxy, the address that is connected to would be the proxy's.
        Add(PublicOnlyName, handler =>
        {
            handler.UseProxy = false;
            handler.ConnectCallback = PublicAddresses.Connect;
        });

        // It is added last, so that the application's own handlers see bodies that are already decompressed.
        foreach (var name in (string[])[ClientName, PublicOnlyName])
        {
            services.PostConfigure<HttpClientFactoryOptions>(name, options =>
                options.HttpMessageHandlerBuilderActions.Add(builder =>
                    builder.AdditionalHandlers.Add(new DecompressionHandler())
                )
            );
        }

        // The clients are cached, so it is the connections that are renewed to follow DNS. The loggers would write four
        // lines a call.
        void Add(string name, Action<SocketsHttpHandler> configure) =>
            services
                .AddHttpClient(name, client => client.Timeout = Timeout.InfiniteTimeSpan)
                .SetHandlerLifetime(Timeout.InfiniteTimeSpan)
                .RemoveAllLoggers()
                .UseSocketsHttpHandler(
                    (handler, _) =>
                    {
                        handler.AllowAutoRedirect = false;
                        handler.UseCookies = false;
                        handler.PooledConnectionLifetime = TimeSpan.FromMinutes(2);
                        handler.PlaintextStreamFilter = (context, _) =>
                            new(new Http10Connection(context.PlaintextStream));
                        configure(handler);
                    }
                );
    }

    public WSRequest Url(string url, params ReadOnlySpan<object?> arguments)
    {
        var request = new WSRequest(
            this,
            new WSCall(UrlText.Parse(url, arguments), settings.Timeout, settings.MaxSize)
        );
        if (request.Url.UserInfo.Length == 0)
            return request;
        var login = request.Url.UserInfo.Split(':', 2);
        return request.WithBasicAuth(
            Uri.UnescapeDataString(login[0]),
            Uri.UnescapeDataString(login.ElementAtOrDefault(1) ?? "")
        );
    }

    public async Task<WSResponse> Send(HttpMethod method, WSCall call, CancellationToken cancellationToken)
    {
        var deadline = new Deadline(call, time);
        try
        {
            using var waiting = deadline.Start(cancellationToken);
            var sending = Retries.ApplyTo(method, call)
                ? Retries.Run(call, () => SendFollowingRedirects(method, call, deadline.Token), deadline.Token)
                : SendFollowingRedirects(method, call, deadline.Token);
            return new WSResponse(await sending, call, deadline, Json);
        }
        catch (OperationCanceledException cancelled) when (deadline.Token.IsCancellationRequested)
        {
            throw deadline.Explain(cancelled, cancellationToken);
        }
    }

    private async ValueTask<HttpResponseMessage> SendFollowingRedirects(
        HttpMethod method,
        WSCall call,
        CancellationToken cancellationToken
    )
    {
        for (var followed = 0; ; followed++)
        {
            HttpResponseMessage response;
            using (var message = CreateMessage(method, call))
            {
                if (call.Signer is not null)
                    await call.Signer(message);
                try
                {
                    var client = call.IsPublicOnly ? PublicOnlyClient : Client;
                    response = await client.SendAsync(
                        message,
                        HttpCompletionOption.ResponseHeadersRead,
                        cancellationToken
                    );
                    response.RequestMessage ??= message;
                }
                catch (HttpRequestException failure) when (failure.InnerException is PrivateAddressException refusal)
                {
                    throw refusal;
                }
            }

            if (call.Cookies is not null)
                StoreCookies(call.Cookies, call.Url, response);
            if (call.Redirects == 0 || RedirectTarget(call.Url, response) is not { } target)
                return response;
            response.Dispose();
            if (followed == call.Redirects)
                throw new HttpRequestException(
                    HttpRequestError.ConfigurationLimitExceeded,
                    $"There were more than {call.Redirects} redirects, the last from {UrlText.ForDisplay(call.Url)}."
                );

            if (BecomesGet(method, (int)response.StatusCode))
            {
                var headers = method == HttpMethod.Get ? call.Headers : RedirectHeaders.ForGet(call.Headers);
                call = call with { Body = null, Form = null, Headers = headers };
                method = HttpMethod.Get;
            }

            if (!IsSameOrigin(call.Url, target))
                call = call with { Headers = RedirectHeaders.ForOtherOrigin(call.Headers), Signer = null };
            call = call with { Url = UrlText.InheritFragment(target, call.Url) };
        }
    }

    private static bool BecomesGet(HttpMethod method, int status) =>
        status == 303 ? method != HttpMethod.Head : status is 301 or 302 && method == HttpMethod.Post;

    private static bool IsSameOrigin(Uri one, Uri other) =>
        (one.Scheme, one.IdnHost, one.Port) == (other.Scheme, other.IdnHost, other.Port);

    // A redirect that leaves TLS, or the web, is the response.
    private static Uri? RedirectTarget(Uri from, HttpResponseMessage response)
    {
        var isRedirect = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308;
        if (!isRedirect || response.Headers.Location is not { } location)
            return null;
        if (!Uri.TryCreate(from, location, out var target) || !UrlText.IsWeb(target))
            return null;

        var leavesHttps = from.Scheme != target.Scheme && target.Scheme != Uri.UriSchemeHttps;
        return leavesHttps ? null : target;
    }

    private static void StoreCookies(CookieContainer jar, Uri url, HttpResponseMessage response)
    {
        if (!response.Headers.NonValidated.TryGetValues("Set-Cookie", out var cookies))
            return;
        foreach (var cookie in cookies)
        {
            try
            {
                jar.SetCookies(url, cookie);
            }
            catch (CookieException)
            {
                // A browser, too, ignores a cookie that is malformed or for another site.
            }
        }
    }

    private HttpRequestMessage CreateMessage(HttpMethod method, WSCall call)
    {
        var message = new HttpRequestMessage(method, call.Url) { Content = call.Body?.Invoke() ?? call.Form?.Write() };

        // When a connection closes with no response, .NET sends a request that has no content again, whatever its
        // method.
        if (!Retries.IsIdempotent(method))
            message.Content ??= new ByteArrayContent([]);
        foreach (var (name, value) in call.Headers)
        {
            // It does the same for one that announces its body and waits.
            if (!Retries.IsIdempotent(method) && name.Equals("Expect", StringComparison.OrdinalIgnoreCase))
                continue;
            if (message.Headers.TryAddWithoutValidation(name, value))
                continue;

            // It describes the body, or its name is invalid, which this reports. Some services want a type even for a
            // POST that has no body.
            if (method != HttpMethod.Get && method != HttpMethod.Head)
                message.Content ??= new ByteArrayContent([]);
            var contentHeaders = (message.Content ?? new ByteArrayContent([])).Headers;
            contentHeaders.Remove(name);
            contentHeaders.TryAddWithoutValidation(name, value);
        }

        if (!call.HasHeader("User-Agent"))
            message.Headers.TryAddWithoutValidation("User-Agent", settings.UserAgent);
        if (call.Cookies?.GetCookieHeader(call.Url) is { Length: > 0 } cookies)
            message.Headers.TryAddWithoutValidation("Cookie", cookies);
        return message;
    }
}
