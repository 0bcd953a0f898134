using System.CommandLine;

namespace Ludo.Cli;

internal sealed class UpgradeCommand : Command
{
    public UpgradeCommand(Terminal terminal, PackageStore packages)
        : base("upgrade", "Move an application's Ludo packages to this command's version.")
    {
        var folder = Application.FolderArgument();
        Add(folder);
        SetAction(
            (call, cancellation) =>
                Run(Application.At(call.GetRequiredValue(folder)), PackageStore.Core, terminal, packages, cancellation)
        );
    }

    /// <summary>
    /// Ludo's packages work together only at one version, so with one that is added, those already there move to this
    /// tool's.
    /// </summary>
    public static async Task Run(
        Application application,
        string added,
        Terminal terminal,
        PackageStore packages,
        CancellationToken cancellation
    )
    {
        string[] wanted =
        [
            .. ApplicationPackages.Referenced(application).Intersect(packages.Ids).Union([PackageStore.Core, added]),
        ];
        var files = await packages.WithDependencies(wanted, terminal, cancellation);
        ApplicationPackages.Install(
            application,
            wanted,
            files,
            await PackageSources.OfThisMachine(application.Folder, cancellation)
        );
        terminal.Out.WriteLine(
            $"{application.Name} now has {string.Join(", ", wanted)} at version {files[0].Version}."
        );
    }
}
