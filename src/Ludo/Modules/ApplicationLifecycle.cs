using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Ludo;

/// <summary>Lets a service clean up when the application stops, and so before each reload in dev.</summary>
public interface IApplicationLifecycle
{
    /// <summary>
    /// Adds a hook. Hooks run once, after the last request, one at a time and newest first; a failure is logged and the
    /// rest still run.
    /// </summary>
    void AddStopHook(Func<Task> hook);
}

internal sealed partial class ApplicationLifecycle(ILoggerFactory loggers)
    : IApplicationLifecycle,
        IHostedLifecycleService,
        IAsyncDisposable
{
    private readonly ConcurrentStack<Func<Task>> hooks = new();
    private readonly ILogger logger = loggers.CreateLogger("Ludo");

    public void AddStopHook(Func<Task> hook) => hooks.Push(hook ?? throw new ArgumentNullException(nameof(hook)));

    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        while (hooks.TryPop(out var hook))
        {
            try
            {
                await hook();
            }
            catch (Exception exception)
            {
                LogFailure(exception);
            }
        }
    }

    // An application whose start failed is disposed without being stopped.
    public ValueTask DisposeAsync() => new(StoppedAsync(default));

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Error, "A stop hook failed")]
    private partial void LogFailure(Exception exception);
}
