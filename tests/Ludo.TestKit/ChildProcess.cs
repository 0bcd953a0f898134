using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Xunit;

namespace Ludo.TestKit;

/// <summary>A real program run by a test. Disposing of it ends it and all that it started.</summary>
public sealed class ChildProcess : IDisposable
{
    // After this line `ludo run` says nothing more until a file changes.
    private const string RunHasGivenUp = "Waiting for a change";

    // Only a test that has already failed waits this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Channel<string> unread = Channel.CreateUnbounded<string>();
    private readonly List<(bool IsError, string Text)> lines = [];
    private readonly Task drained;

    /// <summary>Starts a command, whose first word is the program.</summary>
    public ChildProcess(string folder, string[] command, IReadOnlyDictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Build nodes that outlived the command would hold its pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        process = Process.Start(start)!;
        drained = Task.WhenAll(Collect(process.StandardOutput, false), Collect(process.StandardError, true))
            .ContinueWith(_ => unread.Writer.TryComplete(), TaskScheduler.Default);
    }

    /// <summary>Its id in the system.</summary>
    public int Id => process.Id;

    /// <summary>Whether it has ended.</summary>
    public bool HasExited => process.HasExited;

    /// <summary>Its standard output so far.</summary>
    public string Output => Text(isError => !isError);

    /// <summary>Its standard error so far.</summary>
    public string Errors => Text(isError => isError);

    /// <summary>Its lines so far, on both streams, in the order in which they came.</summary>
    public IReadOnlyList<string> Lines
    {
        get
        {
            lock (lines)
                return lines.ConvertAll(line => line.Text);
        }
    }

    /// <summary>The full path of the first of these programs that is installed, or null.</summary>
    public static string? Find(params string[] names) =>
        names
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            )
            .FirstOrDefault(File.Exists);

    /// <summary>Runs a command that has to succeed, and gives its standard output.</summary>
    public static async Task<string> Run(
        string folder,
        string[] command,
        IReadOnlyDictionary<string, string>? variables = null
    )
    {
        using var child = new ChildProcess(folder, command, variables);
        Assert.True(await child.Exit() == 0, $"{string.Join(' ', command)} failed:\n{child.Text(_ => true)}");
        return child.Output;
    }

    /// <summary>
    /// Waits until it has ended and nothing that it started holds its output open, and gives its exit status.
    /// </summary>
    public async Task<int> Exit()
    {
        await Task.WhenAll(drained, process.WaitForExitAsync()).WaitAsync(Patience);
        return process.ExitCode;
    }

    /// <summary>Waits for the next line, on either stream, that holds a text.</summary>
    public async Task<string> Line(string part)
    {
        using var limit = new CancellationTokenSource(Patience);
        await using var giveUp = limit.Token.Register(() => unread.Writer.TryComplete());
        await foreach (var line in unread.Reader.ReadAllAsync())
        {
            if (line.Contains(part, StringComparison.Ordinal))
                return line;
            if (line.StartsWith(RunHasGivenUp, StringComparison.Ordinal))
                break;
        }

        throw new InvalidOperationException($"No line with '{part}' came. The output was:\n{Text(_ => true)}");
    }

    /// <summary>Waits until an application says that it is listening, and gives a client for it on loopback.</summary>
    public async Task<HttpClient> Client()
    {
        var port = (await Line("Listening on ")).Split(':')[^1];
        return new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{port}"),
        };
    }

    /// <summary>Waits until it takes connections on a port of loopback.</summary>
    public async Task Listens(int port)
    {
        while (true)
        {
            try
            {
                using var client = new TcpClient();
                await client.ConnectAsync(IPAddress.Loopback, port);
                return;
            }
            catch (SocketException)
            {
                Assert.False(HasExited, Text(_ => true));
                await Task.Delay(10);
            }
        }
    }

    /// <summary>Sends a signal, such as <c>TERM</c>, to this process alone.</summary>
    public Task Signal(string name) =>
        Run(".", ["sh", "-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);

    /// <inheritdoc/>
    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private async Task Collect(StreamReader stream, bool isError)
    {
        while (await stream.ReadLineAsync() is { } line)
        {
            lock (lines)
                lines.Add((isError, line));
            unread.Writer.TryWrite(line);
        }
    }

    private string Text(Func<bool, bool> wanted)
    {
        lock (lines)
            return string.Concat(lines.Where(line => wanted(line.IsError)).Select(line => line.Text + "\n"));
    }
}
