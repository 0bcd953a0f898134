using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Ludo.TestKit;

/// <summary>
/// Someone else's web server: a bare Kestrel at a free port of loopback, which answers as a test says.
/// </summary>
public sealed class LoopbackServer(WebApplication host) : IAsyncDisposable
{
    /// <summary>Its scheme, host and port, with no slash at the end.</summary>
    public string Url { get; } = host.Urls.First();

    public static async Task<LoopbackServer> Start(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var host = builder.Build();
        host.Run(answer);
        await host.StartAsync();
        return new LoopbackServer(host);
    }

    /// <summary>Stops it without waiting for open requests.</summary>
    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true));
        await host.DisposeAsync();
    }
}
