using Ludo.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>Runs the command that a program was started with.</summary>
internal static class ProgramCommands
{
    private const int UsageErrorStatus = 2;

    /// <summary>Whether a command line starts with a word, and not with a setting.</summary>
    public static bool IsAskedFor(string[] args) => args is [[not ('-' or '/'), ..] first, ..] && !first.Contains('=');

    /// <summary>The command line with its command first, if settings were written before it.</summary>
    public static string[] CommandFirst(string[] args)
    {
        var start = 0;
        while (start < args.Length && IsSetting(args, start))
            start++;
        return start > 0 && IsAskedFor(args[start..]) ? [.. args[start..], .. args[..start]] : args;
    }

    public static List<string> Names(IServiceProvider services) =>
        [.. services.GetServices<IProgramCommand>().Select(known => known.Name), "status", "munin"];

    public static IProgramCommand? Find(IServiceProvider services, string[] args) =>
        IsAskedFor(args)
            ? services.GetServices<IProgramCommand>().LastOrDefault(command => command.Name == args[0])
            : null;

    /// <summary>Whether a command line asks for the running application, without its HTTP server.</summary>
    public static bool StartsWorker(IServiceProvider services, string[] args) =>
        Find(services, args) is { } command && command.StartsWorker(ArgumentsOf(command, args));

    /// <summary>
    /// Runs <c>status</c> or <c>munin</c>, which need no services and no secret. It gives null for any other command
    /// line.
    /// </summary>
    public static async Task<int?> TryMonitor(string root, ApplicationManifest application, string[] args)
    {
        if (args is not ["status" or "munin", .. var rest])
            return null;
        try
        {
            var client = StatusClient.For(
                root,
                application.GetType().Assembly.GetName().Name!,
                [.. rest.Where(word => word != "--json")]
            );
            if (args[0] == "status")
                await client.PrintStatus(rest.Contains("--json"), Console.Out);
            else
                await client.PrintMunin(rest.Contains("config"), Console.Out, Console.Error);
            return 0;
        }
        catch (LudoException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 1;
        }
    }

    /// <summary>Gives the exit status.</summary>
    public static async Task<int> Run(IServiceProvider services, string[] args, TextWriter output, TextWriter errors)
    {
        try
        {
            foreach (var warning in services.GetRequiredService<LoadedConfiguration>().Warnings)
                await errors.WriteLineAsync(warning);
            if (Find(services, args) is { } command)
                return await command.Run(ArgumentsOf(command, args), output, errors);

            var names = Names(services);
            var choice = $"It has: {string.Join(", ", names)}.";
            await errors.WriteLineAsync(
                new LudoException(
                    "LUDO5030",
                    $"This application has no command '{args[0]}'. {Suggestions.DidYouMean(args[0], names, choice)}"
                ).Message
            );
            return UsageErrorStatus;
        }
        catch (LudoException error)
        {
            await errors.WriteLineAsync(error.Message);
            return 1;
        }
    }

    private static List<string> ArgumentsOf(IProgramCommand command, string[] args) =>
        [.. args.Where((word, index) => !IsSetting(args, index) || command.HasOption(word.Split('=')[0])).Skip(1)];

    private static bool IsSetting(string[] args, int index) =>
        args[index] is "--id" or ['-', '-', '%', ..]
        || (args[index].StartsWith('-') && args[index].Contains('='))
        || (index > 0 && args[index - 1] == "--id");
}
