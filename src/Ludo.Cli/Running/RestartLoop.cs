using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;

namespace Ludo.Cli;

/// <summary>Builds and starts an application, and does so again after every change.</summary>
internal sealed class RestartLoop(Application application, string[] settings, Terminal terminal)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200);

    private string[] settings = settings;
    private IConfigurationSource? lastGoodConf;

    /// <summary>Goes on until it is cancelled. It returns only if the application cannot have its address, which the application has then reported.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        while (true)
        {
            var sources = new SourceSnapshot(application.Folder);
            var build = await terminal.While($"Building {application.Name}", () => ProjectBuild.Compile(application, cancellation));
            foreach (var message in build.Messages) terminal.Report(message.ToString());
            var errors = build.Messages.Where(message => message.IsError).Select(message => message.ToString()).Concat(ReadConf()).ToList();

            var started = errors.Count == 0;
            if (started)
            {
                await using var process = new ApplicationProcess(application, build.Assembly, settings);
                if (await WaitForChange(sources, () => process.ExitStatus is null, cancellation)) continue;
                errors.Add($"It ended with status {process.ExitStatus}. The terminal says why.");
            }

            WebApplication? standIn = null;
            try
            {
                var report = $"{application.Name} is not running.\n\n{string.Join('\n', errors)}\n\nSave a fix, then refresh.\n";
                standIn = await ErrorServer.Start(lastGoodConf!, new LudoEnvironment(application.Folder, LudoMode.Dev, ""), report);
            }
            catch (Exception failure) when (started && failure is IOException or SocketException)
            {
                return;
            }
            catch (Exception failure) when (failure is LudoException or IOException or SocketException or InvalidOperationException or FormatException)
            {
                // The address is itself wrong, or needs a certificate. The terminal has the errors all the same.
            }

            await using (standIn)
            {
                terminal.Error.WriteLine("Waiting for a change. Ctrl+C stops.");
                await WaitForChange(sources, () => true, cancellation);
            }
        }
    }

    // Gives the mistake, if there is one. Warnings are left to the application, which logs them.
    private string[] ReadConf()
    {
        try
        {
            lastGoodConf = ConfigurationLoader.Load(application.Folder, LudoMode.Dev, settings).Source;
            if (new ConfigurationBuilder().Add(lastGoodConf).Build()["http.port"] != "0") return [];

            // The free port is chosen once, so that the address in the browser stays right across restarts.
            settings = [.. settings, $"--http.port={FreePort()}"];
            return ReadConf();
        }
        catch (LudoException mistake)
        {
            terminal.Report(mistake.Message);
            lastGoodConf ??= new ConfSource([.. new OutsideSettings(settings, OutsideSettings.ProcessVariables()).Over([])]);
            return [mistake.Message];
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task<bool> WaitForChange(SourceSnapshot sources, Func<bool> keepWaiting, CancellationToken cancellation)
    {
        while (true)
        {
            // Ctrl+C reaches the application too. The pause lets it arrive here before that end is taken for a crash.
            var isLastLook = !keepWaiting();
            await Task.Delay(LookEvery, cancellation);
            if (new SourceSnapshot(application.Folder).ChangeSince(sources) is { } file)
            {
                terminal.Error.WriteLine($"{file} changed.");
                return true;
            }

            if (isLastLook) return false;
        }
    }
}
