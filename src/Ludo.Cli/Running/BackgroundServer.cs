using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Ludo.Cli;

/// <summary>An application that <c>ludo start</c> has left running, as .ludo/server.json records it.</summary>
/// <param name="ProcessId">Its process.</param>
/// <param name="StartedAt">When that began, which tells it from a later one with the same id.</param>
/// <param name="Url">Where it listens; null until it does.</param>
/// <param name="StatusKey">The key of its status endpoint.</param>
/// <param name="Prefix">Its <c>http.path</c>.</param>
/// <param name="TimeToStop">The longest that its conf lets a stop take.</param>
internal sealed record BackgroundServer(
    int ProcessId,
    DateTime StartedAt,
    string? Url,
    string StatusKey,
    string Prefix,
    TimeSpan TimeToStop
)
{
    public const string Log = "logs/system.out";

    private const string Listening = "Listening on ";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    // A process that has ended but that nobody has waited for keeps its id, and has no memory.
    private bool IsAlive
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(ProcessId);
                return (process.StartTime.ToUniversalTime() - StartedAt).Duration() < TimeSpan.FromSeconds(5)
                    && process.WorkingSet64 > 0;
            }
            catch (Exception exception)
                when (exception
                        is ArgumentException
                            or InvalidOperationException
                            or System.ComponentModel.Win32Exception
                )
            {
                return false;
            }
        }
    }

    /// <summary>Null if none is running.</summary>
    public static BackgroundServer? Find(Application application)
    {
        try
        {
            var server = JsonSerializer.Deserialize<BackgroundServer>(File.ReadAllText(RecordOf(application)));
            return server is { IsAlive: true } ? server : null;
        }
        catch (Exception exception)
            when (exception is FileNotFoundException or DirectoryNotFoundException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Starts a published program on the application's folder, and waits until it listens.</summary>
    /// <exception cref="LudoException">It ended instead.</exception>
    public static async Task<BackgroundServer> Start(
        Application application,
        string[] command,
        (string StatusKey, string Prefix, TimeSpan TimeToStop) control,
        CancellationToken cancellation
    )
    {
        var log = Path.Combine(application.Folder, Log);
        Directory.CreateDirectory(Path.GetDirectoryName(log)!);
        using var logReader = new StreamReader(
            new FileStream(log, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite)
        );
        logReader.BaseStream.Seek(0, SeekOrigin.End);

        // The shell gives it the log in place of this terminal, which it must outlive.
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo(
                "cmd.exe",
                $"/s /c \"{string.Join(' ', command.Select(word => $"\"{word}\""))} >>\"{log}\" 2>&1\""
            )
            {
                CreateNoWindow = true,
            }
            : new ProcessStartInfo("/bin/sh", ["-c", """exec nohup "$@" >>"$0" 2>&1 </dev/null""", log, .. command]);
        start.WorkingDirectory = application.Folder;
        start.Environment[ApplicationLocation.RootVariable] = application.Folder;
        start.Environment["LUDO_APPLICATION_STATUSKEY"] = control.StatusKey;
        if (OperatingSystem.IsWindows())
            start.Environment["LUDO_APPLICATION_STOPFILE"] = StopFileOf(application);
        using var process = Process.Start(start)!;
        var server = new BackgroundServer(
            process.Id,
            DateTime.UtcNow,
            null,
            control.StatusKey,
            control.Prefix,
            control.TimeToStop
        ).Save(application);
        var output = "";
        while (true)
        {
            var hasExited = process.HasExited;
            output += await logReader.ReadToEndAsync(cancellation);
            var wholeLines = output.Split('\n')[..^1];
            var address = wholeLines.FirstOrDefault(line => line.StartsWith(Listening, StringComparison.Ordinal));
            if (address is not null)
                return (server with { Url = address[Listening.Length..].Trim() }).Save(application);
            if (hasExited)
                throw new LudoException(
                    CliDiagnostics.NotStarted,
                    $"{application.Name} did not start. It wrote this to {Log}:\n{output.Trim()}"
                );
            await Task.Delay(PollInterval, cancellation);
        }
    }

    /// <summary>Asks it to stop, and waits. Returns false if it had to be killed.</summary>
    public async Task<bool> Stop(Application application, CancellationToken cancellation)
    {
        await RequestStop(application, cancellation);
        var clock = Stopwatch.StartNew();
        while (IsAlive && clock.Elapsed < TimeToStop + TimeSpan.FromSeconds(2))
            await Task.Delay(PollInterval, cancellation);

        var hasStopped = !IsAlive;
        if (!hasStopped)
        {
            using var process = Process.GetProcessById(ProcessId);
            process.Kill(entireProcessTree: true);
        }

        File.Delete(RecordOf(application));
        return hasStopped;
    }

    private static string RecordOf(Application application) => Path.Combine(application.Folder, ".ludo", "server.json");

    private static string StopFileOf(Application application) => Path.Combine(application.Folder, ".ludo", "stop");

    // Windows has no SIGTERM, and Ctrl+C reaches only the processes of one's own console.
    private async Task RequestStop(Application application, CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows())
        {
            await File.WriteAllTextAsync(StopFileOf(application), "", cancellation);
            return;
        }

        var id = ProcessId.ToString(CultureInfo.InvariantCulture);
        using var signal = Process.Start("/bin/sh", ["-c", "kill -TERM $0", id]);
    }

    private BackgroundServer Save(Application application)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new FileStream(RecordOf(application), options);
        JsonSerializer.Serialize(file, this);
        return this;
    }
}
