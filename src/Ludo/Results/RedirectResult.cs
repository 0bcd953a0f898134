namespace Ludo;

/// <summary>A redirect to a call or to a URL.</summary>
internal sealed class RedirectResult : IDirectResult, IStatusCodeHttpResult
{
    private readonly Call? call;
    private readonly string? url;
    private readonly bool permanent;

    public RedirectResult(Call call, bool permanent)
    {
        ArgumentNullException.ThrowIfNull(call);
        this.call = call;
        this.permanent = permanent;
    }

    public RedirectResult(string url, bool permanent)
    {
        if (string.IsNullOrWhiteSpace(url))
        {
            throw new ArgumentException(
                "The URL to redirect to is empty, so the browser would show a blank page. "
                    + "Check for that first, and redirect to a route instead.",
                nameof(url)
            );
        }

        this.url = url;
        this.permanent = permanent;
    }

    /// <summary>The status after a GET or a POST.</summary>
    public int? StatusCode => permanent ? StatusCodes.Status301MovedPermanently : StatusCodes.Status302Found;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var request = httpContext.Request;
        var location = call is null ? ToHeaderText(url!) : Links.Of(httpContext).Relative(call, request);
        httpContext.Response.Redirect(location, permanent);
        if (WouldRepeatMethod(request) && !MeansToRepeatMethod(request))
            httpContext.Response.StatusCode = StatusCodes.Status303SeeOther;
        return Task.CompletedTask;
    }

    // After 301 and 302, a client turns only a POST into a GET. It would send a DELETE to the target as a DELETE.
    private static bool WouldRepeatMethod(HttpRequest request) =>
        request.Method is not ("GET" or "HEAD" or "POST") && !OverriddenPost.IsMarked(request.HttpContext);

    // Browsers read a backslash as a slash, so "/\host" would leave the site.
    private static string ToHeaderText(string url) =>
        string.Concat(
            url.EnumerateRunes()
                .Select(rune =>
                    rune.Value is > ' ' and < 0x7F and not '\\'
                        ? rune.ToString()
                        : Uri.EscapeDataString(rune.ToString())
                )
        );

    // The target is a route of that same method, or the resource has moved to a place that may take any method.
    private bool MeansToRepeatMethod(HttpRequest request) =>
        call?.Method == request.Method || (permanent && (call is null || call.AcceptsAnyMethod));
}
