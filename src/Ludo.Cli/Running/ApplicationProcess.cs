using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Ludo.Cli;

/// <summary>A running application, which writes straight to this tool's terminal. Disposing of it stops it.</summary>
internal sealed class ApplicationProcess(Application application, string assembly, string[] settings) : IAsyncDisposable
{
    /// <summary>How long its stop hooks get before it is killed.</summary>
    public static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    private const int Sigterm = 15;

    private readonly Process process = Process.Start(new ProcessStartInfo(Dotnet.Program, [assembly, .. settings]) { WorkingDirectory = application.Folder })!;

    public int? ExitStatus => process.HasExited ? process.ExitCode : null;

    public async ValueTask DisposeAsync()
    {
        var exited = process.WaitForExitAsync();
        if (!process.HasExited && !OperatingSystem.IsWindows() && SendSignal(process.Id, Sigterm) == 0) await Task.WhenAny(exited, Task.Delay(TimeToStop));
        if (!process.HasExited) process.Kill(entireProcessTree: true);
        await exited;
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);
}
