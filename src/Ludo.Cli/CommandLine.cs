using System.CommandLine;

namespace Ludo.Cli;

/// <summary>
/// Finds the command that was asked for, runs it, and turns what goes wrong into one line and an exit status.
/// </summary>
internal static class CommandLine
{
    // The exit statuses.
    public const int Success = 0;
    public const int UsersFault = 1;
    public const int UsageError = 2;

    public static ParserConfiguration ParserConfiguration { get; } =
        new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    public static async Task<int> Run(
        string[] args,
        Terminal terminal,
        PackageStore packages,
        CancellationToken cancellation
    )
    {
        var root = new Command("ludo", "Makes, runs, checks and publishes Ludo applications.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            new NewCommand(terminal, packages),
            new AddCommand(terminal, packages),
            new UpgradeCommand(terminal, packages),
            new GenerateCommand(terminal),
            new RunCommand(terminal),
            new CheckCommand(terminal),
            new TestCommand(terminal),
            new ConsoleCommand(terminal),
            new DepsCommand(terminal),
            new RoutesCommand(terminal),
            new OverrideCommand(terminal),
            new InspectCommand(terminal),
            new EvolutionsCommand(terminal),
            new JobsCommand(terminal),
            new DistCommand(terminal),
            new StartCommand(terminal),
            new StopCommand(terminal),
            new StatusCommand(terminal),
            new MuninCommand(terminal),
            new SecretCommand(terminal),
            new CompletionCommand(terminal),
        };
        if (args is [CompletionCommand.Query, var line])
        {
            foreach (var candidate in CompletionCommand.Candidates(root, line))
                terminal.Out.WriteLine(candidate);
            return Success;
        }

        try
        {
            string[] words = args switch
            {
                [] => ["--help"],
                ["help", .. var rest] => [.. rest, "--help"],
                ["version"] => ["--version"],
                _ => args,
            };
            var call = Parse(root, words);
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = Dev.WorkerProcess.TimeToStop * 2,
            };
            return await call.InvokeAsync(invocation, cancellation);
        }
        catch (LudoException error)
        {
            terminal.Report(error.Message);
            var isWrongCall =
                error.Id is CliDiagnostics.UsageError or CliDiagnostics.UnknownPackage or CliDiagnostics.BadName;
            return isWrongCall ? UsageError : UsersFault;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            terminal.Report(
                new LudoException(
                    CliDiagnostics.FileError,
                    $"{failure.Message} Check the path and its permissions."
                ).Message
            );
            return UsersFault;
        }
        catch (OperationCanceledException)
        {
            // What a shell reports for a program that Ctrl+C ended.
            return 130;
        }
    }

    private static ParseResult Parse(Command root, string[] args)
    {
        var command = root.Subcommands.FirstOrDefault(candidate =>
            candidate.Name == args[0] || candidate.Aliases.Contains(args[0])
        );
        if (command is null && !args[0].StartsWith('-'))
        {
            var fix = Suggestions.DidYouMean(
                args[0],
                root.Subcommands.Select(known => known.Name),
                "'ludo --help' lists the commands."
            );
            throw new LudoException(CliDiagnostics.UsageError, $"There is no command '{args[0]}'. {fix}");
        }

        if (command is GenerateCommand generate)
            generate.RejectUnknownKind(args);

        var call = root.Parse(
            command is ConfCommand readsConf ? readsConf.TakeSettings(args) : args,
            ParserConfiguration
        );
        var topic = call.CommandResult.Parent is System.CommandLine.Parsing.CommandResult { Command: GenerateCommand }
            ? $"generate {call.CommandResult.Command.Name}"
            : command?.Name;
        var help = $"See 'ludo {(topic is null ? "" : topic + " ")}--help'.";

        // The parser would take an unknown option for the name of a folder.
        var words = call
            .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
            .Select(token => token.Value);
        if (words.FirstOrDefault(word => word.StartsWith('-')) is { } unknown)
        {
            var fix = Suggestions.DidYouMean(
                unknown.Split('=')[0],
                (command ?? root).Options.Union(call.CommandResult.Command.Options).Select(option => option.Name),
                help
            );
            throw new LudoException(CliDiagnostics.UsageError, $"There is no option '{unknown.Split('=')[0]}'. {fix}");
        }

        return call.Errors is [var error, ..]
            ? throw new LudoException(CliDiagnostics.UsageError, $"{error.Message.TrimEnd('.')}. {help}")
            : call;
    }
}
