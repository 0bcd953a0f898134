using System.CommandLine;

namespace Ludo.Cli;

internal sealed class AddCommand : Command
{
    public AddCommand(Terminal terminal, PackageStore packages)
        : base("add", "Add one of Ludo's packages to an application.")
    {
        var name = new Argument<string>("NAME") { Description = "The package, such as data for Ludo.Data." };
        var folder = Application.FolderArgument();
        Add(name);
        Add(folder);
        SetAction(async (call, cancellation) =>
        {
            var id = packages.IdOf(call.GetRequiredValue(name));
            var application = Application.At(call.GetRequiredValue(folder));

            // Ludo's packages work together only at one version, so those already there move to this tool's.
            string[] wanted = [.. ApplicationPackages.Referenced(application).Intersect(packages.Ids).Union([PackageStore.Core, id])];
            var files = await packages.WithDependencies(wanted, terminal, cancellation);
            ApplicationPackages.Install(application, wanted, files, await PackageSources.OfThisMachine(application.Folder, cancellation));
            terminal.Out.WriteLine($"{application.Name} now has {string.Join(", ", wanted)} at version {files[0].Version}.");
        });
    }
}
