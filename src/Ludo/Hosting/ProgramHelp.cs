using System.Reflection;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>Handles <c>--help</c> and <c>--version</c>, which must start no server and need no secret.</summary>
internal static class ProgramHelp
{
    /// <summary>False for any other command line. The application's own commands have their own help.</summary>
    public static async Task<bool> TryPrint(ApplicationManifest application, string root, LudoMode mode, string[] args)
    {
        var assembly = application.GetType().Assembly;
        var name = assembly.GetName().Name!;
        var isForCommand = ProgramCommands.IsAskedFor(args) && args[0] is not ("status" or "munin");
        if (isForCommand)
            return false;
        if (args.Any(word => word is "--help" or "-h" or "-?" or "/?"))
        {
            await Console.Out.WriteLineAsync(Usage(name, await CommandsOf(application, root, mode, args)));
            return true;
        }

        // With a value, it is a setting.
        if (args is not ["--version"])
            return false;
        var version = assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        await Console.Out.WriteLineAsync($"{name} {version ?? assembly.GetName().Version?.ToString()}");
        return true;
    }

    private static string Usage(string name, string commands) =>
        $"""
            Usage: {name} [COMMAND] [--id ID] [--KEY=VALUE...]

            With no command, it serves the application.

            Commands: {commands}

            Options:
              --KEY=VALUE  Sets a key of the conf, as in --http.port=9001. So does the variable LUDO_HTTP_PORT.
              --id ID      Also applies the lines of the conf that start with %ID.
              --version    Shows the version.
              --help       Shows this text.
            """;

    // Modules add commands, so the conf has to be read. No service is started, and nothing is signed with this secret.
    private static async Task<string> CommandsOf(
        ApplicationManifest application,
        string root,
        LudoMode mode,
        string[] args
    )
    {
        string[] settings =
        [
            .. args.Where(word => word.StartsWith("--", StringComparison.Ordinal) && word.Contains('=')),
        ];
        try
        {
            string[] withSecret = [.. settings, "--application.secret=" + ApplicationSecret.Create()];
            var conf = ConfigurationLoader.Load(root, mode, withSecret, application, isPartial: true);
            await using var unstarted = StandaloneApplication.BuildServices(application, conf, withSecret);
            return string.Join(", ", ProgramCommands.Names(unstarted.Services));
        }
        catch (LudoException failure)
        {
            return $"status, munin. Any others cannot be listed:\n  {failure.Message}";
        }
    }
}
