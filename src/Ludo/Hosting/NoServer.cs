using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>Takes Kestrel's place in a program that runs as a worker, and opens no port.</summary>
internal sealed class NoServer : IServer
{
    private readonly ServerAddressesFeature addresses = new();

    private NoServer() => Features.Set<IServerAddressesFeature>(addresses);

    public IFeatureCollection Features { get; } = new FeatureCollection();

    /// <summary>Replaces the server if the command line starts a worker, which only the built services know.</summary>
    public static void AddTo(IServiceCollection services, string[] args)
    {
        if (!ProgramCommands.IsAskedFor(args))
            return;
        var usual = services.LastOrDefault(service =>
            !service.IsKeyedService && service.ServiceType == typeof(IServer)
        );
        if (usual?.ImplementationType is null)
            return;
        services.AddSingleton(provider =>
            ProgramCommands.StartsWorker(provider, args)
                ? new NoServer()
                : (IServer)ActivatorUtilities.CreateInstance(provider, usual.ImplementationType)
        );
    }

    public static bool IsUsedBy(WebApplication app) => app.Services.GetRequiredService<IServer>() is NoServer;

    public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
        where TContext : notnull
    {
        // The host has put the conf's addresses here, and would log that it listens on them.
        addresses.Addresses.Clear();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() { }
}
