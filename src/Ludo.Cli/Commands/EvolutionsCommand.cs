namespace Ludo.Cli;

/// <summary>Passes a call on to the application's own <c>evolutions</c> command.</summary>
internal sealed class EvolutionsCommand : ConfCommand
{
    private readonly Terminal terminal;
    private readonly System.CommandLine.Option<bool> downs = new("--downs")
    {
        Description = "Lets apply or rollback run Downs, which may destroy data.",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<bool> undone = new("--undone")
    {
        Description = "Tells resolve that the script was undone by hand, not finished.",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string> database = new("--database")
    {
        Description = "The one database to work on.",
        HelpName = "NAME",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string> module = new("--module")
    {
        Description = "Makes mark-applied or rollback work on a module's scripts.",
        HelpName = "NAME",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string> to = new("--to")
    {
        Description = "The revision that rollback goes back to.",
        HelpName = "N",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string[]> rename = new("--rename")
    {
        Description = "Tells new that a table, or a TABLE.COLUMN, has a new name. It can be repeated.",
        HelpName = "OLD=NEW",
        Recursive = true,
    };
    private readonly System.CommandLine.Option<string[]> drop = new("--drop")
    {
        Description = "Lets new drop a table, a TABLE.COLUMN or an index that the model lacks. It can be repeated.",
        HelpName = "NAME",
        Recursive = true,
    };

    public EvolutionsCommand(Terminal terminal)
        : base("evolutions", "Show the state of the databases' evolutions, or change it.")
    {
        this.terminal = terminal;
        Add(downs);
        Add(undone);
        Add(database);
        Add(module);
        Add(to);
        Add(rename);
        Add(drop);
        AddSubcommand("apply", "Run the pending scripts.");
        AddSubcommand("rollback", "Undo the latest script, or all after --to.");
        AddSubcommand("resolve", "End the inconsistent state.");
        AddSubcommand("mark-applied", "Record the pending scripts, and run none.");
        AddSubcommand("new", "Draft the next script from the model.");
        AddSubcommand("translate", "Write scripts for a dialect that has none yet.");
        AddSubcommand("check", "Try the scripts on an empty SQLite database, and compare them with the model.");
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var flags = new[] { downs, undone }.Where(flag => Call.GetValue(flag)).Select(flag => flag.Name);

        // As two words, so that a program that does not know the option rejects it.
        IEnumerable<string> AsWords(System.CommandLine.Option option) =>
            Call.GetResult(option)?.Tokens.SelectMany(token => new[] { option.Name, token.Value }) ?? [];

        string[] arguments =
        [
            Name,
            .. CalledSubcommand,
            .. flags,
            .. new System.CommandLine.Option[] { module, to, rename, drop }.SelectMany(AsWords),
            .. AsSettings(database),
            .. settings,
        ];
        return ProgramCall.Run(application, DataSetup.Package, arguments, terminal, cancellation);
    }
}
