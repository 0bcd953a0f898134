using Ludo.Dev;

namespace Ludo.Cli;

/// <summary>Provides this command's MSBuild and terminal to the development loop.</summary>
internal sealed class DevTool(Application application, Terminal terminal) : IDevTool
{
    string IDevTool.Dotnet => Dotnet.Program;

    public async Task<IReadOnlyList<AppDiagnostic>> Build(
        string target,
        string[] properties,
        CancellationToken cancellation
    )
    {
        var build = await terminal.While($"Preparing {application.Name}", () =>
            ProjectBuild.RunTarget(application, target, properties, cancellation)
        );
        if (build.Diagnostics.Any(diagnostic => diagnostic.Id == "MSB4057"))
            throw new LudoException(
                CliDiagnostics.NoApplication,
                $"{application.Name} does not refer to this version of Ludo. "
                    + "Add the Ludo package, or start with 'ludo new'."
            );
        return build.Diagnostics;
    }

    public IReadOnlyList<AppDiagnostic> CheckEvolutions() => EvolutionFiles.Check(application);

    public void ShowProgress(string line) => terminal.Error.WriteLine(line);

    public void Report(string line) => terminal.Report(line);
}
