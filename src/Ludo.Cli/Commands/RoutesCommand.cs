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
        SetAction(async (call, cancellation) =>
        {
            var application = Application.At(call.GetRequiredValue(folder));
            if (!File.Exists(Path.Combine(application.Folder, "conf", "routes")))
            {
                throw new LudoException(
                    CliProblems.FileTrouble, $"{application.Name} has no conf/routes. Create it, with a line such as: GET / Application.index");
            }

            var listing = RoutesListing.ReadApplication([.. RoutesFiles(application.Folder, "conf", "modules")]);

            // A package's routes are known only after a build, which copies them to beside the program.
            if (listing.Problems.Any(problem => problem.Kind.Equals(RouteProblems.BadInclude)) && MayHaveLibraries(application)
                && await terminal.While($"Building {application.Name}", () => ProjectBuild.Compile(application, cancellation)) is { Succeeded: true } build)
            {
                listing = RoutesListing.ReadApplication(
                    [.. RoutesFiles(application.Folder, "conf", "modules"), .. RoutesFiles(Path.GetDirectoryName(build.Assembly)!, "modules")]);
            }

            foreach (var problem in listing.Problems) terminal.Report(problem.ToMistake().ToString());
            terminal.Table(["Method", "Path", "Action"], [.. listing.Routes.Select(route => new[] { route.Method, route.Path, route.Action })]);
            return listing.Problems.Any(problem => problem.IsError) ? CommandLine.UsersFault : CommandLine.Success;
        });
    }

    private static bool MayHaveLibraries(Application application) => File.ReadAllText(application.ProjectFile).Contains("Reference", StringComparison.Ordinal);

    private static IEnumerable<SourceFile> RoutesFiles(string root, params string[] tops) =>
        from top in tops
        let folder = Path.Combine(root, top)
        where Directory.Exists(folder)
        from path in Directory.EnumerateFiles(folder, "*routes", new EnumerationOptions { RecurseSubdirectories = true }).Order(StringComparer.Ordinal)
        where Path.GetFileName(path) == "routes" || Path.GetExtension(path) == ".routes"
        let name = Path.GetRelativePath(root, path).Replace('\\', '/')
        select new SourceFile(name, name, TextDecoding.Decode(File.ReadAllBytes(path)));
}
