using System.CommandLine;
using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Data;

/// <summary>Parses the program's <c>evolutions</c> command, which <c>ludo evolutions</c> calls.</summary>
internal sealed class EvolutionsCommand(IServiceProvider services) : IProgramCommand
{
    private const string Usage =
        "evolutions [apply [--downs] | rollback [--to N] [--module NAME] [--downs] | resolve [--undone] | "
        + "mark-applied [--module NAME] | new [--rename OLD=NEW] [--drop NAME] | translate | check] "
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
            Description = "Makes mark-applied or rollback work on a module's scripts.",
            Recursive = true,
        };
        var to = new System.CommandLine.Option<string>("--to")
        {
            Description = "The revision that rollback goes back to.",
            Recursive = true,
        };

        // For 'ludo generate', which writes the script together with its other files.
        var outFolder = new System.CommandLine.Option<string>("--out") { Hidden = true };
        var rename = List("--rename", "Tells new that a table, or a TABLE.COLUMN, has a new name: OLD=NEW.");
        var drop = List("--drop", "Lets new drop a table, a TABLE.COLUMN or an index that the model lacks.");
        var downs = Flag("--downs", "Lets apply or rollback run Downs, which may destroy data.");
        var undone = Flag("--undone", "Tells resolve that the script was undone by hand, not finished.");

        var apply = new Command("apply", "Runs the pending scripts.");
        var rollback = new Command("rollback", "Undoes the latest script, or all after --to.");
        var resolve = new Command("resolve", "Ends the inconsistent state.");
        var markApplied = new Command("mark-applied", "Records the pending scripts, and runs none.");
        var draft = new Command("new", "Drafts the next script from the model.") { outFolder };
        var translate = new Command("translate", "Writes scripts for a dialect that has none yet.");
        var check = new Command("check", "Tries the scripts, and compares them with the model.");
        var root = new Command(Name, "Shows the state of the databases' evolutions, or changes it.")
        {
            apply,
            rollback,
            resolve,
            markApplied,
            draft,
            translate,
            check,
            database,
            module,
            to,
            rename,
            drop,
            downs,
            undone,
        };

        // Written as --NAME=VALUE, an option arrives as a setting.
        var config = services.GetRequiredService<IConfiguration>();
        EvolutionsActions Actions(ParseResult call) =>
            new(services, call.GetValue(database) ?? config["database"], output, errors);

        root.SetAction(call => Actions(call).Show());
        apply.SetAction(call => Actions(call).Apply(allowDowns: call.GetValue(downs)));
        resolve.SetAction(call => Actions(call).Resolve(wasUndone: call.GetValue(undone)));
        markApplied.SetAction(call => Actions(call).MarkApplied(call.GetValue(module), config["module"]));
        rollback.SetAction(call =>
        {
            var revision = ParseRevision(call.GetValue(to) ?? config["to"]);
            Actions(call).Rollback(revision, call.GetValue(module), config["module"], call.GetValue(downs));
        });
        draft.SetAction(call =>
        {
            var choices = DraftChoices.From(call.GetValue(rename) ?? [], call.GetValue(drop) ?? []);
            Actions(call).Draft(choices, DraftPrompt.OnTerminal(output), call.GetValue(outFolder));
        });
        translate.SetAction(call => Actions(call).Translate());
        check.SetAction(call => Actions(call).Check());

        var parsed = ProgramCommandLine.Parse(root, Usage, arguments);
        var owners = new Dictionary<System.CommandLine.Option, Command[]>
        {
            [downs] = [apply, rollback],
            [undone] = [resolve],
            [module] = [markApplied, rollback],
            [to] = [rollback],
            [rename] = [draft],
            [drop] = [draft],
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

    private static System.CommandLine.Option<string[]> List(string name, string description) =>
        new(name) { Description = description, Recursive = true };

    private static int? ParseRevision(string? text)
    {
        if (text is null)
            return null;
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var revision)
            ? revision
            : throw new LudoException(
                DataDiagnostics.Usage,
                $"'{text}' is not a revision. Give --to a script's number, or 0 to undo them all."
            );
    }

    private static string? FindUsageError(ParseResult call, Dictionary<System.CommandLine.Option, Command[]> owners)
    {
        if (call.Action is { ClearsParseErrors: true })
            return null;

        var misplaced = owners.Keys.Where(option =>
            call.GetResult(option) is { Implicit: false } && !owners[option].Contains(call.CommandResult.Command)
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
