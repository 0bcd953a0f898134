using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Ludo.Cli;

/// <summary>Runs the <c>dotnet</c> command.</summary>
internal static class Dotnet
{
    /// <summary>The installation that runs this tool if it has an SDK, else whichever is on the PATH.</summary>
    public static string Program
    {
        get
        {
            var root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
            return Directory.Exists(Path.Combine(root, "sdk"))
                ? Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")
                : "dotnet";
        }
    }

    /// <summary>Runs an SDK command to its end, and returns its output.</summary>
    /// <exception cref="LudoException">There is no SDK to run it.</exception>
    public static async Task<(bool Succeeded, string Output)> Run(
        string folder,
        string[] arguments,
        CancellationToken cancellation,
        params (string Name, string Value)[] defaults
    )
    {
        var result = await Capture(folder, arguments, cancellation, defaults);
        if (result.Succeeded)
            return result;
        var (found, version) = await Capture(folder, ["--version"], cancellation);
        var hasSdk = found && Version.TryParse(version.Split('-')[0], out var number) && number.Major >= 10;
        if (!hasSdk)
            throw NoSdk();

        return result;
    }

    /// <summary>The error for a command that failed without saying where.</summary>
    public static LudoException Failed(string command, string output) =>
        new(
            CliDiagnostics.ToolFailed,
            $"'dotnet {command}' failed. Run it yourself to see more. "
                + $"It ended with:\n{string.Join('\n', output.Trim().Split('\n').TakeLast(15))}"
        );

    private static LudoException NoSdk() =>
        new(
            CliDiagnostics.NoSdk,
            "No .NET 10 SDK was found, or a global.json asks for one that is not installed. "
                + "Install it from https://dot.net, then check with 'dotnet --version'."
        );

    private static async Task<(bool Succeeded, string Output)> Capture(
        string folder,
        string[] arguments,
        CancellationToken cancellation,
        params (string Name, string Value)[] defaults
    )
    {
        var start = new ProcessStartInfo(Program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,

            // The output is parsed, so it has to be in English. Worker nodes that outlived the build would hold its
            // pipes open.
            Environment =
            {
                ["DOTNET_CLI_UI_LANGUAGE"] = "en",
                ["DOTNET_NOLOGO"] = "1",
                ["MSBUILDDISABLENODEREUSE"] = "1",
                ["MSBUILDTERMINALLOGGER"] = "off",
            },
        };

        // MSBuild takes a variable as a property that the project may still set otherwise.
        foreach (var (name, value) in defaults)
            start.Environment.TryAdd(name, value);
        using var process = Start(start);
        try
        {
            var output = await Task.WhenAll(
                    process.StandardOutput.ReadToEndAsync(cancellation),
                    process.StandardError.ReadToEndAsync(cancellation)
                )
                .WaitAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            return (process.ExitCode == 0, string.Concat(output).ReplaceLineEndings("\n"));
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw NoSdk();
        }
    }
}
