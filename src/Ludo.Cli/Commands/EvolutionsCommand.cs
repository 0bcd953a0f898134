namespace Ludo.Cli;

internal sealed class EvolutionsCommand : ConfCommand
{
    private const string Summary = """
        Show the state of the databases' evolutions, or change it with a word before DIR:
          apply         runs the pending scripts
          resolve       ends the inconsistent state
          mark-applied  records the pending scripts and runs none
          new           drafts the next script from the model
          check         tries the scripts on an empty SQLite database of its own

        """;

    private static readonly string[] Verbs = ["apply", "resolve", "mark-applied", "new", "check"];

    private readonly Terminal terminal;
    private readonly List<string> words = [];

    public EvolutionsCommand(Terminal terminal)
        : base("evolutions", Summary)
    {
        this.terminal = terminal;
        Add(new System.CommandLine.Option<bool>("--downs") { Description = "Lets apply run Downs, which may destroy data." });
        Add(new System.CommandLine.Option<bool>("--undone") { Description = "Tells resolve that the script was undone by hand, not finished." });
        Add(new System.CommandLine.Option<string>("--database") { Description = "The one database to work on.", HelpName = "NAME" });
    }

    // The options above are there for the help. The program is the one to read them.
    public override string[] TakeSettings(string[] args)
    {
        List<string> rest = [.. base.TakeSettings(args)];
        if (rest.IndexOf("--database") is > 0 and var at && at + 1 < rest.Count) (rest[at], rest[at + 1]) = ($"--database={rest[at + 1]}", "--database=");
        words.AddRange(rest.Where(word => word.Split('=')[0] is "--downs" or "--undone" or "--database" && word != "--database"));
        rest.RemoveAll(words.Contains);
        words.Remove("--database=");

        if (rest is [_, var first, ..] && Suggestions.Nearest(first, Verbs) is { } verb && (first == verb || !Path.Exists(first)))
        {
            if (first != verb) throw new LudoException(CliProblems.WrongCall, $"There is no command or folder '{first}'. Did you mean '{verb}'?");
            words.Insert(0, verb);
            rest.RemoveAt(1);
        }

        return [.. rest];
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation) =>
        ProgramCall.Run(application, DataSetup.Package, [Name, .. words, .. settings], terminal, cancellation);
}
