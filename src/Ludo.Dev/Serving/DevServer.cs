using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Yarp.ReverseProxy.Forwarder;

namespace Ludo.Dev;

/// <summary><c>ludo run</c>: holds the application's port for as long as it runs, whatever becomes of the application.</summary>
internal sealed class DevServer(string projectFile, string[] settings, IDevTool tool)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(150);

    private readonly string folder = Path.GetDirectoryName(projectFile)!;
    private readonly BrowserRefresh refresh = new();

    /// <summary>Goes on until it is cancelled.</summary>
    /// <exception cref="LudoException">The address is wrong, or another program has it.</exception>
    public async Task Run(CancellationToken stopping)
    {
        // What must outlive a worker but not this run, such as a db=mem database, is kept here.
        var scratch = Directory.CreateTempSubdirectory("ludo-run-");
        WebApplication? front = null;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var compiler = new ProjectCompiler(projectFile, "ludo-run", tool.Build);
        var loop = new ReloadLoop(compiler, tool, [.. settings, $"--ludo.dev.scratch={scratch.FullName}"], ending.Token);
        using var forwarding = new Forwarding(loop, tool);
        try
        {
            loop.Changed += refresh.Announce;
            var address = AddressInConf()
                ?? AddressOf(new ConfSource([.. new OutsideSettings(settings, OutsideSettings.ProcessVariables()).Over([])], SettingCatalog.Core));
            var starting = Task.Run(() => loop.Fresh(isRequest: false), ending.Token);
            front = await Listen(address, forwarding, ending.Token);
            var seen = (await starting).Snapshot.RunKey;
            await Task.Delay(TimeSpan.FromMilliseconds(400), stopping);
            await loop.WarmUp();
            while (true)
            {
                var looked = Stopwatch.GetTimestamp();
                var key = (await loop.Fresh(isRequest: false)).Snapshot.RunKey;
                if (key != seen && AddressInConf() is { } moved && moved != address)
                    (front, address) = (await Move(front, moved, forwarding, ending.Token), moved);

                // Looking takes at most a tenth of a core, however large the application.
                var pause = key == seen ? Stopwatch.GetElapsedTime(looked) * 10 : default;
                seen = key;
                await Task.Delay(TimeSpan.FromTicks(Math.Clamp(pause.Ticks, LookEvery.Ticks, LookEvery.Ticks * 10)), stopping);
            }
        }
        finally
        {
            await ending.CancelAsync();
            await loop.DisposeAsync();
            if (front is not null) await Close(front);
            scratch.Delete(recursive: true);
        }
    }

    private static async Task Close(WebApplication front)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        await using (front) await front.StopAsync(patience.Token);
    }

    // Null while the conf has a mistake, which the application reports.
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

    private static string AddressOf(IConfigurationSource conf) =>
        ListenAddress.Urls(new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").Add(conf).Build(), LudoMode.Dev);

    private async Task<WebApplication> Move(WebApplication front, string address, Forwarding forwarding, CancellationToken ending)
    {
        var old = string.Join(';', front.Urls);
        await Close(front);
        try
        {
            return await Listen(address, forwarding, ending);
        }
        catch (LudoException taken)
        {
            tool.Report(taken.Message);
            return await Listen(old, forwarding, ending);
        }
    }

    private async Task<WebApplication> Listen(string address, Forwarding forwarding, CancellationToken ending)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = folder });
        builder.WebHost.UseKestrelCore().UseUrls(address)
            .ConfigureKestrel(kestrel => (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, null));
        if (address.Contains("https:", StringComparison.OrdinalIgnoreCase))
        {
            var conf = ConfigurationLoader.Load(folder, LudoMode.Dev, settings, isPartial: true);
            Certificates.Apply(builder, new ConfigurationBuilder().Add(conf.Source).Build(), conf.Environment);
        }

        builder.Services.AddHttpForwarder().AddSingleton<IHostLifetime, NoSignals>();

        var front = builder.Build();
        var forwarder = front.Services.GetRequiredService<IHttpForwarder>();
        front.Map(BrowserRefresh.SocketPath, branch => branch.UseWebSockets().Run(async http =>
        {
            // So that the first version that a page hears of includes the files that its own action wrote.
            await forwarding.Loop.Fresh(isRequest: false);
            await refresh.Follow(http, ending);
        }));
        front.Run(http => http.Request.Path == BrowserRefresh.ScriptPath ? BrowserRefresh.SendScript(http) : forwarding.Answer(http, forwarder));
        try
        {
            await ListenAddress.Start(front);
        }
        catch
        {
            await front.DisposeAsync();
            throw;
        }

        foreach (var url in front.Urls) await Console.Out.WriteLineAsync($"Listening on {url}");
        return front;
    }
}
