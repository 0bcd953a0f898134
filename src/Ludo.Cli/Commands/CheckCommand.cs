using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class CheckCommand(Terminal terminal)
    : ConfCommand("check", "Compile an application, and report the mistakes in its code, routes, templates, conf and evolutions.")
{
    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var mistakes = await terminal.While($"Checking {application.Name}", () => Check(application, settings, cancellation));
        foreach (var mistake in mistakes) terminal.Report(mistake.ToString());
        if (mistakes.Exists(mistake => mistake.IsError)) return CommandLine.UsersFault;

        terminal.Out.WriteLine($"{application.Name} has no errors.");
        return CommandLine.Success;
    }

    private static async Task<List<Mistake>> Check(Application application, string[] settings, CancellationToken cancellation)
    {
        var build = await ProjectBuild.Compile(application, cancellation);

        // After a failed build, the last good one still tells which settings there are.
        var conf = ConfCheck.Run(application.Folder, settings, BuiltApplication.Declarations(build.Assembly));
        List<Mistake> mistakes = [.. build.Messages, .. Mistake.Of(conf), .. EvolutionFiles.Check(application)];
        if (!mistakes.Exists(mistake => mistake.IsError) && build.IsProgramWith(DataSetup.Package))
        {
            mistakes.AddRange(await TryEvolutions(application, build, settings, cancellation));
        }

        return Mistake.CausesFirst(mistakes);
    }

    // Only the program has the drivers. That it cannot run here, as when a module needs a variable, is no mistake in its files.
    private static async Task<List<Mistake>> TryEvolutions(Application application, ProjectBuild build, string[] settings, CancellationToken cancellation)
    {
        var (succeeded, output) = await Dotnet.Run(application.Folder, [build.Assembly, "evolutions", "check", .. settings], cancellation);
        var found = BuildOutput.Messages(output).Where(mistake => mistake.File is not null).ToList();
        if (succeeded || found.Exists(mistake => mistake.IsError)) return found;

        var reason = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).FirstOrDefault(line => !line.Contains("warning ", StringComparison.Ordinal));
        return [.. found, new Mistake(false, CliProblems.ToolFailed, $"The evolutions were not tried, because 'ludo evolutions check' failed: {reason}")];
    }
}
