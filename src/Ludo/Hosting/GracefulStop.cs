using System.Collections.Concurrent;
using System.Net;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>
/// Stops a program on a signal, in the order that lets a load balancer move on without failing a request.
/// </summary>
internal sealed class GracefulStop(IConfiguration config) : IHostLifetime, IDisposable
{
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopHookTimeout = TimeSpan.FromSeconds(3);

    private readonly TimeSpan delay = CoreSettings.StopDelay.Read(config);
    private readonly TimeSpan timeout = CoreSettings.StopTimeout.Read(config);
    private readonly ConcurrentBag<IConnectionListener> listeners = [];
    private readonly TaskCompletionSource<PosixSignal> signalled = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly List<PosixSignalRegistration> registrations = [];

    /// <summary>The longest that a stop can take.</summary>
    public TimeSpan Limit => delay + Linger + timeout + StopHookTimeout;

    public void AddTo(IServiceCollection services)
    {
        services.AddSingleton<IHostLifetime>(_ => this).Configure<HostOptions>(host => host.ShutdownTimeout = timeout);
        var own = services.FirstOrDefault(service =>
            !service.IsKeyedService && service.ImplementationType == typeof(SocketTransportFactory)
        );
        if (own is null)
            return;
        services[services.IndexOf(own)] = ServiceDescriptor.Singleton<IConnectionListenerFactory, Transport>();
        services.AddSingleton(listeners).TryAddSingleton<SocketTransportFactory>();
    }

    /// <summary>Waits until the application is told to stop, then stops it and disposes of it.</summary>
    /// <exception cref="LudoException">It has not stopped within its limit.</exception>
    public async Task Serve(WebApplication app)
    {
        var stopping = app.Lifetime.ApplicationStopping;
        await ((Task)signalled.Task).WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Ctrl+C comes from a person, who has no load balancer to wait for. A worker has none either.
        var isTerminated = signalled.Task is { IsCompleted: true, Result: PosixSignal.SIGTERM };
        if (isTerminated && app.Environment.IsProduction() && !NoServer.IsUsedBy(app))
            await Drain(app);
        var stopped = Task.Run(async () =>
        {
            app.Lifetime.StopApplication();
            await using (app)
                await app.StopAsync();
        });
        await stopped.WaitAsync(timeout + StopHookTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stopped.IsCompleted)
        {
            throw new LudoException(
                "LUDO5004",
                $"The application has not stopped within {(Duration)timeout}, and is being terminated. "
                    + $"Shorten its stop hooks, or raise application.stopTimeout."
            );
        }

        await stopped;
    }

    // A second signal is left to the runtime, which ends the process at once. So is one that comes while the
    // application starts.
    public void Listen()
    {
        foreach (var signal in (PosixSignal[])[PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGQUIT])
            registrations.Add(
                PosixSignalRegistration.Create(signal, context =>
                    context.Cancel = signalled.TrySetResult(context.Signal)
                )
            );
    }

    /// <summary>Begins the stop as SIGTERM does.</summary>
    public void Terminate() => signalled.TrySetResult(PosixSignal.SIGTERM);

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    // A proxy safely tries another node when a connection is refused, but not when an open one is closed under a POST
    // that it has just sent. So the ports close first, and each open connection is then asked to close after its next
    // response.
    private async Task Drain(WebApplication app)
    {
        var state = app.Services.GetRequiredService<ServerState>();
        state.IsDraining = true;
        await Task.Delay(delay);
        foreach (var listener in listeners)
            await listener.UnbindAsync();
        state.IsClosing = true;
        await Task.Delay(Linger);
    }

    // Wraps Kestrel's socket transport, to record each listener that it opens.
    private sealed class Transport(SocketTransportFactory sockets, ConcurrentBag<IConnectionListener> listeners)
        : IConnectionListenerFactory,
            IConnectionListenerFactorySelector
    {
        public bool CanBind(EndPoint endpoint) => sockets.CanBind(endpoint);

        public async ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        )
        {
            var listener = await sockets.BindAsync(endpoint, cancellationToken);
            listeners.Add(listener);
            return listener;
        }
    }
}
