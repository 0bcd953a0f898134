using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ludo;

/// <summary>Stops the application when a file appears. It stands in for SIGTERM, which Windows lacks.</summary>
internal sealed class StopFile(string path, IHostLifetime hostLifetime, IHostApplicationLifetime lifetime)
    : BackgroundService
{
    public const string Key = "application.stopFile";

    // The file is written by another process, so this is on the real clock.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    public static void AddTo(IServiceCollection services, LudoEnvironment environment, IConfiguration config)
    {
        if (config[Key] is not { Length: > 0 } file)
            return;
        services.AddHostedService(provider => new StopFile(
            Path.Combine(environment.RootPath, file),
            provider.GetRequiredService<IHostLifetime>(),
            provider.GetRequiredService<IHostApplicationLifetime>()
        ));
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        // One that is there already was meant for an earlier process.
        if (File.Exists(path))
            File.Delete(path);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!File.Exists(path))
            await Task.Delay(PollInterval, stoppingToken);
        if (hostLifetime is GracefulStop graceful)
            graceful.Terminate();
        else
            lifetime.StopApplication();
    }
}
