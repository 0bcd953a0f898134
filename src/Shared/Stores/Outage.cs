using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>
/// Whether a server is down. While it is, no request waits for it: it is tried in the background until it responds.
/// </summary>
/// <param name="server">Its name in the log.</param>
/// <param name="probe">Fails, in a short time, unless the server responds.</param>
/// <param name="logger">Gets one entry when it goes down, and one when it is back.</param>
internal sealed partial class Outage(string server, Func<Task> probe, ILogger logger) : IDisposable
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(250);

    private volatile bool isDown;
    private volatile bool isDisposed;
    private int watchers;

    public bool IsActive => isDown;

    public void Begin(Exception failure)
    {
        if (isDisposed || Interlocked.Exchange(ref watchers, 1) == 1)
            return;
        isDown = true;
        LogDown(logger, server, failure.Message);
        ThreadPool.UnsafeQueueUserWorkItem(static outage => _ = outage.Watch(), this, preferLocal: false);
    }

    public void Dispose() => isDisposed = true;

    private async Task Watch()
    {
        Task attempt;
        do
        {
            await Task.Delay(ProbeInterval);
            if (isDisposed)
                return;
            attempt = Task.Run(probe);
            await attempt.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!attempt.IsCompletedSuccessfully);
        LogBack(logger, server);
        isDown = false;
        Volatile.Write(ref watchers, 0);
    }

    [LoggerMessage(LogLevel.Warning, "{Server} is down. Until it is back, what it holds is missing. {Reason}")]
    private static partial void LogDown(ILogger logger, string server, string reason);

    [LoggerMessage(LogLevel.Information, "{Server} is back")]
    private static partial void LogBack(ILogger logger, string server);
}
