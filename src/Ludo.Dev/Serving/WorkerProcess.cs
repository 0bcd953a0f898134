using System.Diagnostics;
using System.IO.Pipes;

namespace Ludo.Dev;

/// <summary>
/// The process that runs the application, so that nothing the application does can end <c>ludo run</c>.
/// </summary>
/// <remarks>
/// It is the application's own program with a start-up hook, so libraries, native files and runtime settings are those
/// of <c>dotnet run</c>.
/// </remarks>
internal sealed class WorkerProcess : IAsyncDisposable
{
    /// <summary>How long stop hooks get before the process is killed.</summary>
    public static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    private const int MaxErrorLines = 40;
    private const int WarmUpStarts = 5;
    private const double MaxMemoryGrowth = 1.5;

    private readonly NamedPipeServerStream pipe;
    private readonly WorkerChannel channel;
    private readonly Process process;
    private readonly List<string> errors = [];
    private readonly Task errorsRead;
    private readonly bool hasOwnMain;
    private int starts;
    private long baselineMemory;
    private bool isRunning;

    public WorkerProcess(IDevTool tool, ProjectDescription project, ProgramImage image, IEnumerable<string> settings)
    {
        Replace(project.Program, image.Assembly);
        Replace(Path.ChangeExtension(project.Program, ".pdb"), image.Symbols);
        var name = "ludo-" + Guid.NewGuid().ToString("N")[..12];
        pipe = new NamedPipeServerStream(
            name,
            PipeDirection.InOut,
            1,
            PipeTransmissionMode.Byte,
            PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly
        );
        channel = new WorkerChannel(pipe);
        hasOwnMain = image.HasOwnMain;

        const string AnyPort = "http://127.0.0.1:0";
        var start = new ProcessStartInfo(tool.Dotnet, [project.Program, .. settings, "--urls=" + AnyPort])
        {
            WorkingDirectory = project.Folder,
            RedirectStandardError = true,
        };
        var hooks = new[]
        {
            Environment.GetEnvironmentVariable("DOTNET_STARTUP_HOOKS"),
            typeof(WorkerProcess).Assembly.Location,
        };
        start.Environment["DOTNET_STARTUP_HOOKS"] = string.Join(
            Path.PathSeparator,
            hooks.Where(hook => !string.IsNullOrEmpty(hook))
        );
        start.Environment[WorkerChannel.PipeVariable] = name;
        if (hasOwnMain)
            start.Environment[WorkerChannel.OwnMainVariable] = "yes";
        start.Environment["DOTNET_MODIFIABLE_ASSEMBLIES"] = "debug";
        start.Environment["ASPNETCORE_URLS"] = AnyPort;
        start.Environment.TryAdd("ASPNETCORE_ENVIRONMENT", "Development");

        // One developer does not need the server GC, and code that is soon replaced is not worth profiling.
        start.Environment["DOTNET_gcServer"] = "0";
        start.Environment["DOTNET_TieredPGO"] = "0";
        process = Process.Start(start)!;
        errorsRead = ReadErrors();
    }

    public int Id => process.Id;

    /// <summary>The warnings of the last start, a line each.</summary>
    public string StartWarnings { get; private set; } = "";

    public bool HasExited => process.HasExited;

    /// <summary>
    /// Starts the application. Returns its address, or the page that says why it did not start, or neither if it needs
    /// a full image.
    /// </summary>
    public async Task<(Uri? Address, Report? Failure)> Start(ProgramImage image, CancellationToken cancellation)
    {
        lock (errors)
            errors.Clear();
        isRunning = true;
        starts++;
        if (!pipe.IsConnected)
        {
            var connectedOrExited = await Task.WhenAny(
                pipe.WaitForConnectionAsync(cancellation),
                process.WaitForExitAsync(cancellation)
            );
            await connectedOrExited;
        }
        if (!pipe.IsConnected)
            return (null, await CrashReport());

        var reply = await SendAndReceive(() =>
            {
                if (!hasOwnMain)
                    channel.Send(Signal.Start, image.Write);
            })
            .WaitAsync(cancellation);
        if (reply == Signal.Started)
        {
            var address = new UriBuilder(
                channel.Input.ReadString().Replace("[::]", "127.0.0.1", StringComparison.Ordinal)
            ).Uri;
            StartWarnings = channel.Input.ReadString();
            return (address, null);
        }

        return reply switch
        {
            Signal.Failed => (null, Report.Read(channel.Input)),
            Signal.PatchRefused => (null, null),
            _ => (null, await CrashReport()),
        };
    }

    /// <summary>Stops the application, and tells whether this process can run another.</summary>
    public async Task<bool> Stop()
    {
        if (HasExited || !pipe.IsConnected)
            return false;
        if (isRunning)
        {
            isRunning = false;
            var stopped = SendAndReceive(() => channel.Send(Signal.Stop));
            var first = await Task.WhenAny(stopped, Task.Delay(TimeToStop));
            if (first != stopped)
                return false;
            if (await stopped != Signal.Stopped)
                return false;
        }

        // Libraries such as EF Core keep old load contexts alive, so the process is replaced before that matters.
        process.Refresh();
        if (HasExited)
            return false;
        if (starts <= WarmUpStarts)
            baselineMemory = process.WorkingSet64;
        return process.WorkingSet64 <= baselineMemory * MaxMemoryGrowth;
    }

    /// <summary>
    /// The page for a process that has ended or is about to; null if it is still there after a moment.
    /// </summary>
    public async Task<Report?> ReportIfCrashed() =>
        await Task.WhenAny(errorsRead, Task.Delay(TimeSpan.FromMilliseconds(500))) == errorsRead
            ? await CrashReport()
            : null;

    public async ValueTask DisposeAsync()
    {
        // The end of the pipe tells the worker to stop its application and exit.
        channel.Dispose();
        await Task.WhenAny(
            process.WaitForExitAsync(),
            Task.Delay(isRunning ? TimeToStop : TimeSpan.FromMilliseconds(200))
        );
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
    }

    // A running program has the old file mapped, so it must not be written over.
    private static void Replace(string path, byte[] content)
    {
        File.WriteAllBytes(path + ".tmp", content);
        File.Move(path + ".tmp", path, overwrite: true);
    }

    private Task<Signal?> SendAndReceive(Action send) =>
        Task.Factory.StartNew(
            () =>
            {
                send();
                return channel.Receive();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private async Task<Report> CrashReport()
    {
        await Task.WhenAny(Task.WhenAll(errorsRead, process.WaitForExitAsync()), Task.Delay(TimeToStop));
        lock (errors)
            return DiagnosticPage.Crashed(HasExited ? process.ExitCode : -1, string.Join('\n', errors));
    }

    private async Task ReadErrors()
    {
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            await Console.Error.WriteLineAsync(line);
            lock (errors)
            {
                // The runtime's crash report starts with one of these, and its top matters most.
                if (
                    line.StartsWith("Stack overflow", StringComparison.Ordinal)
                    || line.StartsWith("Unhandled exception", StringComparison.Ordinal)
                )
                    errors.Clear();
                if (errors.Count < MaxErrorLines)
                    errors.Add(line);
            }
        }
    }
}
