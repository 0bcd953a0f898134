using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>The headers that every HTML response gets, unless it has its own.</summary>
internal sealed class SecurityHeaders
{
    private const string NoncePlaceholder = "{nonce}";

    private readonly (string Name, string Value)[] headers;
    private readonly string? policy;
    private readonly bool forbidsHandlers;

    public SecurityHeaders(IConfiguration config)
    {
        headers =
        [
            (HeaderNames.XContentTypeOptions, "nosniff"),
            .. Header(HeaderNames.XFrameOptions, Read(config, CoreSettings.FrameOptions)),
            .. Header("Referrer-Policy", Read(config, CoreSettings.ReferrerPolicy)),
            .. Header(HeaderNames.StrictTransportSecurity, Read(config, CoreSettings.StrictTransportSecurity)),
        ];
        policy = Read(config, CoreSettings.ContentSecurityPolicy);
        forbidsHandlers = ContentPolicy.ForbidsHandlers(policy);
        UsesNonce = policy?.Contains(NoncePlaceholder, StringComparison.Ordinal) == true;
    }

    /// <summary>Whether the conf's policy gives each response a nonce.</summary>
    public bool UsesNonce { get; }

    /// <summary>Adds them if the content type that is set is HTML.</summary>
    public static void AddIfHtml(HttpContext http, string? contentType)
    {
        if (contentType?.StartsWith("text/html", StringComparison.OrdinalIgnoreCase) == true)
            ApplicationSingletons.Find(http)?.Get<SecurityHeaders>().Add(http.Response);
    }

    /// <summary>The same, for a response whose content type is not known yet.</summary>
    public static void AddWhenHtml(HttpContext http)
    {
        if (!http.Response.HasStarted)
            http.Response.OnStarting(Starting, http);

        static Task Starting(object state)
        {
            AddIfHtml((HttpContext)state, ((HttpContext)state).Response.ContentType);
            return Task.CompletedTask;
        }
    }

    public void Add(HttpResponse response)
    {
        // Most pages have no header yet, and a look-up by name costs about as much as adding one.
        var sent = response.Headers;
        var isBare = response.Headers.Count == 0;
        foreach (var (name, value) in headers)
        {
            if (isBare || !sent.ContainsKey(name))
                sent[name] = value;
        }

        if (policy is not null)
            sent.ContentSecurityPolicy = PolicyOf(response);
    }

    public string? NonceOf(HttpContext http) => UsesNonce ? ResponseNonce.Of(http) : null;

    /// <summary>The response's own content security policy, or else the one that it will get.</summary>
    public StringValues PolicyOf(HttpResponse response)
    {
        if (response.Headers.ContentSecurityPolicy is { Count: > 0 } own)
            return own;
        return UsesNonce ? policy!.Replace(NoncePlaceholder, NonceOf(response.HttpContext)) : policy;
    }

    /// <summary>Whether the response's policy keeps an <c>onclick</c> from running.</summary>
    public bool ForbidsHandlers(HttpResponse response) =>
        response.Headers.ContentSecurityPolicy is { Count: > 0 } own
            ? ContentPolicy.ForbidsHandlers(own)
            : forbidsHandlers;

    private static (string, string)[] Header(string name, string? value) => value is null ? [] : [(name, value)];

    // An empty value removes the header, and does not stand for the default.
    private static string? Read(IConfiguration config, Setting<string> setting) =>
        (config[setting.Key] ?? setting.Default).Trim() switch
        {
            "" or "off" or "false" => null,
            var value when value.AsSpan().ContainsAnyExceptInRange(' ', '~') => throw config.Invalid(
                setting.Key,
                "A header holds one line of ASCII. Remove the rest."
            ),
            var value => value,
        };
}
