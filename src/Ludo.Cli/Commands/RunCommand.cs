using System.Runtime.InteropServices;
using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class RunCommand(Terminal terminal)
    : ConfCommand("run", "Serve an application in dev mode, and reload it on every save.")
{
    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        // The parser already turns Ctrl+C and SIGTERM into cancellation. SIGHUP is the terminal being closed.
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            stopping.Cancel();
        });

        try
        {
            await new DevServer(application.ProjectFile, settings, new DevTool(application, terminal)).Run(
                stopping.Token
            );
        }
        catch (OperationCanceledException)
        {
            // That is how it ends.
        }

        return CommandLine.Success;
    }
}
