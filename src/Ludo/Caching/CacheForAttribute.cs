namespace Ludo;

/// <summary>
/// Keeps an action's response in the cache, for each URL, language, time zone and <c>Accept</c> header. Interceptors
/// still run.
/// </summary>
/// <remarks>
/// Only a 200 to a GET is cached, and never one that sets a cookie or was made from something that its visitor sent in
/// a header: a session, a flash, a sign-in or a key. A page that only found these missing is cached for others who lack
/// them too.
/// </remarks>
/// <param name="duration">For how long, such as <c>"10mn"</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class CacheForAttribute(string duration = "1h") : Attribute, IAroundAction
{
    /// <summary>How long the response is cached.</summary>
    public Duration Duration { get; } = duration;

    /// <summary>A key of the cache. Deleting it drops every page that was cached under it.</summary>
    public string? Id { get; set; }

    ValueTask<IResult> IAroundAction.Around(HttpContext http, Func<ValueTask<IResult>> action) =>
        http.Request.Headers is TrackedHeaders tracked && ReferenceEquals(tracked.Rule, this)
            ? ApplicationSingletons.Of(http).Get<PageCache>().Serve(http, tracked, this, action)
            : action();
}
