using Ludo.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>The headers that every HTML response gets, unless it has its own.</summary>
internal sealed class SecurityHeaders(IConfiguration config)
{
    private readonly (string Name, string Value)[] headers =
    [
        (HeaderNames.XContentTypeOptions, "nosniff"),
        .. Read(config, CoreSettings.FrameOptions, HeaderNames.XFrameOptions),
        .. Read(config, CoreSettings.ReferrerPolicy, "Referrer-Policy"),
        .. Read(config, CoreSettings.ContentSecurityPolicy, HeaderNames.ContentSecurityPolicy),
        .. Read(config, CoreSettings.StrictTransportSecurity, HeaderNames.StrictTransportSecurity),
    ];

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
    }

    // An empty value removes the header, and does not stand for the default.
    private static (string, string)[] Read(IConfiguration config, Setting<string> setting, string header) =>
        (config[setting.Key] ?? setting.Default).Trim() switch
        {
            "" or "off" or "false" => [],
            var value when value.AsSpan().ContainsAnyExceptInRange(' ', '~') => throw config.Invalid(
                setting.Key,
                "A header holds one line of ASCII. Remove the rest."
            ),
            var value => [(header, value)],
        };
}
