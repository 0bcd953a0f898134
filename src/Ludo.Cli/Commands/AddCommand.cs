using System.CommandLine;

namespace Ludo.Cli;

internal sealed class AddCommand : Command
{
    public AddCommand(Terminal terminal, PackageStore packages)
        : base("add", "Add one of Ludo's packages to an application.")
    {
        var name = new Argument<string>("NAME") { Description = "The package, such as data for Ludo.Data." };
        name.CompletionSources.Add(_ => packages.Offered.Keys);
        var folder = Application.FolderArgument();
        Add(name);
        Add(folder);
        SetAction(
            async (call, cancellation) =>
            {
                var id = packages.IdOf(call.GetRequiredValue(name));
                var application = Application.At(call.GetRequiredValue(folder));
                var isNew = !ApplicationPackages.Referenced(application).Contains(id);
                await UpgradeCommand.Run(application, id, terminal, packages, cancellation);
                if (isNew)
                    await DataSetup.TranslateScripts(application, id, terminal, cancellation);
            }
        );
    }
}
