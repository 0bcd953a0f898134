using System.CommandLine;
using Ludo.Compiler;

namespace Ludo.Cli;

internal sealed class RoutesCommand : Command
{
    public RoutesCommand(Terminal terminal)
        : base("routes", "List an application's routes in the order in which they are tried.")
    {
        var folder = Application.FolderArgument();
        Add(folder);
        SetAction(call =>
        {
            var application = Application.At(call.GetRequiredValue(folder));
            if (!File.Exists(Path.Combine(application.Folder, "conf", "routes")))
            {
                throw new LudoException(
                    CliProblems.FileTrouble, $"{application.Name} has no conf/routes. Create it, with a line such as: GET / Application.index");
            }

            var listing = RoutesListing.ReadApplication([.. RoutesFiles(application)]);
            foreach (var problem in listing.Problems) terminal.Report(BuildMessage.Of(problem).ToString());
            terminal.Table(["Method", "Path", "Action"], [.. listing.Routes.Select(route => new[] { route.Method, route.Path, route.Action })]);
            return listing.Problems.Any(problem => problem.IsError) ? CommandLine.UsersFault : CommandLine.Success;
        });
    }

    private static IEnumerable<SourceFile> RoutesFiles(Application application) =>
        from top in (string[])["conf", "modules"]
        let folder = Path.Combine(application.Folder, top)
        where Directory.Exists(folder)
        from path in Directory.EnumerateFiles(folder, "*routes", new EnumerationOptions { RecurseSubdirectories = true }).Order(StringComparer.Ordinal)
        where Path.GetFileName(path) == "routes" || Path.GetExtension(path) == ".routes"
        let name = application.Relative(path)
        select new SourceFile(name, name, TextDecoding.Decode(File.ReadAllBytes(path)));
}
