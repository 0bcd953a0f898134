using Microsoft.Extensions.Configuration;

namespace Ludo.Cli;

internal sealed class StartCommand(Terminal terminal)
    : ConfCommand("start", "Build an application, and run it in prod mode in the background.")
{
    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        if (BackgroundServer.Find(application) is { } running)
            throw new LudoException(
                CliDiagnostics.NotStarted,
                $"{application.Name} is already running, as process {running.ProcessId}. Run 'ludo stop' first."
            );

        // A missing secret is found before the long wait.
        var config = new ConfigurationBuilder()
            .Add(ConfigurationLoader.Load(application.Folder, LudoMode.Prod, settings, isPartial: true).Source)
            .Build();
        using var stop = new GracefulStop(config);
        var folder = Path.Combine(application.Folder, ".ludo", "program");
        var build = await terminal.While($"Building {application.Name}", () =>
            ProjectBuild.Publish(application, folder, new(), cancellation)
        );
        foreach (var diagnostic in build.Diagnostics)
            terminal.Report(diagnostic.ToString());
        if (!build.Succeeded)
            return CommandLine.UsersFault;

        var key = config[StatusEndpoints.Key] is { Length: > 0 } own ? own : ApplicationSecret.Create();
        var control = (key, config["http.path"] ?? "", stop.Limit);
        var server = await terminal.While($"Starting {application.Name}", () =>
            BackgroundServer.Start(application, [build.ProgramIn(folder), .. settings], control, cancellation)
        );
        terminal.Out.WriteLine(
            $"{application.Name} is running as process {server.ProcessId}, and logs to {BackgroundServer.Log}."
        );
        terminal.Out.WriteLine($"Listening on {server.Url}");
        return CommandLine.Success;
    }
}
