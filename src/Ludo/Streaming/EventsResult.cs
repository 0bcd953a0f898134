using System.Text.Json;
using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>A response of server-sent events, with a comment whenever it has been quiet for a while.</summary>
internal sealed class EventsResult<T>(IAsyncEnumerable<T> items, Func<T, JsonSerializerOptions, byte[]> encode)
    : IResult,
        ILongLivedResult
{
    /// <summary>
    /// What is sent at once, since a browser reports the connection as open when the first bytes come.
    /// </summary>
    public ReadOnlyMemory<byte> Opening { get; init; } = ServerSentSettings.Heartbeat;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var settings = ApplicationSingletons.Of(httpContext).Get<ServerSentSettings>();
        Chunks.Prepare(httpContext.Response, "text/event-stream");
        httpContext.Response.Headers.CacheControl = "no-cache";
        try
        {
            await using var producer = new Producer<T>(
                items,
                httpContext.Abort,
                httpContext.RequestAborted,
                settings.Stopping
            );
            await Chunks.Write(httpContext, Opening, default);
            if (HttpMethods.IsHead(httpContext.Request.Method))
                return;
            while (await Next(producer.MoveNext(), httpContext, settings))
                await Chunks.Write(httpContext, encode(producer.Current, settings.Json), default);
        }
        catch (MissedEventsException missed)
        {
            // The browser reconnects by itself, and the id makes it start from the oldest event that is kept.
            await Chunks.Write(
                httpContext,
                EventFormat.Encode(EventFormat.Data(missed.Message, settings.Json), "0", "missed"),
                default
            );
        }
        catch (OperationCanceledException) when (settings.Stopping.IsCancellationRequested)
        {
            // Ending in good order makes the browser reconnect, to another node or after the restart.
        }
    }

    private static async ValueTask<bool> Next(ValueTask<bool> step, HttpContext http, ServerSentSettings settings)
    {
        if (step.IsCompleted)
            return await step;
        var next = step.AsTask();
        while (true)
        {
            await ((Task)next)
                .WaitAsync(settings.Interval, settings.Time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (next.IsCompleted)
                return await next;
            await Chunks.Write(http, ServerSentSettings.Heartbeat, default);
        }
    }
}

/// <summary>What sending server-sent events needs of the application.</summary>
internal sealed class ServerSentSettings(
    IConfiguration config,
    TimeProvider time,
    JsonSettings json,
    IHostApplicationLifetime lifetime
)
{
    /// <summary>
    /// A comment, which keeps proxies from closing the connection and finds a client that has vanished.
    /// </summary>
    public static ReadOnlyMemory<byte> Heartbeat { get; } = ":\n\n"u8.ToArray();

    public TimeSpan Interval { get; } = CoreSettings.Heartbeat.Read(config);

    public TimeProvider Time => time;

    public JsonSerializerOptions Json => json.Options;

    public CancellationToken Stopping => lifetime.ApplicationStopping;
}
