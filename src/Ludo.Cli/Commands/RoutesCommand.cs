using System.CommandLine;
using Ludo.Compiler;
using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class RoutesCommand : Command
{
    public RoutesCommand(Terminal terminal)
        : base("routes", "List an application's routes in the order in which they are tried.")
    {
        var folder = Application.FolderArgument();
        Add(folder);
        SetAction(
            async (call, cancellation) =>
            {
                var application = Application.At(call.GetRequiredValue(folder));
                if (!File.Exists(Path.Combine(application.Folder, "conf", "routes")))
                {
                    throw new LudoException(
                        CliDiagnostics.FileError,
                        $"{application.Name} has no conf/routes. "
                            + $"Create it, with a line such as: GET / Application.index"
                    );
                }

                var listing = RoutesListing.ReadApplication([.. RoutesFiles(application.Folder, "conf", "modules")]);

                // A package's routes are known only after a build, which copies them to beside the program.
                var hasBadInclude = listing.Diagnostics.Any(diagnostic =>
                    diagnostic.Kind.Equals(RouteDiagnostics.BadInclude)
                );
                if (hasBadInclude && MayHaveLibraries(application))
                {
                    var build = await terminal.While($"Building {application.Name}", () =>
                        ProjectBuild.Compile(application, cancellation)
                    );
                    if (build.Succeeded)
                    {
                        var packageRoutes = RoutesFiles(Path.GetDirectoryName(build.Assembly)!, "modules");
                        listing = RoutesListing.ReadApplication([
                            .. RoutesFiles(application.Folder, "conf", "modules"),
                            .. packageRoutes,
                        ]);
                    }
                }

                foreach (var diagnostic in listing.Diagnostics)
                    terminal.Report(diagnostic.ToAppDiagnostic().ToString());
                terminal.Table(
                    ["Method", "Path", "Action"],
                    [.. listing.Routes.Select(route => new[] { route.Method, route.Path, route.Action })]
                );
                return listing.Diagnostics.Any(diagnostic => diagnostic.IsError)
                    ? CommandLine.UsersFault
                    : CommandLine.Success;
            }
        );
    }

    private static bool MayHaveLibraries(Application application) =>
        File.ReadAllText(application.ProjectFile).Contains("Reference", StringComparison.Ordinal);

    private static IEnumerable<Compiler.SourceFile> RoutesFiles(string root, params string[] folderNames) =>
        from folderName in folderNames
        let folder = Path.Combine(root, folderName)
        where Directory.Exists(folder)
        from path in Directory
            .EnumerateFiles(folder, "*routes", new EnumerationOptions { RecurseSubdirectories = true })
            .Order(StringComparer.Ordinal)
        where Path.GetFileName(path) == "routes" || Path.GetExtension(path) == ".routes"
        let name = Path.GetRelativePath(root, path).Replace('\\', '/')
        select new Compiler.SourceFile(name, name, TextDecoding.Decode(File.ReadAllBytes(path)));
}
