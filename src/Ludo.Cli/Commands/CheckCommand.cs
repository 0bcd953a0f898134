using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class CheckCommand : ConfCommand
{
    private readonly Terminal terminal;
    private readonly System.CommandLine.Option<bool> strict = new("--strict")
    {
        Description = "Fails on warnings too, such as a model that the scripts do not cover.",
    };

    public CheckCommand(Terminal terminal)
        : base(
            "check",
            "Compile an application, and report the errors in its code, routes, templates, conf and evolutions."
        )
    {
        this.terminal = terminal;
        Add(strict);
    }

    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var diagnostics = await terminal.While($"Checking {application.Name}", () =>
            Check(application, settings, cancellation)
        );
        foreach (var diagnostic in diagnostics)
            terminal.Report(diagnostic.ToString());
        if (diagnostics.Exists(diagnostic => diagnostic.IsError))
            return CommandLine.UsersFault;
        if (Call.GetValue(strict) && diagnostics.Count > 0)
        {
            terminal.Error.WriteLine($"{application.Name} has warnings, which --strict does not allow.");
            return CommandLine.UsersFault;
        }

        terminal.Out.WriteLine($"{application.Name} has no errors.");
        return CommandLine.Success;
    }

    private static async Task<List<AppDiagnostic>> Check(
        Application application,
        string[] settings,
        CancellationToken cancellation
    )
    {
        var build = await ProjectBuild.Compile(application, cancellation);

        // After a failed build, the last good one still tells which settings there are.
        var conf = ConfCheck.Run(application.Folder, settings, BuiltApplication.Declarations(build.Assembly));
        List<AppDiagnostic> diagnostics =
        [
            .. build.Diagnostics,
            .. AppDiagnostic.Of(conf),
            .. EvolutionFiles.Check(application),
        ];
        if (!diagnostics.Exists(diagnostic => diagnostic.IsError) && build.IsProgramWith(DataSetup.Package))
        {
            diagnostics.AddRange(await TryEvolutions(application, build, settings, cancellation));
        }

        return AppDiagnostic.CausesFirst(diagnostics);
    }

    // Only the program has the drivers. That it cannot run here, as when a module needs a variable, is not an error in
    // its files.
    private static async Task<List<AppDiagnostic>> TryEvolutions(
        Application application,
        ProjectBuild build,
        string[] settings,
        CancellationToken cancellation
    )
    {
        var (succeeded, output) = await Dotnet.Run(
            application.Folder,
            [build.Assembly, "evolutions", "check", .. settings],
            cancellation
        );
        var found = BuildOutput.Parse(output).Where(diagnostic => diagnostic.File is not null).ToList();
        if (succeeded || found.Exists(diagnostic => diagnostic.IsError))
            return found;

        var reason = output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .FirstOrDefault(line => !line.Contains("warning ", StringComparison.Ordinal));
        return
        [
            .. found,
            new AppDiagnostic(
                false,
                CliDiagnostics.ToolFailed,
                $"The evolutions were not tried, because 'ludo evolutions check' failed: {reason}"
            ),
        ];
    }
}
