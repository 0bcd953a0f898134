namespace Ludo.Cli;

/// <summary>Passes a call on to the application's own <c>evolutions</c> command.</summary>
internal sealed class EvolutionsCommand : ConfCommand
{
    private readonly Terminal terminal;
    private readonly System.CommandLine.Option<bool> downs = new("--downs")
    {
        Description = "Lets apply run Downs, which may destroy data.",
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
        Description = "Makes mark-applied record a module's scripts.",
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
        AddSubcommand("apply", "Run the pending scripts.");
        AddSubcommand("resolve", "End the inconsistent state.");
        AddSubcommand("mark-applied", "Record the pending scripts, and run none.");
        AddSubcommand("new", "Draft the next script from the model.");
        AddSubcommand("check", "Try the scripts on an empty SQLite database of its own.");
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var flags = new[] { downs, undone }.Where(flag => Call.GetValue(flag)).Select(flag => flag.Name);

        // As two words, so that a program that does not know the option rejects it.
        string[] moduleOption = Call.GetValue(module) is { } name ? [module.Name, name] : [];
        string[] arguments =
        [
            Name,
            .. CalledSubcommand,
            .. flags,
            .. moduleOption,
            .. AsSettings(database),
            .. settings,
        ];
        return ProgramCall.Run(application, DataSetup.Package, arguments, terminal, cancellation);
    }
}
