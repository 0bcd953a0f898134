using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>Parses the program's <c>evolutions</c> command, which <c>ludo evolutions</c> calls.</summary>
internal sealed class EvolutionsCommand(IServiceProvider services) : IProgramCommand
{
    private const string Usage =
        "evolutions [apply [--downs] | resolve [--undone] | mark-applied [--module NAME] | new | check] "
        + "[--database NAME] [--KEY=VALUE...]";

    public string Name => "evolutions";

    public Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors)
    {
        // Every option is recursive, since it may stand before its subcommand as well as after it.
        var database = new System.CommandLine.Option<string>("--database")
        {
            Description = "The one database to work on.",
            Recursive = true,
        };
        var module = new System.CommandLine.Option<string>("--module")
        {
            Description = "Makes mark-applied record a module's scripts.",
            Recursive = true,
        };
        var downs = Flag("--downs", "Lets apply run Downs, which may destroy data.");
        var undone = Flag("--undone", "Tells resolve that the script was undone by hand, not finished.");

        var apply = new Command("apply", "Runs the pending scripts.");
        var resolve = new Command("resolve", "Ends the inconsistent state.");
        var markApplied = new Command("mark-applied", "Records the pending scripts, and runs none.");
        var draft = new Command("new", "Drafts the next script from the model.");
        var check = new Command("check", "Tries the scripts on an empty database of its own.");
        var root = new Command(Name, "Shows the state of the databases' evolutions, or changes it.")
        {
            apply,
            resolve,
            markApplied,
            draft,
            check,
            database,
            module,
            downs,
            undone,
        };

        // Written as --database=NAME or --module=NAME, an option arrives as a setting.
        var config = services.GetRequiredService<IConfiguration>();
        EvolutionsActions Actions(ParseResult call) =>
            new(services, call.GetValue(database) ?? config["database"], output, errors);

        root.SetAction(call => Actions(call).Show());
        apply.SetAction(call => Actions(call).Apply(allowDowns: call.GetValue(downs)));
        resolve.SetAction(call => Actions(call).Resolve(wasUndone: call.GetValue(undone)));
        markApplied.SetAction(call => Actions(call).MarkApplied(call.GetValue(module), config["module"]));
        draft.SetAction(call => Actions(call).Draft());
        check.SetAction(call => Actions(call).Check());

        var parsed = ProgramCommandLine.Parse(root, Usage, arguments);
        var owners = new Dictionary<System.CommandLine.Option, Command>
        {
            [downs] = apply,
            [undone] = resolve,
            [module] = markApplied,
        };
        if (FindUsageError(parsed, owners) is not { } description)
            return ProgramCommandLine.Invoke(parsed, output, errors);

        errors.WriteLine(new LudoException(DataDiagnostics.Usage, description).Message);
        return Task.FromResult(ProgramCommandLine.UsageError);
    }

    private static System.CommandLine.Option<bool> Flag(string name, string description) =>
        new(name)
        {
            Description = description,
            Arity = ArgumentArity.Zero,
            Recursive = true,
        };

    private static string? FindUsageError(ParseResult call, Dictionary<System.CommandLine.Option, Command> owners)
    {
        if (call.Action is { ClearsParseErrors: true })
            return null;

        var misplaced = owners.Keys.Where(option =>
            call.GetResult(option) is { Implicit: false } && owners[option] != call.CommandResult.Command
        );
        if (call.UnmatchedTokens.Concat(misplaced.Select(option => option.Name)).FirstOrDefault() is { } word)
        {
            var subcommands = call.RootCommandResult.Command.Subcommands.Select(command => command.Name);
            var known = subcommands.Concat(owners.Keys.Select(option => option.Name)).Except([word]);
            return $"'{word}' does not belong here. {Suggestions.DidYouMean(word, known, $"Usage: {Usage}")}";
        }

        return call.Errors is [var error, ..] ? $"{error.Message} Usage: {Usage}" : null;
    }
}
