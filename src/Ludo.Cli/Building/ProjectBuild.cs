using System.Text.Json.Nodes;
using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>What came of building an application.</summary>
/// <param name="Succeeded">Whether it has no errors.</param>
/// <param name="Messages">Each error and warning once, with paths from the application's folder.</param>
/// <param name="Assembly">The program that was built.</param>
internal sealed record ProjectBuild(bool Succeeded, IReadOnlyList<Mistake> Messages, string Assembly)
{
    public static async Task<ProjectBuild> Compile(Application application, CancellationToken cancellation)
    {
        var build = await Run(application, "build", ["-target:Build"], cancellation);
        return await BuildFailure.Explain(application, build, cancellation);
    }

    /// <summary>Runs one target, with properties given as <c>NAME=VALUE</c>.</summary>
    public static Task<ProjectBuild> RunTarget(Application application, string target, string[] properties, CancellationToken cancellation) =>
        Run(application, "build",
            [$"-target:{target}", .. properties.Select(pair => "-property:" + pair.Replace("%", "%25").Replace(",", "%2C").Replace(";", "%3B"))], cancellation);

    public static async Task<ProjectBuild> Publish(Application application, string output, PublishOptions options, CancellationToken cancellation)
    {
        string[] arguments = ["--configuration", "Release", "--output", output, .. options.Arguments];
        var build = await Run(application, "publish", arguments, cancellation, options.Defaults);
        return await BuildFailure.Explain(application, build, cancellation);
    }

    /// <summary>Whether what was built can be run, and refers to one of Ludo's packages.</summary>
    public bool IsProgramWith(string package) =>
        File.Exists(Path.ChangeExtension(Assembly, ".ludo-dev")) && File.Exists(Path.Combine(Path.GetDirectoryName(Assembly)!, package + ".dll"));

    /// <summary>The file to run, in the folder that it was published to.</summary>
    public string ProgramIn(string folder)
    {
        var program = Path.Combine(folder, Path.GetFileNameWithoutExtension(Assembly));
        return File.Exists(program + ".exe") ? program + ".exe" : program;
    }

    /// <summary>Puts the two accounts of a build together.</summary>
    public static List<Mistake> Merge(Application application, string output, IEnumerable<Mistake> loggedWarnings)
    {
        Mistake Relative(Mistake message) => message with { File = message.File is null ? null : application.Relative(message.File) };
        return Mistake.CausesFirst(BuildOutput.Messages(output).Concat(loggedWarnings).Select(Relative));
    }

    private static async Task<ProjectBuild> Run(
        Application application, string command, string[] options, CancellationToken cancellation, params (string, string)[] defaults)
    {
        var answers = Path.GetTempFileName();
        try
        {
            var (succeeded, output) = await Dotnet.Run(
                application.Folder,
                [
                    command, application.ProjectFile, .. options, "-verbosity:quiet", "-consoleLoggerParameters:NoSummary;DisableConsoleColor",
                    "-property:LudoWriteCompilerLog=true", "-getProperty:TargetPath,LudoCompilerLog", $"-getResultOutputFile:{answers}",
                ],
                cancellation,
                defaults);
            var properties = await File.ReadAllTextAsync(answers, cancellation) is ['{', ..] json ? JsonNode.Parse(json)?["Properties"] : null;

            // A build that failed may not have reached the compiler, and then the log is an old one.
            var messages = Merge(application, output, succeeded ? CompilerLog.Warnings((string?)properties?["LudoCompilerLog"]) : []);
            if (!succeeded && !messages.Exists(message => message.IsError)) throw Dotnet.Failed(command, output);
            return new ProjectBuild(succeeded, messages, (string?)properties?["TargetPath"] ?? "");
        }
        finally
        {
            File.Delete(answers);
        }
    }
}
