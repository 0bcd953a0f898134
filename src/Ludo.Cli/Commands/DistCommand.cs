using System.CommandLine;

namespace Ludo.Cli;

internal sealed class DistCommand : Command
{
    public DistCommand(Terminal terminal)
        : base("dist", "Publish an application for production.")
    {
        var folder = Application.FolderArgument();
        var output = new System.CommandLine.Option<string>("--out") { Description = "The folder to publish to.", HelpName = "OUT", Required = true };
        var aot = new System.CommandLine.Option<bool>("--aot") { Description = "Make a native program, which needs no .NET runtime." };
        Add(folder);
        Add(output);
        Add(aot);
        SetAction(async (call, cancellation) =>
        {
            var application = Application.At(call.GetRequiredValue(folder));
            var target = Application.FullPath(call.GetRequiredValue(output));
            if (Path.GetRelativePath(application.Folder, target) == ".")
            {
                throw new LudoException(CliProblems.WrongCall, "--out names the application's own folder. Choose another, such as --out dist.");
            }

            // Only the grammar can be checked here: the variables that the file needs belong to the machine that will run it.
            var conf = Path.Combine(application.Folder, "conf", "application.conf");
            if (File.Exists(conf)) ConfInspector.Read(conf, application.Folder);

            var build = await terminal.While(
                $"Publishing {application.Name}", () => ProjectBuild.Publish(application, target, call.GetValue(aot), cancellation));
            foreach (var message in build.Messages) terminal.Report(message.ToString());
            if (!build.Succeeded) return CommandLine.UsersFault;

            var program = Path.Combine(target, Path.GetFileNameWithoutExtension(build.Assembly) + (OperatingSystem.IsWindows() ? ".exe" : ""));
            terminal.Out.WriteLine($"Published {program}");
            terminal.Out.WriteLine("It runs in prod mode, and needs LUDO_APPLICATION_SECRET: 'ludo secret' makes one.");
            return CommandLine.Success;
        });
    }
}
