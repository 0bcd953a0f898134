using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>
/// What the code around an action may want of a multipart or JSON body. One that nothing wants is left for the action
/// to read.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[Flags]
public enum BodyUse
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>Its values, once the <c>[Before]</c> methods have let the request through.</summary>
    Values = 1,

    /// <summary>Its values, in a <c>[Before]</c> method.</summary>
    Early = 2,

    /// <summary>Its files.</summary>
    Uploads = 4,
}

// What happens to a request before the application sees it: the checks of host and origin, and the reading of its body.
public abstract partial class ActionRun
{
    /// <summary>When the body is read.</summary>
    protected virtual BodyUse BodyUse => BodyUse.None;

    /// <summary>Whether the path and the query are all that the request has.</summary>
    protected bool HasNoBody => bodyKind == BodyKind.None;

    private bool NeedsCsrfCheck => !Csrf.IsSafe(Http.Request.Method) && !Route.Info.Modifiers.Contains("nocsrf");

    /// <summary>A reader of all the request's values.</summary>
    protected Binder NewBinder() => new(Http);

    /// <summary>Prepares for an action that writes the response itself.</summary>
    protected void BeforeWriting() => SecurityHeaders.AddWhenHtml(Http);

    /// <summary>Refuses a request before any of the application's code sees it.</summary>
    internal virtual IResult? RejectEarly() =>
        NeedsCsrfCheck && Services.SameOrigin.IsForeign(Http.Request) ? Csrf.ForeignPage : null;

    private Task CheckAndRun()
    {
        var request = Http.Request;
        var refusal = Services.AllowedHosts.Allows(request) ? RejectEarly() : AllowedHosts.Refusal;
        if (refusal is not null)
            return refusal.ExecuteAsync(Http);

        // A flash lasts for one request, whether or not that reads it.
        var hasCookies = request.Headers.Cookie.Count > 0;
        if (hasCookies && Services.Cookies.Flash.IsIn(request))
            _ = VisitorState.Of(Http).Flash;
        hasTimeZone =
            Services.Languages.TimeZone is not null || (hasCookies && Services.Cookies.TimeZone.IsIn(request));
        if (request.Method is not ("GET" or "HEAD"))
            return CheckAndRunWithBody();
        if (endpoint.CacheFor is { } rule)
            TrackedHeaders.Start(Http, rule);
        return RunToCompletion();
    }

    private async Task CheckAndRunWithBody()
    {
        bodyKind = RequestBody.KindOf(Http.Request);
        var lacksToken = false;
        try
        {
            // A template or a helper may ask for any field of a plain form, and cannot wait for it.
            if (bodyKind == BodyKind.UrlEncoded || BodyUse.HasFlag(BodyUse.Early))
                await ReadBody();
            if (NeedsCsrfCheck && Csrf.NeedsToken(Http, Services.Cookies))
                lacksToken = !await HasToken();
        }
        catch (Exception exception)
        {
            await Services.Errors.Fail(Http, exception);
            return;
        }

        if (lacksToken)
            await Csrf.NoToken.ExecuteAsync(Http);
        else
            await RunToCompletion();
    }

    private async ValueTask<bool> HasToken()
    {
        var secret = VisitorState.Of(Http).Session.Secret;
        if (Http.Request.Headers[Csrf.Header] is [var sent])
            return Csrf.Matches(sent, secret);
        await ReadBody();
        return Csrf.Matches(new Params(Http)[Csrf.Field], secret);
    }

    private ValueTask ReadBody() => RequestInput.Of(Http).ReadBody(BodyUse.HasFlag(BodyUse.Uploads));

    // The arguments stay bound when the action runs again.
    private ValueTask<IResult?> BindOnce()
    {
        if (isBound)
            return default;
        isBound = true;
        return BodyUse == BodyUse.None ? BindAndValidate() : ReadAndBind();
    }

    // A request that is refused is no failure of the application, so [Catch] does not see it.
    private async ValueTask<IResult?> ReadAndBind()
    {
        try
        {
            if (!HasNoBody)
                await ReadBody();
            return await BindAndValidate();
        }
        catch (BadHttpRequestException refusal)
        {
            return new ErrorResult(refusal.StatusCode, refusal.Message);
        }
    }
}
