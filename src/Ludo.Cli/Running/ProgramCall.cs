using System.Diagnostics;

namespace Ludo.Cli;

/// <summary>
/// Builds an application and has it run one of its own commands, since only it has the model and the drivers.
/// </summary>
internal static class ProgramCall
{
    public static async Task<int> Run(
        Application application,
        string package,
        string[] arguments,
        Terminal terminal,
        CancellationToken cancellation,
        Dictionary<string, string?>? variables = null
    )
    {
        var build = await terminal.While($"Building {application.Name}", () =>
            ProjectBuild.Compile(application, cancellation)
        );
        if (!build.Succeeded)
        {
            foreach (var diagnostic in build.Diagnostics)
                terminal.Report(diagnostic.ToString());
            return CommandLine.UsersFault;
        }

        if (!build.IsProgramWith(package))
        {
            var name = package.Split('.')[^1].ToLowerInvariant();
            throw new LudoException(
                CliDiagnostics.NoApplication,
                $"{application.Name} does not refer to {package}. Run 'ludo add {name}'."
            );
        }

        var start = new ProcessStartInfo(Dotnet.Program, [build.Assembly, .. arguments])
        {
            WorkingDirectory = application.Folder,
        };
        foreach (var (variable, value) in variables ?? [])
            start.Environment[variable] = value;
        using var program = Process.Start(start)!;
        await using var stop = cancellation.Register(program.Kill);
        await program.WaitForExitAsync(cancellation);
        return program.ExitCode;
    }
}
