using System.CommandLine;

namespace Ludo.Cli;

internal sealed class DepsCommand : Command
{
    public DepsCommand(Terminal terminal)
        : base("deps", "Hand conf/dependencies.yml to NuGet, and show the packages that an application then has.")
    {
        var folder = Application.FolderArgument();
        Aliases.Add("dependencies");
        Add(folder);
        SetAction(
            async (call, cancellation) =>
            {
                var application = Application.At(call.GetRequiredValue(folder));
                var file = DependenciesFile.Of(application);
                foreach (var line in file.Warnings.Concat(file.Errors.Select(error => error.Message)))
                    terminal.Report(line);
                if (file.Errors.Count > 0)
                    return CommandLine.UsersFault;

                var resolution = new Resolution(application, file);
                var trees = await terminal.While($"Resolving the packages of {application.Name}", () =>
                    resolution.Run(cancellation)
                );
                foreach (var diagnostic in resolution.Diagnostics)
                    terminal.Report(diagnostic.ToString());
                foreach (var line in trees ?? [])
                    terminal.Out.WriteLine(line);
                return trees is null ? CommandLine.UsersFault : CommandLine.Success;
            }
        );
    }
}
