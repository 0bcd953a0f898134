using System.CommandLine;

namespace Ludo.Cli;

internal sealed class StopCommand : Command
{
    public StopCommand(Terminal terminal)
        : base("stop", "Stop what 'ludo start' started, once its current work is done.")
    {
        var folder = Application.FolderArgument();
        Add(folder);
        SetAction(
            async (call, cancellation) =>
            {
                var application = Application.At(call.GetRequiredValue(folder));
                var outcome = "is not running";
                if (BackgroundServer.Find(application) is { } server)
                {
                    var hasStopped = await terminal.While($"Stopping {application.Name}", () =>
                        server.Stop(application, cancellation)
                    );
                    outcome = hasStopped ? "has stopped" : "was killed";
                }

                terminal.Out.WriteLine($"{application.Name} {outcome}.");
                return CommandLine.Success;
            }
        );
    }
}
