using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>What one request knows of its visitor: the session, the flash and the language. Each is read when it is first used.</summary>
internal sealed class Visit
{
    private Session? session;
    private Flash? flash;
    private Messages? messages;
    private Messages? chosenForGood;

    private Visit(HttpContext http)
    {
        Http = http;
        Services = ApplicationSingletons.Of(http).Get<VisitorServices>();
        if (!http.Response.HasStarted) http.Response.OnStarting(static visit => ((Visit)visit).Finish(), this);
    }

    public HttpContext Http { get; }

    public VisitorServices Services { get; }

    public Session Session => session ??= new Session(this);

    public Flash Flash => flash ??= new Flash(this);

    public Messages Messages
    {
        get => messages ??= Services.Languages.Choose(
            Services.Cookies.Language.ValuesIn(Http.Request)?[0], HeaderWatch.Unwatched(Http.Request).AcceptLanguage);
        set => messages = value;
    }

    /// <summary>Whether the session, the flash or a token was used, so that the response must not be kept for another visitor.</summary>
    public bool IsPersonal => session is not null || flash is not null || chosenForGood is not null;

    /// <summary>Whether the response will give the visitor a cookie of Ludo's.</summary>
    public bool SetsCookie => session?.IsChanged == true || flash?.HasNext == true || chosenForGood is not null;

    private bool IsSocket => Http.Endpoint() is LudoEndpoint { Route.Info.Method: "WS" };

    public static Visit Of(HttpContext http)
    {
        var visit = Find(http);
        if (visit is null) http.Features.Set(visit = new Visit(http));
        return visit;
    }

    /// <summary>Null for a request that has used none of it.</summary>
    public static Visit? Find(HttpContext http) => http.Feature<Visit>();

    /// <summary>The visit, if a cookie can still be sent.</summary>
    public static Visit Writable(Visit? visit, string what) => visit switch
    {
        null => throw new InvalidOperationException($"There is no request here, so the {what} cannot be changed. Change it in an action."),
        { IsSocket: true } => throw new InvalidOperationException($"The {what} is read-only in a WebSocket. Change it in an ordinary action."),
        { Http.Response.HasStarted: true } => throw new InvalidOperationException(
            $"The {what} cannot be changed, because the response has started and its cookies are sent. Change it before anything is written."),
        _ => visit,
    };

    public void KeepLanguage(Messages language)
    {
        Writable(this, "language cookie");
        chosenForGood = messages = language;
    }

    /// <summary>Forgets what a failed action changed.</summary>
    public void Revert() => (session, flash, chosenForGood) = (null, flash is null ? null : new Flash(this), null);

    private Task Finish()
    {
        if (IsSocket) return Task.CompletedTask;
        session?.Save();
        flash?.Save();
        if (chosenForGood is not null) Services.Cookies.Language.Set(Http, chosenForGood.Lang);

        var headers = Http.Response.Headers;
        var isTranslated = messages is not null && Services.Languages.Codes.Count > 1;
        if (isTranslated) headers.Append(HeaderNames.Vary, HeaderNames.AcceptLanguage);
        if (isTranslated || IsPersonal) headers.Append(HeaderNames.Vary, HeaderNames.Cookie);
        if (IsPersonal && headers.CacheControl.Count == 0) headers.CacheControl = "private";
        return Task.CompletedTask;
    }
}
