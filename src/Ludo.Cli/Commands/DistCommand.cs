using System.CommandLine;

namespace Ludo.Cli;

internal sealed class DistCommand : Command
{
    public DistCommand(Terminal terminal)
        : base("dist", "Publish an application for production.")
    {
        var folder = Application.FolderArgument();
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "The folder to publish to.",
            HelpName = "OUT",
            Required = true,
        };
        var aot = new System.CommandLine.Option<bool>("--aot")
        {
            Description = "Make a native program, which needs no .NET runtime.",
        };
        var selfContained = new System.CommandLine.Option<bool>("--self-contained")
        {
            Description = "Put the .NET runtime beside the program.",
        };
        var runtime = new System.CommandLine.Option<string>("--runtime")
        {
            Description = "Publish for another system, such as linux-arm64.",
            HelpName = "RID",
        };
        Add(folder);
        Add(output);
        Add(aot);
        Add(selfContained);
        Add(runtime);
        SetAction(
            async (call, cancellation) =>
            {
                var application = Application.At(call.GetRequiredValue(folder));
                var target = Application.FullPath(call.GetRequiredValue(output));
                if (Path.GetRelativePath(application.Folder, target) == ".")
                {
                    throw new LudoException(
                        CliDiagnostics.UsageError,
                        "--out names the application's own folder. Choose another, such as --out dist."
                    );
                }

                // Only the grammar can be checked here: the variables that the file needs belong to the machine that
                // will run it.
                var conf = Path.Combine(application.Folder, "conf", "application.conf");
                if (File.Exists(conf))
                    ConfInspector.Read(conf, application.Folder);

                var options = new PublishOptions(
                    call.GetValue(aot),
                    call.GetValue(selfContained),
                    call.GetValue(runtime)
                );
                var build = await terminal.While($"Publishing {application.Name}", () =>
                    ProjectBuild.Publish(application, target, options, cancellation)
                );
                foreach (var diagnostic in build.Diagnostics)
                    terminal.Report(diagnostic.ToString());
                if (!build.Succeeded)
                    return CommandLine.UsersFault;

                terminal.Out.WriteLine($"Published {build.ProgramIn(target)}");
                terminal.Out.WriteLine(
                    "It runs in prod mode, and needs LUDO_APPLICATION_SECRET: 'ludo secret' makes one."
                );
                return CommandLine.Success;
            }
        );
    }
}
