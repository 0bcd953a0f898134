using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>
/// What one request knows of its visitor: the session, the flash and the language. Each is read when it is first used.
/// </summary>
internal sealed class VisitorState
{
    private Session? session;
    private Flash? flash;
    private Messages? messages;
    private Messages? persistedLanguage;

    private VisitorState(HttpContext http)
    {
        Http = http;
        Services = ApplicationSingletons.Of(http).Get<VisitorServices>();
        if (!http.Response.HasStarted)
            http.Response.OnStarting(static visitor => ((VisitorState)visitor).Finish(), this);
    }

    public HttpContext Http { get; }

    public VisitorServices Services { get; }

    public Session Session => session ??= new Session(this);

    public Flash Flash => flash ??= new Flash(this);

    public Messages Messages
    {
        get =>
            messages ??= Services.Languages.Choose(
                Services.Cookies.Language.ValuesIn(Http.Request)?[0],
                TrackedHeaders.Untracked(Http.Request).AcceptLanguage
            );
        set => messages = value;
    }

    /// <summary>
    /// Whether the session, the flash or a token was used, so that the response must not be cached for another visitor.
    /// </summary>
    public bool IsPersonal => session is not null || flash is not null || persistedLanguage is not null;

    /// <summary>Whether the response will give the visitor a cookie of Ludo's.</summary>
    public bool SetsCookie => session?.IsChanged == true || flash?.HasNext == true || persistedLanguage is not null;

    private bool IsSocket => Http.Endpoint() is LudoEndpoint { Route.Info.Method: "WS" };

    public static VisitorState Of(HttpContext http)
    {
        var visitor = Find(http);
        if (visitor is null)
        {
            visitor = new VisitorState(http);
            http.Features.Set(visitor);
        }
        return visitor;
    }

    /// <summary>Null for a request that has used none of it.</summary>
    public static VisitorState? Find(HttpContext http) => http.Feature<VisitorState>();

    /// <summary>Returns the state if a cookie can still be sent, and otherwise throws with the reason.</summary>
    public static VisitorState Writable(VisitorState? visitor, string what) =>
        visitor switch
        {
            null => throw new InvalidOperationException(
                $"There is no request here, so the {what} cannot be changed. Change it in an action."
            ),
            { IsSocket: true } => throw new InvalidOperationException(
                $"The {what} is read-only in a WebSocket. Change it in an ordinary action."
            ),
            { Http.Response.HasStarted: true } => throw new InvalidOperationException(
                $"The {what} cannot be changed, because the response has started and its cookies are sent. "
                    + $"Change it before anything is written."
            ),
            _ => visitor,
        };

    public void PersistLanguage(Messages language)
    {
        Writable(this, "language cookie");
        persistedLanguage = messages = language;
    }

    /// <summary>Forgets what a failed action changed.</summary>
    public void Revert()
    {
        session = null;
        flash = flash is null ? null : new Flash(this);
        persistedLanguage = null;
    }

    private Task Finish()
    {
        if (IsSocket)
            return Task.CompletedTask;
        session?.Save();
        flash?.Save();
        if (persistedLanguage is not null)
            Services.Cookies.Language.Set(Http, persistedLanguage.Lang);

        var headers = Http.Response.Headers;
        var isTranslated = messages is not null && Services.Languages.Codes.Count > 1;
        if (isTranslated)
            headers.Append(HeaderNames.Vary, HeaderNames.AcceptLanguage);
        if (isTranslated || IsPersonal)
            Cookie.AddToVary(headers);
        if (IsPersonal && headers.CacheControl.Count == 0)
            headers.CacheControl = "private";
        return Task.CompletedTask;
    }
}
