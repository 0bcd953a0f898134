using Microsoft.Extensions.Configuration;

namespace Ludo.Cli;

internal sealed class CheckCommand(Terminal terminal)
    : ConfCommand("check", "Compile an application, and report the mistakes in its code, routes, templates and conf.")
{
    protected override async Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var build = await terminal.While($"Checking {application.Name}", () => ProjectBuild.Compile(application, cancellation));
        foreach (var message in build.Messages) terminal.Report(message.ToString());
        if (!CheckConf(application, settings) || !build.Succeeded) return CommandLine.UsersFault;

        terminal.Out.WriteLine($"{application.Name} has no errors.");
        return CommandLine.Success;
    }

    private bool CheckConf(Application application, string[] settings)
    {
        try
        {
            var conf = ConfigurationLoader.Load(application.Folder, LudoMode.Dev, settings);
            foreach (var warning in conf.Warnings) terminal.Report(warning);
            var config = new ConfigurationBuilder().Add(conf.Source).Build();
            KnownKeys.CheckValues(config);
            foreach (var warning in new Languages(config, conf.Environment).Warnings.Distinct()) terminal.Report(warning);
            return true;
        }
        catch (LudoException mistake)
        {
            terminal.Report(mistake.Message);
            return false;
        }
    }
}
