using System.Text.Json.Nodes;
using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>The result of building an application.</summary>
/// <param name="Succeeded">Whether it has no errors.</param>
/// <param name="Diagnostics">Each error and warning once, with paths from the application's folder.</param>
/// <param name="Assembly">The program that was built.</param>
internal sealed record ProjectBuild(bool Succeeded, IReadOnlyList<AppDiagnostic> Diagnostics, string Assembly)
{
    public static async Task<ProjectBuild> Compile(Application application, CancellationToken cancellation)
    {
        var build = await Run(application, "build", ["-target:Build"], cancellation);
        return await BuildFailure.Explain(application, build, cancellation);
    }

    /// <summary>Runs one target, with properties given as <c>NAME=VALUE</c>.</summary>
    public static Task<ProjectBuild> RunTarget(
        Application application,
        string target,
        string[] properties,
        CancellationToken cancellation
    ) =>
        Run(
            application,
            "build",
            [
                $"-target:{target}",
                .. properties.Select(pair =>
                    "-property:" + pair.Replace("%", "%25").Replace(",", "%2C").Replace(";", "%3B")
                ),
            ],
            cancellation
        );

    public static async Task<ProjectBuild> Publish(
        Application application,
        string output,
        PublishOptions options,
        CancellationToken cancellation
    )
    {
        string[] arguments = ["--configuration", "Release", "--output", output, .. options.Arguments];
        var build = await Run(application, "publish", arguments, cancellation, options.Defaults);
        return await BuildFailure.Explain(application, build, cancellation);
    }

    /// <summary>Whether what was built can be run, and refers to one of Ludo's packages.</summary>
    public bool IsProgramWith(string package) =>
        File.Exists(Path.ChangeExtension(Assembly, ".ludo-dev"))
        && File.Exists(Path.Combine(Path.GetDirectoryName(Assembly)!, package + ".dll"));

    /// <summary>The file to run, in the folder that it was published to.</summary>
    public string ProgramIn(string folder)
    {
        var program = Path.Combine(folder, Path.GetFileNameWithoutExtension(Assembly));
        return File.Exists(program + ".exe") ? program + ".exe" : program;
    }

    /// <summary>Merges the diagnostics in a build's output with the warnings in the compiler's log.</summary>
    public static List<AppDiagnostic> Merge(
        Application application,
        string output,
        IEnumerable<AppDiagnostic> loggedWarnings
    )
    {
        AppDiagnostic Relative(AppDiagnostic diagnostic) =>
            diagnostic with
            {
                File = diagnostic.File is null ? null : application.Relative(diagnostic.File),
            };
        return AppDiagnostic.CausesFirst(BuildOutput.Parse(output).Concat(loggedWarnings).Select(Relative));
    }

    private static async Task<ProjectBuild> Run(
        Application application,
        string command,
        string[] options,
        CancellationToken cancellation,
        params (string, string)[] defaults
    )
    {
        var resultFile = Path.GetTempFileName();
        try
        {
            var (succeeded, output) = await Dotnet.Run(
                application.Folder,
                [
                    command,
                    application.ProjectFile,
                    .. options,
                    "-verbosity:quiet",
                    "-consoleLoggerParameters:NoSummary;DisableConsoleColor",
                    "-property:LudoWriteCompilerLog=true",
                    "-getProperty:TargetPath,LudoCompilerLog",
                    $"-getResultOutputFile:{resultFile}",
                ],
                cancellation,
                defaults
            );
            var json = await File.ReadAllTextAsync(resultFile, cancellation);
            var properties = json.StartsWith('{') ? JsonNode.Parse(json)?["Properties"] : null;

            // A build that failed may not have reached the compiler, and then the log is an old one.
            var diagnostics = Merge(
                application,
                output,
                succeeded ? CompilerLog.Warnings((string?)properties?["LudoCompilerLog"]) : []
            );
            if (!succeeded && !diagnostics.Exists(diagnostic => diagnostic.IsError))
                throw Dotnet.Failed(command, output);
            return new ProjectBuild(succeeded, diagnostics, (string?)properties?["TargetPath"] ?? "");
        }
        finally
        {
            File.Delete(resultFile);
        }
    }
}
