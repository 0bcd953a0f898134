using Microsoft.Extensions.Hosting;

namespace Ludo.Dev;

/// <summary>Keeps a host from handling Ctrl+C and SIGTERM, since it is one of several in its process's life.</summary>
internal sealed class NoSignalsLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
