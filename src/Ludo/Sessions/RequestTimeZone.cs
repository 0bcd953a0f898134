namespace Ludo;

/// <summary>One request's time zone, and the cookie that remembers it. A request with no zone has none.</summary>
internal sealed class RequestTimeZone : ZoneSource
{
    // The cookie is this version, and then the zone's IANA name.
    private const string Version = "1.";

    private readonly HttpContext http;
    private readonly Cookie cookie;
    private string? persisted;
    private bool wasRead;

    private RequestTimeZone(HttpContext http, VisitorServices services)
        : base(InCookie(http.Request, services.Cookies.TimeZone) ?? services.Languages.TimeZone?.Read())
    {
        this.http = http;
        cookie = services.Cookies.TimeZone;
        if (!http.Response.HasStarted)
            http.Response.OnStarting(static zone => ((RequestTimeZone)zone).Finish(), this);
    }

    /// <summary>Whether the response will give the visitor the cookie.</summary>
    public bool SetsCookie => persisted is not null;

    /// <summary>Whether the conf or a cookie gives a request a zone.</summary>
    public static bool IsSet(HttpRequest request, Languages languages, CookieSettings cookies) =>
        languages.TimeZone is not null || cookies.TimeZone.IsIn(request);

    public static RequestTimeZone Of(HttpContext http)
    {
        var zone = Find(http);
        if (zone is null)
        {
            zone = new RequestTimeZone(http, ApplicationSingletons.Of(http).Get<VisitorServices>());
            http.Features.Set(zone);
        }
        return zone;
    }

    /// <summary>Null for a request that has not asked for it.</summary>
    public static RequestTimeZone? Find(HttpContext http) => http.Feature<RequestTimeZone>();

    public override TimeZoneInfo? Read()
    {
        wasRead = true;
        return Zone;
    }

    public void Set(TimeZoneInfo zone) => Zone = zone;

    public void Persist(TimeZoneInfo zone)
    {
        VisitorState.Writable(VisitorState.Of(http), "time zone cookie");
        Zone = zone;
        persisted = Version + zone.Id;
    }

    /// <summary>Keeps a failed action from setting the cookie.</summary>
    public void Revert() => persisted = null;

    private static TimeZoneInfo? InCookie(HttpRequest request, Cookie cookie) =>
        cookie.ValuesIn(request)?[0] is { } value && value.StartsWith(Version, StringComparison.Ordinal)
            ? TimeZones.Find(value[Version.Length..])
            : null;

    private Task Finish()
    {
        var headers = http.Response.Headers;
        if (wasRead || SetsCookie)
            Cookie.AddToVary(headers);
        if (persisted is null)
            return Task.CompletedTask;

        cookie.Set(http, persisted);
        if (headers.CacheControl.Count == 0)
            headers.CacheControl = "private";
        return Task.CompletedTask;
    }
}
