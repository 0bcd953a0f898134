using System.CommandLine;

namespace Ludo.Cli;

/// <summary>Prints a shell's script for completion, and answers that script's calls.</summary>
internal sealed class CompletionCommand : Command
{
    /// <summary>The hidden command that the scripts call, with the line up to the cursor.</summary>
    public const string Query = "__complete";

    public CompletionCommand(Terminal terminal)
        : base("completion", "Print the script that lets a shell complete ludo's commands.")
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell." };
        shell.AcceptOnlyFromAmong("bash", "zsh", "powershell");
        Add(shell);
        SetAction(call =>
        {
            var resource = $"Completion/{call.GetRequiredValue(shell)}";
            using var script = new StreamReader(
                typeof(CompletionCommand).Assembly.GetManifestResourceStream(resource)!
            );
            terminal.Out.Write(script.ReadToEnd());
        });
    }

    /// <summary>The words that the last one of a line may become. With none, the shell offers files.</summary>
    public static IEnumerable<string> Candidates(Command root, string line)
    {
        // The first word is the program, by whatever path.
        var arguments = line.TrimStart().Split(' ', 2).ElementAtOrDefault(1) ?? "";
        var word = arguments[(arguments.LastIndexOf(' ') + 1)..];
        var call = root.Parse(arguments, CommandLine.ParserConfiguration);
        var aliases = call.CommandResult.Command.Subcommands.SelectMany(command => command.Aliases);
        return call.GetCompletions(arguments.Length)
            .Select(item => item.Label)
            .Where(label => label.StartsWith(word, StringComparison.Ordinal))
            .Where(label =>
                word.StartsWith('-') ? label.StartsWith("--", StringComparison.Ordinal) : label[0] is not ('-' or '/')
            )
            .Except(aliases);
    }
}
