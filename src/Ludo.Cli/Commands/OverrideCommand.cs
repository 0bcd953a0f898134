using System.CommandLine;
using Ludo.Dev;

namespace Ludo.Cli;

internal sealed class OverrideCommand : Command
{
    private const string ReferenceOption = "/reference:";

    public OverrideCommand(Terminal terminal)
        : base("override", "Copy a module's templates to app/views/MODULE, where they replace the originals.")
    {
        var module = new Argument<string>("MODULE") { Description = "The module's name, as in conf/routes." };
        var template = new Argument<string?>("TEMPLATE")
        {
            Description = "A path under the module's app/views, with or without its extension. By default, all.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var folder = new System.CommandLine.Option<string>("--dir")
        {
            Description = "The application's folder.",
            DefaultValueFactory = _ => ".",
        };
        Add(module);
        Add(template);
        Add(folder);
        SetAction(
            async (call, cancellation) =>
            {
                var application = Application.At(call.GetRequiredValue(folder));

                // This builds what the application refers to and not the application, whose error an override may fix.
                var description = Path.Combine(application.Folder, "obj", "ludo-override", "project.txt");
                var build = await terminal.While($"Finding the modules of {application.Name}", () =>
                    ProjectBuild.RunTarget(
                        application,
                        "LudoDescribe",
                        [$"LudoDescription={description}"],
                        cancellation
                    )
                );
                if (!build.Succeeded)
                {
                    foreach (var diagnostic in build.Diagnostics)
                        terminal.Report(diagnostic.ToString());
                    return CommandLine.UsersFault;
                }

                var project = new ProjectDescription(
                    application.ProjectFile,
                    await File.ReadAllLinesAsync(description, cancellation)
                );
                var copier = new TemplateCopier(application.Folder, terminal);
                copier.Copy([.. ReferencedModules(project)], call.GetRequiredValue(module), call.GetValue(template));
                return CommandLine.Success;
            }
        );
    }

    private static IEnumerable<ModuleSource> ReferencedModules(ProjectDescription project)
    {
        var references = project.Arguments.Where(each => each.StartsWith(ReferenceOption, StringComparison.Ordinal));
        foreach (var argument in references)
        {
            // A reference with an extern alias is written alias=path, and is no file by that name.
            var path = Path.GetFullPath(argument[ReferenceOption.Length..].Trim('"'), project.Folder);
            if (!File.Exists(path))
                continue;
            using var assembly = File.OpenRead(path);
            if (ModuleSource.Read(assembly) is { } module)
                yield return module;
        }
    }
}
