using System.CommandLine;
using System.Data.Common;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs;

/// <summary>The program's <c>jobs</c> command: its grammar, and the exit status of a wrong call.</summary>
internal sealed class JobsCommand(IServiceProvider services, IConfiguration config) : IProgramCommand
{
    private const string Usage = "jobs [COMMAND] [--KEY=VALUE...]";
    private const string Help = """
        Lists the jobs that have failed or are retrying, and manages the queue.

        list, count, retry, cancel and discard take --state STATE, --queue QUEUE and --class NAME.
        The states are scheduled, waiting, running, retrying, failed, cancelled and finished.
        """;

    public string Name => "jobs";

    public bool HasOption(string name) => FilterOptions.Resembles(name);

    public bool StartsWorker(IReadOnlyList<string> arguments) =>
        arguments is ["work"] && JobSettings.Workers.Read(config);

    public async Task<int> Run(IReadOnlyList<string> arguments, TextWriter output, TextWriter errors)
    {
        var root = Grammar(new TerminalText(output), new TerminalText(errors));
        var call = ProgramCommandLine.Parse(root, Usage, arguments);
        try
        {
            RejectWrongCall(root, call);
            return await ProgramCommandLine.Invoke(call, output, errors);
        }
        catch (LudoException error) when (error.Id == JobsDiagnostics.Usage)
        {
            new TerminalText(errors).Line(error.Message);
            return ProgramCommandLine.UsageError;
        }
        catch (DbException failure)
        {
            throw new LudoException(
                JobsDiagnostics.DatabaseUnreachable,
                $"The queue's database has failed: {failure.Message.Split('\n')[0].TrimEnd('.')}. "
                    + "Some jobs may have been changed. Check the database, and repeat the command.",
                innerException: failure
            );
        }
    }

    private static void RejectWrongCall(Command root, ParseResult call)
    {
        const string SeeHelp = "See 'jobs --help'.";
        var command = call.CommandResult.Command;

        // The parser would take an unknown option for an id.
        var words = call.Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument);
        var option = words.Select(token => token.Value.Split('=')[0]).FirstOrDefault(word => word is ['-', '-', ..]);
        string message;
        if (option is not null)
        {
            var fix = Suggestions.DidYouMean(option, command.Options.Select(known => known.Name), SeeHelp);
            message = $"'{command.Name}' has no option '{option}'. {fix}";
        }
        else if (call.Errors.Count == 0)
            return;
        else if (command == root && call.UnmatchedTokens is [var word, ..])
        {
            var fix = Suggestions.DidYouMean(word, root.Subcommands.Select(known => known.Name), SeeHelp);
            message = $"'jobs' has no command '{word}'. {fix}";
        }
        else
            message = $"{call.Errors[0].Message.TrimEnd('.')}. {SeeHelp}";
        throw new LudoException(JobsDiagnostics.Usage, message);
    }

    private static Task RefuseWork(ParseResult call) =>
        throw new LudoException(
            JobsDiagnostics.WorkersAreOff,
            "jobs.workers is false, so this worker would run nothing. Add --jobs.workers=true."
        );

    private Command Grammar(TerminalText output, TerminalText errors)
    {
        var filter = ActivatorUtilities.CreateInstance<FilterOptions>(services, errors);
        var reports = ActivatorUtilities.CreateInstance<ReportCommands>(services, output);
        var queue = services.GetRequiredService<IJobQueue>();
        var changes = new ChangeCommands(queue, output, errors);
        var id = new Argument<string>("ID");
        var ids = new Argument<string[]>("ID") { Arity = ArgumentArity.OneOrMore };
        var name = new Argument<string>("NAME");
        var root = new Command(Name, Help);
        root.SetAction((_, _) => reports.Troubles());

        void Add(string word, string description, Func<ParseResult, Task> action, params IEnumerable<Symbol> symbols)
        {
            var command = new Command(word, description);
            foreach (var argument in symbols.OfType<Argument>())
                command.Add(argument);
            foreach (var option in symbols.OfType<System.CommandLine.Option>())
                command.Add(option);
            command.SetAction((call, _) => action(call));
            root.Add(command);
        }

        async Task List(ParseResult call) =>
            await reports.List(await filter.Read(call), filter.SkipOf(call), filter.LimitOf(call));
        async Task Count(ParseResult call) => await reports.Count(await filter.Read(call));
        Task Show(ParseResult call) => reports.Show(call.GetRequiredValue(id));
        Func<ParseResult, Task> Change(JobChange change) =>
            async call => await changes.Apply(change, call.GetRequiredValue(ids), await filter.Read(call));
        Task Pause(ParseResult call) => changes.Pause(call.GetRequiredValue(name));
        Task Resume(ParseResult call) => changes.Resume(call.GetRequiredValue(name));
        Task RunNow(ParseResult call) =>
            ActivatorUtilities.CreateInstance<RunCommand>(services, output).Run(call.GetRequiredValue(name));

        Symbol[] choice = [ids, .. filter.Filters];
        Add("list", "Lists jobs. It also takes --limit N and --skip N.", List, [.. filter.Filters, .. filter.Paging]);
        Add("count", "Counts jobs.", Count, filter.Filters);
        Add("show", "ID: shows a job with its arguments and errors.", Show, id);
        Add(
            "retry",
            "ID... or all: runs jobs now. Without --state, all is the failed ones.",
            Change(JobChange.Retry),
            choice
        );
        Add("cancel", "ID... or all: keeps jobs from running, or stops them.", Change(JobChange.Cancel), choice);
        Add(
            "discard",
            "ID... or all: deletes jobs. Without --state, all is the failed ones.",
            Change(JobChange.Discard),
            choice
        );
        Add("pause", "QUEUE: keeps every node from starting its jobs.", Pause, name);
        Add("resume", "QUEUE: ends a pause.", Resume, name);
        Add("queues", "Shows each queue with its jobs and its delay.", _ => reports.Queues());
        Add("workers", "Shows the live workers.", _ => reports.Workers());
        Add("schedules", "Shows each schedule with its last and next run.", _ => reports.Schedules());
        Add("run", "NAME: runs a scheduled job now.", RunNow, name);
        Add("work", "Runs the application as a worker, with no HTTP port.", RefuseWork);
        return root;
    }
}
