using System.CommandLine;

namespace Ludo.Cli;

/// <summary>A command that reads an application's conf, and so takes <c>--id</c> and any <c>--KEY=VALUE</c>.</summary>
internal abstract class ConfCommand : Command
{
    private readonly Argument<string> folder = Application.FolderArgument();
    private readonly System.CommandLine.Option<string> id = new("--id")
    {
        Description = "Chooses the %ID. lines of the conf file.",
        HelpName = "ID",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string> urls = new("--urls")
    {
        Description = "The addresses to listen on, as in ASP.NET Core.",
        HelpName = "URLS",
        Recursive = true,
    };
    private readonly List<string> settings = [];

    protected ConfCommand(string name, string description)
        : base(name, description + " Any --KEY=VALUE overrides a setting.")
    {
        Add(folder);
        Add(id);
        Add(urls);
        SetAction(
            (call, cancellation) =>
            {
                var path = call.GetRequiredValue(folder);
                RejectMisspeltSubcommand(path);
                return Invoke(call, path, cancellation);
            }
        );
    }

    /// <summary>What was typed, for a command's own options.</summary>
    protected ParseResult Call { get; private set; } = null!;

    /// <summary>The name of the subcommand that was called, or nothing if none was.</summary>
    protected string[] CalledSubcommand => Call.CommandResult.Command == this ? [] : [Call.CommandResult.Command.Name];

    /// <summary>Stores the arguments that are settings, which no parser can know, and returns the others.</summary>
    public virtual string[] TakeSettings(string[] args)
    {
        var isSetting = args.ToLookup(IsSetting);
        settings.AddRange(isSetting[true]);
        return [.. isSetting[false]];
    }

    /// <summary>Adds a subcommand, which takes its own arguments and then the folder.</summary>
    protected void AddSubcommand(string name, string description, params Argument[] arguments)
    {
        var subcommand = new Command(name, description);
        var ownFolder = Application.FolderArgument();
        foreach (var argument in arguments.Append(ownFolder))
            subcommand.Add(argument);
        subcommand.SetAction(
            (call, cancellation) =>
            {
                // Ignoring a folder that stands before the subcommand would work on the wrong application.
                if (call.GetResult(folder) is { Tokens: [var misplaced, ..] })
                {
                    throw new LudoException(
                        CliDiagnostics.UsageError,
                        $"Write '{name}' before the folder '{misplaced.Value}'."
                    );
                }

                return Invoke(call, call.GetRequiredValue(ownFolder), cancellation);
            }
        );
        Add(subcommand);
    }

    /// <summary>Those of the options that were given, as <c>--NAME=VALUE</c>.</summary>
    protected IEnumerable<string> AsSettings(params System.CommandLine.Option<string>[] options) =>
        options
            .Where(option => Call.GetValue(option) is not null)
            .Select(option => $"{option.Name}={Call.GetValue(option)}");

    protected abstract Task<int> Run(Application application, string[] settings, CancellationToken cancellation);

    // --%ID, or --KEY=VALUE or -DKEY=VALUE where that is not one of the command's own options.
    private bool IsSetting(string argument)
    {
        if (argument.StartsWith("--%", StringComparison.Ordinal))
            return true;

        return argument.Split('=') is [['-', '-' or 'D', _, ..] key, _, ..]
            && Options.All(option => option.Name != key);
    }

    private Task<int> Invoke(ParseResult call, string path, CancellationToken cancellation)
    {
        Call = call;
        return Run(Application.At(path), [.. settings, .. AsSettings(id, urls)], cancellation);
    }

    private void RejectMisspeltSubcommand(string path)
    {
        if (
            Path.Exists(path)
            || Suggestions.Nearest(path, Subcommands.Select(command => command.Name)) is not { } nearest
        )
            return;
        throw new LudoException(
            CliDiagnostics.UsageError,
            $"There is no command or folder '{path}'. Did you mean '{nearest}'?"
        );
    }
}
