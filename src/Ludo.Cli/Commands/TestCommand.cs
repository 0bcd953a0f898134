using System.Diagnostics;
using System.Text.Json;

namespace Ludo.Cli;

internal sealed class TestCommand : ConfCommand
{
    private const string Results = "test-result";

    private readonly System.CommandLine.Option<string> filter = new("--filter")
    {
        Description = "Only tests with this in their name.",
        HelpName = "TEXT",
    };
    private readonly System.CommandLine.Option<string> report = new("--report")
    {
        Description = $"Where the JUnit report goes, instead of {Results}/junit.xml.",
        HelpName = "FILE",
    };
    private readonly Terminal terminal;

    public TestCommand(Terminal terminal)
        : base("test", "Run an application's tests, and write a report for CI.")
    {
        this.terminal = terminal;
        Add(filter);
        Add(report);
    }

    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var tests = application.Tests
            ?? throw new LudoException(
                CliDiagnostics.NoTests,
                $"{application.Name} has no project in its test folder. Run 'ludo add testing'."
            );

        // The report of an earlier run must not pass for that of one whose build failed.
        var path = Call.GetValue(report) is { } named
            ? Application.FullPath(named)
            : Path.Combine(application.Folder, Results, "junit.xml");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(path);

        var build = await terminal.While($"Building {tests.Name}", () => ProjectBuild.Compile(tests, cancellation));
        foreach (var diagnostic in build.Diagnostics)
        {
            var file = diagnostic.File is null
                ? null
                : application.Relative(Path.Combine(tests.Folder, diagnostic.File));
            terminal.Report((diagnostic with { File = file }).ToString());
        }
        if (!build.Succeeded)
            return CommandLine.UsersFault;
        if (!File.Exists(Path.Combine(Path.GetDirectoryName(build.Assembly)!, "xunit.v3.core.dll")))
        {
            throw new LudoException(
                CliDiagnostics.NoTests,
                $"{tests.Name} does not use xunit v3. Run it with 'dotnet test' in its folder."
            );
        }

        string[] only = Call.GetValue(filter) is { Length: > 0 } text
            ? ["-method", $"*{text.Trim('*').Replace(' ', '_')}*"]
            : [];
        string[] plain = Console.IsOutputRedirected ? ["-noColor"] : [];
        using var runner = Process.Start(
            new ProcessStartInfo(Dotnet.Program, [build.Assembly, "-noLogo", .. plain, .. only, "-result-junit", path])
            {
                WorkingDirectory = application.Folder,
                Environment = { ["_LUDO_TEST_SETTINGS"] = JsonSerializer.Serialize(settings) },
            }
        )!;
        await using var stop = cancellation.Register(() => runner.Kill(entireProcessTree: true));
        await runner.WaitForExitAsync(cancellation);
        if (!File.Exists(path))
            return CommandLine.UsersFault;
        if (runner.ExitCode == 0 && !XmlFile.Load(path).Descendants("testcase").Any())
        {
            throw new LudoException(
                CliDiagnostics.NoTests,
                only is []
                    ? "There are no tests. Add a method with [Fact]."
                    : "No test has that in its name. Check --filter."
            );
        }

        terminal.Error.WriteLine($"The report is in {path}.");
        return runner.ExitCode == 0 ? CommandLine.Success : CommandLine.UsersFault;
    }
}
