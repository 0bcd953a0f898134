using Ludo.CompilerServices;

namespace Ludo;

/// <summary>
/// A stream's events. Its start goes out first, so that a browser can resume before it has had an event.
/// </summary>
internal sealed class SubscriptionResult<T>(ISubscription<T> subscription) : IResult, ILongLivedResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var resumed = EventFormat.LastId(httpContext.Request) is { } lastId
            ? subscription.ResumeAfter(lastId)
            : subscription;

        // If the store is down, the first read fails as well. That cuts the connection, and the browser tries again.
        // An error status here would make it give up.
        var start = resumed.Start;
        await ((Task)start).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var events = new EventsResult<StreamEvent<T>>(resumed, static (item, json) => item.ToServerSent(json))
        {
            Opening = start.IsCompletedSuccessfully ? EventFormat.EncodeId(start.Result) : ServerSentSettings.Heartbeat,
        };
        await events.ExecuteAsync(httpContext);
    }
}
