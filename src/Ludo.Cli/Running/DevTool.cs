using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>Lends this command's MSBuild and terminal to the development loop.</summary>
internal sealed class DevTool(Application application, Terminal terminal) : IDevTool
{
    string IDevTool.Dotnet => Dotnet.Program;

    public async Task<IReadOnlyList<Mistake>> Build(string target, string[] properties, CancellationToken cancellation)
    {
        var build = await terminal.While($"Preparing {application.Name}", () => ProjectBuild.RunTarget(application, target, properties, cancellation));
        if (build.Messages.Any(message => message.Id == "MSB4057"))
            throw new LudoException(
                CliProblems.NoApplication, $"{application.Name} does not refer to this version of Ludo. Add the Ludo package, or start with 'ludo new'.");
        return build.Messages;
    }

    public IReadOnlyList<Mistake> CheckEvolutions() => EvolutionFiles.Check(application);

    public void Say(string line) => terminal.Error.WriteLine(line);

    public void Report(string line) => terminal.Report(line);
}
