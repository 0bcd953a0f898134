using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Yarp.ReverseProxy.Forwarder;

namespace Ludo.Dev;

/// <summary>
/// <c>ludo run</c>: holds the application's port for as long as it runs, whatever becomes of the application.
/// </summary>
internal sealed class DevServer(string projectFile, string[] settings, IDevTool tool)
{
    private static readonly TimeSpan ScanInterval = TimeSpan.FromMilliseconds(150);

    private readonly string folder = Path.GetDirectoryName(projectFile)!;
    private readonly BrowserRefresh refresh = new();

    /// <summary>Runs until it is cancelled.</summary>
    /// <exception cref="LudoException">The address is wrong, or another program has it.</exception>
    public async Task Run(CancellationToken stopping)
    {
        // What must outlive a worker but not this run, such as a db=mem database, is kept here.
        var scratch = Directory.CreateTempSubdirectory("ludo-run-");
        WebApplication? proxy = null;
        using var shutdown = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var compiler = new ProjectCompiler(projectFile, "ludo-run", tool.Build);
        var loop = new ReloadLoop(
            compiler,
            tool,
            [.. settings, $"--ludo.dev.scratch={scratch.FullName}"],
            shutdown.Token
        );
        using var handler = new ProxyHandler(loop, tool);
        try
        {
            loop.Changed += refresh.Announce;
            var address = AddressInConf() ?? AddressInArgumentsAndEnvironment();
            var starting = Task.Run(() => loop.GetCurrent(isRequest: false), shutdown.Token);
            proxy = await Listen(address, handler, shutdown.Token);
            var lastKey = (await starting).Snapshot.RunKey;
            await Task.Delay(TimeSpan.FromMilliseconds(400), stopping);
            await loop.WarmUp();
            while (true)
            {
                var scanStarted = Stopwatch.GetTimestamp();
                var key = (await loop.GetCurrent(isRequest: false)).Snapshot.RunKey;
                if (key != lastKey && AddressInConf() is { } moved && moved != address)
                {
                    proxy = await Move(proxy, moved, handler, shutdown.Token);
                    address = moved;
                }

                // Scanning takes at most a tenth of a core, however large the application.
                var pause = key == lastKey ? Stopwatch.GetElapsedTime(scanStarted) * 10 : default;
                lastKey = key;
                await Task.Delay(
                    TimeSpan.FromTicks(Math.Clamp(pause.Ticks, ScanInterval.Ticks, ScanInterval.Ticks * 10)),
                    stopping
                );
            }
        }
        finally
        {
            await shutdown.CancelAsync();
            await loop.DisposeAsync();
            if (proxy is not null)
                await Close(proxy);
            scratch.Delete(recursive: true);
        }
    }

    private static async Task Close(WebApplication proxy)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        await using (proxy)
            await proxy.StopAsync(timeout.Token);
    }

    // Null while the conf has an error, which the application reports.
    private string? AddressInConf()
    {
        try
        {
            return AddressOf(ConfigurationLoader.Load(folder, LudoMode.Dev, settings, isPartial: true).Source);
        }
        catch (LudoException)
        {
            return null;
        }
    }

    private string AddressInArgumentsAndEnvironment()
    {
        var overrides = new ExternalSettings(settings, ExternalSettings.ProcessVariables());
        return AddressOf(new ConfSource([.. overrides.Over([])], SettingCatalog.Core));
    }

    private static string AddressOf(IConfigurationSource conf) =>
        ListenAddress.Urls(
            new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").Add(conf).Build(),
            LudoMode.Dev
        );

    private async Task<WebApplication> Move(
        WebApplication proxy,
        string address,
        ProxyHandler handler,
        CancellationToken shutdown
    )
    {
        var old = string.Join(';', proxy.Urls);
        await Close(proxy);
        try
        {
            return await Listen(address, handler, shutdown);
        }
        catch (LudoException error)
        {
            tool.Report(error.Message);
            return await Listen(old, handler, shutdown);
        }
    }

    private async Task<WebApplication> Listen(string address, ProxyHandler handler, CancellationToken shutdown)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = folder });
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(address)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = null;
            });
        if (address.Contains("https:", StringComparison.OrdinalIgnoreCase))
        {
            var conf = ConfigurationLoader.Load(folder, LudoMode.Dev, settings, isPartial: true);
            Certificates.Apply(builder, new ConfigurationBuilder().Add(conf.Source).Build(), conf.Environment);
        }

        builder.Services.AddHttpForwarder().AddSingleton<IHostLifetime, NoSignalsLifetime>();

        var proxy = builder.Build();
        var forwarder = proxy.Services.GetRequiredService<IHttpForwarder>();
        proxy.Map(BrowserRefresh.SocketPath, branch => branch
                .UseWebSockets()
                .Run(async http =>
                {
                    // So that the first version that a page receives includes the files that its own action wrote.
                    await handler.Loop.GetCurrent(isRequest: false);
                    await refresh.Follow(http, shutdown);
                }));
        proxy.Run(http =>
            http.Request.Path == BrowserRefresh.ScriptPath
                ? BrowserRefresh.SendScript(http)
                : handler.Handle(http, forwarder)
        );
        try
        {
            await ListenAddress.Start(proxy);
        }
        catch
        {
            await proxy.DisposeAsync();
            throw;
        }

        foreach (var url in proxy.Urls)
            await Console.Out.WriteLineAsync($"Listening on {url}");
        return proxy;
    }
}
