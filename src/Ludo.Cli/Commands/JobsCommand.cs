using System.CommandLine;
using System.CommandLine.Parsing;

namespace Ludo.Cli;

/// <summary>Passes a call on to the application's own <c>jobs</c> command.</summary>
internal sealed class JobsCommand : ConfCommand
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> ids = new("ID")
    {
        Description = "The ids of jobs, or 'all'.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = TakeIds,
    };
    private readonly Argument<string> jobId = new("ID") { Description = "The id of a job." };
    private readonly Argument<string> queue = new("QUEUE") { Description = "The name of a queue." };
    private readonly Argument<string> jobName = new("NAME") { Description = "The class of a scheduled job." };
    private readonly System.CommandLine.Option<string>[] options =
    [
        Option("--state", "STATE", "scheduled, waiting, running, retrying, finished, failed or cancelled."),
        Option("--queue", "QUEUE", "Only the jobs of this queue."),
        Option("--class", "NAME", "Only the jobs of this class."),
        Option("--limit", "N", "How many jobs 'list' shows. The default is 20."),
        Option("--skip", "N", "How many jobs 'list' passes over first."),
    ];

    public JobsCommand(Terminal terminal)
        : base("jobs", "List the jobs that have failed or are retrying, and manage the queue.")
    {
        this.terminal = terminal;
        foreach (var option in options)
            Add(option);
        AddSubcommand("list", "List jobs.");
        AddSubcommand("count", "Count jobs.");
        AddSubcommand("show", "Show a job with its arguments and errors.", jobId);
        AddSubcommand("retry", "Run jobs now. Without --state, 'all' is the failed ones.", ids);
        AddSubcommand("cancel", "Keep jobs from running, or stop them.", ids);
        AddSubcommand("discard", "Delete jobs. Without --state, 'all' is the failed ones.", ids);
        AddSubcommand("pause", "Keep every node from starting the jobs of a queue.", queue);
        AddSubcommand("resume", "End a pause.", queue);
        AddSubcommand("queues", "Show each queue with its jobs and its delay.");
        AddSubcommand("workers", "Show the live workers.");
        AddSubcommand("schedules", "Show each schedule with its last and next run.");
        AddSubcommand("run", "Run a scheduled job now.", jobName);

        var work = new Command("work") { Hidden = true, TreatUnmatchedTokensAsErrors = false };
        work.SetAction(RefuseWork);
        Add(work);
    }

    protected override Task<int> Run(Application application, string[] settings, CancellationToken cancellation)
    {
        var words = Call.CommandResult.Command.Arguments.SkipLast(1).SelectMany(ValuesOf);
        string[] arguments = [Name, .. CalledSubcommand, .. words, .. AsSettings(options), .. settings];
        return ProgramCall.Run(application, "Ludo.Jobs", arguments, terminal, cancellation);
    }

    private static System.CommandLine.Option<string> Option(string name, string value, string description) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            Recursive = true,
        };

    // A last word that is no id is the application's folder.
    private static string[] TakeIds(ArgumentResult result)
    {
        string[] words = [.. result.Tokens.Select(token => token.Value)];
        if (words is not [_, .., not "all" and var last] || Guid.TryParse(last, out _))
            return words;
        result.OnlyTake(words.Length - 1);
        return words[..^1];
    }

    private static int RefuseWork(ParseResult call) =>
        throw new LudoException(
            CliDiagnostics.UsageError,
            "'jobs work' is a command of the published program, which 'ludo dist' makes. In dev, 'ludo run' runs jobs."
        );

    private string[] ValuesOf(Argument argument) =>
        argument is Argument<string> single ? [Call.GetRequiredValue(single)] : Call.GetRequiredValue(ids);
}
