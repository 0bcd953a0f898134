using System.CommandLine;

namespace Ludo.Cli;

internal sealed class NewCommand : Command
{
    public NewCommand(Terminal terminal, PackageStore packages)
        : base("new", "Make an application.")
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "A new or empty folder. It gives the application its name.",
        };
        var with = new System.CommandLine.Option<string[]>("--with")
        {
            Description = "Packages to add, with commas between them.",
            HelpName = "NAMES",
        };
        Add(folder);
        Add(with);
        SetAction(
            async (call, cancellation) =>
            {
                var path = call.GetRequiredValue(folder);
                var names = (call.GetValue(with) ?? []).SelectMany(list =>
                    list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                );
                string[] wanted = [PackageStore.Core, .. names.Select(packages.IdOf).Union([PackageStore.Testing])];
                var skeleton = Skeleton.For(path);

                // Whatever can fail comes first, so that a failure leaves no half-made application.
                var files = await packages.WithDependencies(wanted, terminal, cancellation);
                var sources = await PackageSources.OfThisMachine(skeleton.Folder, cancellation);
                var application = skeleton.Write(packages.Checkout);
                ApplicationPackages.Install(application, wanted, files, sources);

                terminal.Out.WriteLine($"Made {application.Name} in {application.Folder}. Start it with:");
                terminal.Out.WriteLine();
                var command = Environment.GetEnvironmentVariable("_LUDO_COMMAND") ?? "ludo";
                var quotedPath = path.Contains(' ') ? $"\"{path}\"" : path;
                terminal.Out.WriteLine($"    {command} run {quotedPath}");
            }
        );
    }
}
